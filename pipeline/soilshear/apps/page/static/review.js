// A click on the curve fills in the place of the failure point, as typing it would.
const place = document.getElementById("at");
if (place) {
  const chooseMove = () => (document.getElementById("move").checked = true);
  place.addEventListener("input", chooseMove);
  place.form.addEventListener("click", (event) => {
    const curve = event.target.closest("svg.movable");
    if (!curve) return;
    const [low, high, end] = ["low", "high", "end"].map((name) => Number(curve.dataset[name]));
    const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(curve.getScreenCTM().inverse());
    const travel = low + ((high - low) * x) / curve.querySelector(".axes").width.baseVal.value;
    place.value = Math.max(0.01, Math.min(travel, Math.floor(100 * end) / 100)).toFixed(2);
    chooseMove();
    place.dispatchEvent(new Event("change", { bubbles: true }));
  });
}

// The name is kept until the tab is closed.
const reviewer = document.getElementById("reviewer");
if (reviewer) {
  reviewer.value ||= sessionStorage.getItem("reviewer") ?? "";
  reviewer.addEventListener("input", () => sessionStorage.setItem("reviewer", reviewer.value));
}
