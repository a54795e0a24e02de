import { recalled, remember } from "./address.js";
import { Directory } from "./directory.js";
import { Picker, restyle } from "./picker.js";
import { Picture } from "./picture.js";
import { startSweep } from "./sweep.js";
import { byId, searchable, Viewer } from "./viewer.js";

/**
 * @typedef {{ name: string, choices: import("./picker.js").Choices | null, satisfied: number[] | null }} Scenario
 * @type {{ scenarios: Scenario[], chosen: number, directory: import("./directory.js").Listing[] }}
 */
const data = JSON.parse(byId("data").textContent ?? "{}");
/** The part of a sheet of A4 or Letter that a diagram may take, in pixels. */
const PRINTED = { width: 700, height: 800 };

document.documentElement.classList.add("has-scripts");
const darkness = matchMedia("screen and (prefers-color-scheme: dark)");
const followTheme = () => document.body.classList.toggle("dark", darkness.matches);
darkness.addEventListener("change", followTheme);
followTheme();

const pictures = [...document.querySelectorAll(".picture > svg")].map((svg) => new Picture(svg));
const viewer = pictures.length ? new Viewer() : undefined;
const directory = viewer && new Directory(data.directory, byId("listings"));
if (viewer) {
  viewer.directory = directory;
  viewer.frame.classList.add("in-page");
  byId("key").toggleAttribute("open");
  addEventListener("beforeprint", () => viewer.picture?.suit(PRINTED.width, PRINTED.height, 0));
  addEventListener("afterprint", () => viewer.open());
}

/** By scenario: the elements of the plan that it shows. */
const plans = data.scenarios.map(({ satisfied }) => (satisfied ? new Set(satisfied) : undefined));
const buttons = [...document.querySelectorAll("#scenarios button")];
const sweep = document.getElementById("sweep");
let current = data.chosen;

/** @type {(scenario: number) => void} */
function showScenario(scenario) {
  current = scenario;
  buttons.forEach((button, index) => button.setAttribute("aria-pressed", String(index === scenario)));
  for (const part of document.querySelectorAll(".of-scenario")) {
    part.toggleAttribute("hidden", part.getAttribute("data-scenario") !== String(scenario));
  }
  sweep?.toggleAttribute("hidden", scenario !== data.chosen);
  if (directory) directory.satisfied = plans[scenario];
  const picture = pictures[scenario];
  if (picture) viewer?.show(picture);
}

// A chosen plan shows in all that belongs to its scenario: figures, board, limits, diagram and columns.
const pickers = data.scenarios.map(({ choices }, scenario) => {
  const place = document.querySelector(`[data-scenario="${scenario}"] .picker`);
  if (!choices || !place) return undefined;
  const picture = pictures[scenario];
  const parts = [...document.querySelectorAll(`[data-scenario="${scenario}"]`), ...(picture ? [picture.svg, picture.caption] : [])];
  const picker = new Picker(place, choices, (state) => {
    parts.forEach((part) => restyle(part, state));
    plans[scenario] = state.satisfied;
    if (directory) directory.satisfied = plans[current];
  });
  picker.choose(choices.opening);
  return picker;
});

const switches = [...document.querySelectorAll("select")].filter((select) => select.matches(".grouping"));

/** @type {(grouping: number) => void} One choice holds for all scenarios. */
function showGrouping(grouping) {
  for (const select of switches) select.selectedIndex = grouping;
  for (const board of document.querySelectorAll("[data-grouping]")) {
    board.toggleAttribute("hidden", board.getAttribute("data-grouping") !== String(grouping));
  }
}

function followAddress() {
  const named = data.scenarios.findIndex(({ name }) => name === recalled("scenario"));
  const number = Number(recalled("plan"));
  const grouping = Number(recalled("by"));
  showScenario(named < 0 ? data.chosen : named);
  const position = pickers[current]?.choices.plans.findIndex((plan) => plan.number === number) ?? -1;
  if (position >= 0) pickers[current]?.choose(position);
  if (switches[0]?.options[grouping]) showGrouping(grouping);
}
followAddress();
addEventListener("hashchange", followAddress);

const rememberPlan = () => remember("plan", pickers[current]?.number() ?? null);
for (const picker of pickers) if (picker) picker.afterChoice = rememberPlan;
buttons.forEach((button, scenario) => button.addEventListener("click", () => {
  showScenario(scenario);
  remember("scenario", data.scenarios[scenario]?.name ?? null);
  rememberPlan();
}));
for (const select of switches) select.addEventListener("change", () => {
  showGrouping(select.selectedIndex);
  remember("by", select.selectedIndex);
});
if (sweep) startSweep(sweep);

// The address holds the choices, so a link to a section must not replace it.
for (const link of document.querySelectorAll("nav a")) link.addEventListener("click", (event) => {
  event.preventDefault();
  const section = byId(link.getAttribute("href")?.slice(1) ?? "");
  section.tabIndex = -1;
  section.focus({ preventScroll: true });
  section.scrollIntoView();
});

document.getElementById("filter")?.addEventListener("input", ({ target }) => {
  const wanted = searchable(/** @type {HTMLInputElement} */ (target).value);
  for (const name of document.querySelectorAll("#why tbody th")) {
    name.parentElement?.toggleAttribute("hidden", !searchable(name.textContent).includes(wanted));
  }
});
