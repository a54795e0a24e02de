// Scatter plots whose points can be chosen, one for each pair of objectives.

/** @typedef {import("./picker.js").Choices} Choices */
/** @typedef {{ share: number, text: string }} Tick */

/** The most objectives that are plotted, and the most points that are drawn as large as the matrix's. */
export const MOST_PLOTTED = 6;
const MOST_LARGE = 40;

/** @type {(tag: string, attributes: Record<string, string | number>, text?: string) => SVGElement} */
function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/**
 * Every tick, or every second or third where the labels need more room than a step has.
 * @type {(ticks: Tick[], length: number) => Tick[]}
 */
function fitting(ticks, length) {
  const step = length * ((ticks[1]?.share ?? 1) - (ticks[0]?.share ?? 0));
  const stride = Math.ceil((widthOf(ticks) + 8) / step);
  return ticks.filter((_, index) => index % stride === 0);
}

/** @type {(ticks: Tick[]) => number} */
const widthOf = (ticks) => 7.5 * Math.max(...ticks.map(({ text }) => text.length));

export class Plot {
  hovered = shape("circle", { class: "hovered", r: 8, visibility: "hidden" });
  chosen = shape("circle", { class: "chosen", r: 9 });
  tooltip = shape("title", {});

  /**
   * @param {Choices} choices
   * @param {[number, number]} pair The items across and up.
   * @param {{ choose(plan: number): void, describe(plan: number): string }} picker
   */
  constructor(choices, [across, up], picker) {
    const isAlone = choices.items.length === 2;
    const width = isAlone ? 500 : 290;
    const height = isAlone ? 300 : 210;
    const rows = choices.items[up]?.ticks ?? [];
    const left = 26 + widthOf(rows);
    const right = width - 8;
    const bottom = height - 38;
    /** @type {(share?: number) => number} */
    const x = (share = 0) => Math.round(10 * (left + 12 + share * (right - left - 24))) / 10;
    /** @type {(share?: number) => number} */
    const y = (share = 0) => Math.round(10 * (bottom - 12 - share * (bottom - 24))) / 10;
    /** @type {(item: number) => string} */
    const title = (item) => `${choices.items[item]?.name} (${choices.items[item]?.aim})`;

    const label = `${title(up)} against ${title(across)}. Arrow keys choose a plan.`;
    const viewBox = `0 0 ${width} ${height}`;
    this.svg = shape("svg", { class: "plot", width, height, viewBox, tabindex: 0, role: "img", "aria-label": label });
    this.places = choices.plans.map(({ shares }) => ({ x: x(shares[across]), y: y(shares[up]) }));
    for (const { share, text } of fitting(choices.items[across]?.ticks ?? [], x(1) - x(0))) {
      const isNearEdge = x(share) + 3.5 * text.length > width;
      const place = isNearEdge ? { x: width, "text-anchor": "end" } : { x: x(share), "text-anchor": "middle" };
      this.svg.append(shape("path", { class: "grid", d: `M${x(share)} 0V${bottom}` }), shape("text", { ...place, y: bottom + 14 }, text));
    }
    for (const { share, text } of rows) {
      const place = { x: left - 4, y: y(share) + 4, "text-anchor": "end" };
      this.svg.append(shape("path", { class: "grid", d: `M${left} ${y(share)}H${right}` }), shape("text", place, text));
    }
    this.svg.append(
      shape("text", { x: x(0.5), y: height - 6, "text-anchor": "middle" }, title(across)),
      shape("text", { transform: `translate(12 ${height / 2 - 10}) rotate(-90)`, "text-anchor": "middle" }, title(up)),
      ...this.marks(choices),
      this.hovered,
      this.chosen,
      this.tooltip,
    );
    this.svg.addEventListener("click", (event) => picker.choose(this.nearest(event)));
    this.svg.addEventListener("pointerleave", () => this.hovered.setAttribute("visibility", "hidden"));
    this.svg.addEventListener("pointermove", (event) => {
      const plan = this.nearest(event);
      this.move(this.hovered, plan);
      this.tooltip.textContent = picker.describe(plan);
    });
  }

  /**
   * The points. The small ones are dots of one path, since thousands of shapes would be slow.
   * @type {(choices: Choices) => SVGElement[]}
   */
  marks({ plans, columns, knee }) {
    /** @type {(proved: boolean) => string} */
    const dots = (proved) => this.places.map(({ x, y }, plan) => (plans[plan]?.proved === proved ? `M${x} ${y}h0` : "")).join("");
    const marks = [shape("path", { class: "dots", d: dots(true) }), shape("path", { class: "dots unproved", d: dots(false) })];
    for (const plan of plans.length <= MOST_LARGE ? plans.keys() : columns) {
      const { x, y } = this.places[plan] ?? { x: 0, y: 0 };
      const isProved = plans[plan]?.proved;
      if (plan === knee) marks.push(shape("path", { class: "point knee", d: `M${x} ${y - 7}l7 7l-7 7l-7-7z` }));
      else marks.push(shape("circle", { class: isProved ? "point" : "point unproved", cx: x, cy: y, r: 4.5 }));
      if (!isProved) marks.push(shape("text", { class: "doubt", x: x + 7, y: y + 13 }, "?"));
    }
    return marks;
  }

  /** @type {(event: MouseEvent) => number} */
  nearest({ clientX, clientY }) {
    const matrix = /** @type {SVGSVGElement} */ (this.svg).getScreenCTM()?.inverse();
    const pointer = new DOMPoint(clientX, clientY).matrixTransform(matrix);
    return leastBy(this.places, ({ x, y }) => Math.hypot(x - pointer.x, y - pointer.y));
  }

  /** @type {(ring: SVGElement, plan: number) => void} */
  move(ring, plan) {
    ring.setAttribute("cx", String(this.places[plan]?.x));
    ring.setAttribute("cy", String(this.places[plan]?.y));
    ring.removeAttribute("visibility");
  }
}

/**
 * The position of the first item with the least measure.
 * @type {<T>(items: T[], measure: (item: T) => number) => number}
 */
export function leastBy(items, measure) {
  const measures = items.map(measure);
  return measures.indexOf(measures.reduce((a, b) => Math.min(a, b)));
}
