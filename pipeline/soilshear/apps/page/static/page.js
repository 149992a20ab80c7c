// A screen that answers a form is kept in the history as a plain address, or Back and Reload would ask to send it again.
history.replaceState(null, "", document.querySelector("[data-address]")?.dataset.address ?? location.href);

// A form with `data-preview` is posted there whenever a field changes. Each element of the reply that has
// `data-live` then replaces the one with its id, so the fields and the keyboard's focus stay where they are.
for (const form of document.querySelectorAll("form[data-preview]")) {
  let latest = 0;
  form.addEventListener("change", async () => {
    const request = ++latest;
    document.body.setAttribute("aria-busy", "true");
    let problem = "";
    try {
      const response = await fetch(form.dataset.preview, { method: "POST", body: new URLSearchParams(new FormData(form)) });
      const reply = new DOMParser().parseFromString(await response.text(), "text/html");
      if (request !== latest) return;
      const focused = document.activeElement.id;
      for (const part of reply.querySelectorAll("[data-live]")) {
        const present = document.getElementById(part.id);
        // An unchanged part is kept, or a click that is under way on one of its buttons would be lost.
        if (present && present.outerHTML !== part.outerHTML) present.replaceWith(part);
      }
      document.getElementById(focused)?.focus();
      if (!response.ok) problem = (reply.querySelector("[role=alert]") ?? reply.body).textContent;
    } catch {
      problem = "soilshear does not answer. Start `soilshear serve` again, and open its new address.";
    }
    showProblem(form, problem);
    document.body.removeAttribute("aria-busy");
  });
}

function showProblem(form, message) {
  form.querySelector(".problem")?.remove();
  if (!message) return;
  const banner = Object.assign(document.createElement("p"), { className: "banner error problem", textContent: message });
  banner.setAttribute("role", "alert");
  form.prepend(banner);
}
