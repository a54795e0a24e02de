import { Picker, restyle } from "./picker.js";
import { byId, Viewer } from "./viewer.js";

/** @type {(import("./picker.js").Choices | null)[]} For each scenario, its plans, if it has several. */
const scenarios = JSON.parse(byId("data").textContent ?? "[]");
const viewer = new Viewer();
const pictures = [...document.querySelectorAll(".picture")];
byId("stage").append(...pictures);

/** @type {(scenario: number) => void} */
function showScenario(scenario) {
  pictures.forEach((picture, index) => picture.toggleAttribute("hidden", index !== scenario));
  document.querySelectorAll(".card").forEach((card, index) => {
    card.querySelector("button")?.setAttribute("aria-pressed", String(index === scenario));
  });
  document.querySelectorAll(".choices").forEach((choices) => {
    choices.toggleAttribute("hidden", choices.getAttribute("data-scenario") !== String(scenario));
  });
  viewer.refresh();
}

// A chosen plan shows in all that belongs to its scenario: card, diagram and columns.
scenarios.forEach((choices, scenario) => {
  const parts = document.querySelectorAll(`[data-scenario="${scenario}"]`);
  const place = document.querySelector(`[data-scenario="${scenario}"] .picker`);
  if (!choices || !place) return;
  new Picker(place, choices, (state) => parts.forEach((part) => restyle(part, state))).choose(choices.knee ?? 0);
});

document.querySelectorAll(".card").forEach((card, scenario) => card.addEventListener("click", () => showScenario(scenario)));
showScenario(Number(document.body.dataset["first"]));
