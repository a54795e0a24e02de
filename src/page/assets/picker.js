// Choosing among several plans: plots, a matrix of what differs, and the chosen plan in words.
// The report and the editor's preview share it. page/picker.rs makes its data.

import { leastBy, MOST_PLOTTED, Plot } from "./plots.js";

/**
 * @typedef {{ node: number, name: string, title: string, role: string }} Entry
 * @typedef {{ name: string, aim: string, isMinimized: boolean, ticks: import("./plots.js").Tick[] }} Measure
 * @typedef {{ number: number, scores: string[], values: number[], shares: number[], proved: boolean,
 *   flips: number[], texts: Record<string, string> }} Plan
 * @typedef {{ about: string, items: Measure[], hasPlots: boolean, elements: Entry[],
 *   plans: Plan[], count: number, columns: number[], knee: number | null, opening: number }} Choices
 * @typedef {{ satisfied: Set<number>, texts: Map<string, string> }} State
 */

const MOST_ROWS = 1000;
const ROLES = { requirement: "Requirements met", task: "Tasks to do", assumption: "Assumptions relied on" };

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** @type {(text: string) => number} Commas and spaces may group its digits, as the page writes them. */
export function typedNumber(text) {
  const digits = text.trim().replace(/[,\s](?=\d{3}(\D|$))/g, "");
  if (digits.endsWith("%")) return typedNumber(digits.slice(0, -1)) / 100;
  return digits ? Number(digits) : NaN;
}

/** @type {(count: number) => string} */
const grouped = (count) => count.toLocaleString("en");

/**
 * The states of some plans, in ascending order. Each plan is given by how it differs from the one before.
 * @type {(plans: Plan[], wanted: number[]) => State[]}
 */
function replay(plans, wanted) {
  const satisfied = new Set();
  const texts = new Map();
  let next = 0;
  return wanted.map((position) => {
    for (const plan of plans.slice(next, position + 1)) {
      for (const node of plan.flips) if (!satisfied.delete(node)) satisfied.add(node);
      for (const [key, text] of Object.entries(plan.texts)) texts.set(key, text);
    }
    next = position + 1;
    return { satisfied: new Set(satisfied), texts: new Map(texts) };
  });
}

/**
 * The stages in which a plan has an element, if it has stages.
 * @type {(state: State, element: Entry) => string}
 */
const stagesOf = ({ texts }, { node }) => texts.get(`when${node}`) ?? "";

/**
 * Shows a plan in all the shapes, cells and texts under a part of the page.
 * @type {(part: Element, state: State) => void}
 */
export function restyle(part, { satisfied, texts }) {
  for (const element of part.querySelectorAll("[data-state]")) {
    const isOn = satisfied.has(Number(element.getAttribute("data-state")));
    if (element.classList.contains("on") === isOn) continue;
    element.classList.toggle("on", isOn);
    element.classList.toggle("off", !isOn);
    if (element instanceof HTMLElement) element.textContent = isOn ? "✓ yes" : "✗ no";
  }
  for (const element of part.querySelectorAll("[data-text]")) {
    element.textContent = texts.get(element.getAttribute("data-text") ?? "") ?? "";
  }
  for (const bar of part.querySelectorAll("[data-bar]")) {
    const length = texts.get(bar.getAttribute("data-bar") ?? "");
    bar.toggleAttribute("hidden", !length);
    bar.setAttribute("style", `--used: ${length}`);
  }
  // A task is listed under the first stage that has it.
  for (const task of part.querySelectorAll("[data-with]")) {
    const earlier = task.getAttribute("data-without")?.match(/\d+/g) ?? [];
    const isNew = satisfied.has(Number(task.getAttribute("data-with"))) && !earlier.some((node) => satisfied.has(Number(node)));
    task.toggleAttribute("hidden", !isNew);
  }
}

export class Picker {
  position = 0;
  slider = Object.assign(document.createElement("input"), { type: "range", min: "0", ariaLabel: "Plan" });
  caption = Object.assign(make("span", "chosen-plan"), { role: "status" });
  words = Object.assign(make("div", "plan"), { tabIndex: 0 });
  /** @type {HTMLInputElement[]} A bound for each measure, if the reader has typed one. */
  bounds = [];
  /** It is called after each choice that comes once it is set. */
  afterChoice = () => {};
  /** @type {Map<number, HTMLElement[]>} The matrix's cells, by plan. The first is the head. */
  cells = new Map();

  /**
   * Fills `place`. Nothing is chosen until the first call of `choose`.
   * @param {Element} place
   * @param {Choices} choices
   * @param {(state: State, plan: Plan) => void} onChoice
   */
  constructor(place, choices, onChoice) {
    this.choices = choices;
    this.onChoice = onChoice;
    this.plots = this.pairs().map((pair) => new Plot(choices, pair, this));
    const plots = make("div", "plots", ...this.plots.map(({ svg }) => svg));
    plots.addEventListener("keydown", (event) => this.onKey(event));
    this.slider.max = String(choices.plans.length - 1);
    this.slider.addEventListener("input", () => this.choose(Number(this.slider.value)));
    const steps = make("div", "tools", this.step("‹", "Previous plan", -1), this.slider, this.step("›", "Next plan", 1), this.caption);
    const overview = make("div", "overview", ...(this.plots.length ? [plots] : []), this.matrix());
    place.replaceChildren(make("p", "hint", this.about()), steps, ...this.boundFields(), overview, this.words);
  }

  boundFields() {
    if (!this.choices.hasPlots) return [];
    const labels = this.choices.items.slice(0, MOST_PLOTTED).map(({ name, isMinimized }) => {
      const field = Object.assign(document.createElement("input"), { type: "text", inputMode: "decimal", size: 8 });
      field.addEventListener("input", () => this.chooseWithinBounds());
      this.bounds.push(field);
      return make("label", "", make("bdi", "", name), isMinimized ? " at most " : " at least ", field);
    });
    return [make("div", "tools bounds", ...labels)];
  }

  /** Of the plans within the typed bounds, the one that is best in the other measures. */
  chooseWithinBounds() {
    const { plans, items } = this.choices;
    const bounds = this.bounds.map((field) => typedNumber(field.value));
    const isFree = items.map((_, item) => Number.isNaN(bounds[item] ?? NaN));
    this.bounds.forEach((field, item) => (field.ariaInvalid = String(field.value.trim() !== "" && isFree[item])));
    if (isFree.every(Boolean)) return;
    /** @type {(value: number | undefined, item: number) => number} */
    const loss = (value, item) => (value ?? 0) * (items[item]?.isMinimized ? 1 : -1);
    const within = plans.filter(({ values }) => values.every((value, item) => isFree[item] || loss(value, item) <= loss(bounds[item], item)));
    const order = [...items.keys()].sort((a, b) => Number(isFree[b]) - Number(isFree[a]));
    const [best] = within.sort((a, b) => order.map((item) => loss(a.values[item], item) - loss(b.values[item], item)).find(Boolean) ?? 0);
    if (best) this.choose(plans.indexOf(best));
    else this.caption.textContent = `No plan here keeps that. ${this.describe(this.position)}`;
  }

  /** The number of the plan that is chosen. */
  number() {
    return this.choices.plans[this.position]?.number;
  }

  about() {
    const { about, knee, items } = this.choices;
    const sentences = [about, "Choose one to see it."];
    if (knee !== null) sentences.push("◆ is the knee: the best balance among these, if each measure’s range counts the same.");
    if (this.plots.length && items.length > MOST_PLOTTED) sentences.push(`The plots have the first ${MOST_PLOTTED} measures.`);
    return sentences.join(" ");
  }

  pairs() {
    const count = this.choices.hasPlots ? Math.min(this.choices.items.length, MOST_PLOTTED) : 0;
    /** @type {[number, number][]} */
    const pairs = [];
    for (let across = 0; across < count; across++) {
      for (let up = across + 1; up < count; up++) pairs.push([across, up]);
    }
    return pairs;
  }

  /** @type {(sign: string, ariaLabel: string, by: number) => HTMLElement} */
  step(sign, ariaLabel, by) {
    const button = Object.assign(make("button", "", sign), { ariaLabel });
    button.addEventListener("click", () => this.choose(this.position + by));
    return button;
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const steps = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Home: -Infinity, End: Infinity };
    const by = new Map(Object.entries(steps)).get(event.key);
    if (by === undefined) return;
    event.preventDefault();
    this.choose(this.position + by);
  }

  /** A column for each of a few plans, and a row for each element in which they differ. */
  matrix() {
    const { plans, columns, items, knee } = this.choices;
    const heads = columns.map((plan) => {
      const sign = plan === knee ? "◆ " : plans[plan]?.proved ? "" : "? ";
      return make("th", "", Object.assign(make("button", "", `${sign}${plans[plan]?.number}`), { ariaLabel: this.describe(plan) }));
    });
    const head = make("thead", "", this.row(make("th", "", "Plan"), heads));
    items.forEach(({ name }, item) => {
      head.append(this.row(make("th", "", name), columns.map((plan) => make("td", "", plans[plan]?.scores[item] ?? ""))));
    });
    const rows = this.differences();
    const body = make("tbody", "");
    for (const { element, marks } of rows.slice(0, MOST_ROWS)) {
      const name = Object.assign(make("th", "", make("bdi", "", element.title || element.name)), { title: `${element.role} ${element.name}` });
      body.append(this.row(name, marks.map((mark) => make("td", element.role, mark))));
    }
    const table = make("table", "", head, body);
    table.addEventListener("click", ({ target }) => {
      const cell = target instanceof Element ? target.closest("td, th") : null;
      const plan = cell instanceof HTMLTableCellElement ? columns[cell.cellIndex - 1] : undefined;
      if (plan !== undefined) this.choose(plan);
    });
    const rest = rows.length > MOST_ROWS ? [make("p", "hint", `${grouped(rows.length - MOST_ROWS)} more differ.`)] : [];
    return make("div", "matrix", table, ...rest);
  }

  /** @type {(name: HTMLElement, cells: HTMLElement[]) => HTMLElement} */
  row(name, cells) {
    this.choices.columns.forEach((plan, column) => {
      if (!this.cells.has(plan)) this.cells.set(plan, []);
      this.cells.get(plan)?.push(...cells.slice(column, column + 1));
    });
    return make("tr", "", name, ...cells);
  }

  /** The elements in which the columns differ: tasks first, and then as they change from left to right. */
  differences() {
    const states = replay(this.choices.plans, this.choices.columns);
    const rows = this.choices.elements.map((element) => {
      const marks = states.map((state) => stagesOf(state, element).replace(/^from /, "") || (state.satisfied.has(element.node) ? "●" : ""));
      return { element, marks, change: marks.findIndex((mark) => mark !== marks[0]), rank: Number(element.role === "requirement") };
    });
    return rows.filter(({ change }) => change > 0).sort((a, b) => a.rank - b.rank || a.change - b.change);
  }

  /** @type {(position: number) => string} */
  describe(position) {
    const { plans, items, count, knee } = this.choices;
    const plan = plans[position];
    const remark = position === knee ? ", the knee" : plan?.proved ? "" : ", not proved";
    const scores = items.map(({ name }, item) => `${name} ${plan?.scores[item]}`).join(", ");
    return `Plan ${plan?.number} of ${grouped(count)}${remark}${scores && ": "}${scores}`;
  }

  /**
   * The plan that lies most like one of another front.
   * @type {(shares: number[]) => number}
   */
  nearest(shares) {
    return leastBy(this.choices.plans, (plan) => Math.hypot(...plan.shares.map((share, item) => share - (shares[item] ?? 0))));
  }

  /** @type {(position: number) => void} */
  choose(position) {
    for (const cell of this.cells.get(this.position) ?? []) cell.classList.remove("chosen");
    this.position = Math.max(0, Math.min(position, this.choices.plans.length - 1));
    for (const cell of this.cells.get(this.position) ?? []) cell.classList.add("chosen");
    for (const plot of this.plots) plot.move(plot.chosen, this.position);
    this.slider.value = String(this.position);
    this.caption.textContent = this.describe(this.position);
    const [state] = replay(this.choices.plans, [this.position]);
    const plan = this.choices.plans[this.position];
    if (!state || !plan) return;
    this.words.replaceChildren(...Object.entries(ROLES).flatMap(([role, heading]) => this.listOf(state, role, heading)));
    this.onChoice(state, plan);
    this.afterChoice();
  }

  /** @type {(state: State, role: string, heading: string) => HTMLElement[]} */
  listOf(state, role, heading) {
    const all = this.choices.elements.filter((element) => element.role === role);
    if (!all.length) return [];
    const names = all.filter(({ node }) => state.satisfied.has(node)).map((element) => {
      const stages = stagesOf(state, element);
      return `${element.title || element.name}${stages && ` (${stages})`}`;
    });
    return [make("p", "", make("b", "", `${heading}: ${grouped(names.length)} of ${grouped(all.length)}. `), ...names.flatMap((name, index) => [index ? " · " : "", make("bdi", "", name)]))];
  }
}
