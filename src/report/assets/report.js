import { byId, Viewer } from "./viewer.js";

/** @typedef {{ satisfied: number[], texts: Record<string, string> }} Realization */

/** @type {Realization[][]} For each scenario, its realizations. */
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

/**
 * Shows one realization in all that belongs to its scenario: card, plot, diagram and columns.
 * @type {(scenario: number, index: number) => void}
 */
function showRealization(scenario, index) {
  const realization = scenarios[scenario]?.[index];
  if (!realization) return;
  const satisfied = new Set(realization.satisfied.map(String));
  /** @type {(attribute: string, update: (element: Element, value: string) => void) => void} */
  const each = (attribute, update) =>
    document
      .querySelectorAll(`[data-scenario="${scenario}"] [${attribute}]`)
      .forEach((element) => update(element, element.getAttribute(attribute) ?? ""));
  each("data-state", (element, node) => {
    element.classList.toggle("on", satisfied.has(node));
    element.classList.toggle("off", !satisfied.has(node));
    if (element instanceof HTMLElement) element.textContent = satisfied.has(node) ? "✓ yes" : "✗ no";
  });
  each("data-text", (element, key) => (element.textContent = realization.texts[key] ?? ""));
  each("data-choice", (element, choice) => element.setAttribute("aria-pressed", String(choice === String(index))));
}

/** @type {(event: Event) => void} */
function choose(event) {
  const target = event.target instanceof Element ? event.target : null;
  const scenario = target?.closest(".card, .choices")?.getAttribute("data-scenario");
  const choice = target?.closest("[data-choice]")?.getAttribute("data-choice");
  if (scenario) showScenario(Number(scenario));
  if (scenario && choice) showRealization(Number(scenario), Number(choice));
}

document.addEventListener("click", choose);
document.addEventListener("keydown", (event) => event.key === "Enter" && choose(event));
showScenario(Number(document.body.dataset["first"]));
