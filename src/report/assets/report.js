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
  document.querySelectorAll(".choices, .details").forEach((section) => {
    section.toggleAttribute("hidden", section.getAttribute("data-scenario") !== String(scenario));
  });
  viewer.refresh();
}

const switches = [...document.querySelectorAll("select")].filter((select) => select.matches(".grouping"));

/** @type {(grouping: number) => void} One choice holds for all scenarios. */
function showGrouping(grouping) {
  for (const select of switches) select.selectedIndex = grouping;
  document.querySelectorAll("[data-grouping]").forEach((table) => {
    table.toggleAttribute("hidden", table.getAttribute("data-grouping") !== String(grouping));
  });
}

for (const select of switches) select.addEventListener("change", () => showGrouping(select.selectedIndex));
showGrouping(0);

// A chosen plan shows in all that belongs to its scenario: card, diagram, limits, groups and columns.
scenarios.forEach((choices, scenario) => {
  const parts = document.querySelectorAll(`[data-scenario="${scenario}"]`);
  const place = document.querySelector(`[data-scenario="${scenario}"] .picker`);
  if (!choices || !place) return;
  new Picker(place, choices, (state) => parts.forEach((part) => restyle(part, state))).choose(choices.knee ?? 0);
});

document.querySelectorAll(".card").forEach((card, scenario) => card.addEventListener("click", () => showScenario(scenario)));
showScenario(Number(document.body.dataset["first"]));
