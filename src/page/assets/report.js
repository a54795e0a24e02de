import { Picker, restyle } from "./picker.js";
import { Picture } from "./picture.js";
import { byId, Viewer } from "./viewer.js";

/** @type {(import("./picker.js").Choices | null)[]} For each scenario, its plans, if it has several. */
const scenarios = JSON.parse(byId("data").textContent ?? "[]");
const viewer = new Viewer();
const pictures = [...document.querySelectorAll(".picture > svg")].map((svg) => new Picture(svg));
viewer.frame.classList.add("shrinks");
byId("key").toggleAttribute("open");

/** @type {(scenario: number) => void} */
function showScenario(scenario) {
  document.querySelectorAll(".card").forEach((card, index) => {
    card.querySelector("button")?.setAttribute("aria-pressed", String(index === scenario));
  });
  document.querySelectorAll(".choices, .details").forEach((section) => {
    section.toggleAttribute("hidden", section.getAttribute("data-scenario") !== String(scenario));
  });
  const picture = pictures[scenario];
  if (picture) viewer.show(picture);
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
  const picture = pictures[scenario];
  const place = document.querySelector(`[data-scenario="${scenario}"] .picker`);
  if (!choices || !place || !picture) return;
  const parts = [...document.querySelectorAll(`[data-scenario="${scenario}"]`), picture.svg, picture.caption];
  new Picker(place, choices, (state) => parts.forEach((part) => restyle(part, state))).choose(choices.knee ?? 0);
});

document.querySelectorAll(".card").forEach((card, scenario) => card.addEventListener("click", () => showScenario(scenario)));
showScenario(Number(document.body.dataset["first"]));
