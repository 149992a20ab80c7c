// While a run is under way, the screen is fetched again and its changed parts are put in place.
const POLL_MS = 500;
const state = document.getElementById("state");

async function follow() {
  try {
    const response = await fetch(location.href);
    if (!response.ok) return location.reload();
    const reply = new DOMParser().parseFromString(await response.text(), "text/html");
    for (const id of ["state", "lines", "results"]) {
      const [present, part] = [document, reply].map((page) => page.getElementById(id));
      if (present.innerHTML !== part.innerHTML) present.replaceChildren(...part.childNodes);
    }
    state.dataset.running = reply.getElementById("state").dataset.running;
  } catch {
    return showProblem(state, "soilshear does not answer. Start `soilshear serve` again, and open its new address.");
  }
  settle();
}

function settle() {
  const isRunning = state.dataset.running === "yes";
  document.getElementById("start").disabled = isRunning;
  // The report has no link back to this page.
  for (const link of document.querySelectorAll("#results a:not(.here)")) link.target = "_blank";
  if (isRunning) setTimeout(follow, POLL_MS);
}

settle();
