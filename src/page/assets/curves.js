// Lines that a page draws itself: the links of a selected element, and all links once something has moved.

/**
 * @typedef {import("./frames.js").Pair} Pair
 * @typedef {import("./frames.js").Place} Place
 * @typedef {{ ends: Pair, className: string, label: string, isTwoWay: boolean, isRouted: boolean }} Link
 */

const ARROW_LENGTH = 8;
/** How far a curve bows out, as a share of its length. */
const BOW = 0.12;
/** From the start of a curve to its label. */
const LABEL_DISTANCE = 26;

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => SVGElement} */
export function drawn(tag, attributes, ...children) {
  const element = /** @type {SVGElement} */ (document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @type {(from: Pair, to: Pair, length: number) => Pair} */
function towards([x, y], [toX, toY], length) {
  const share = length / (Math.hypot(toX - x, toY - y) || 1);
  return [x + (toX - x) * share, y + (toY - y) * share];
}

/** @type {(tip: Pair, from: Pair) => string} The path of an arrow's head. */
export function arrowHead(tip, from) {
  const [x, y] = towards(tip, from, ARROW_LENGTH);
  const dx = (y - tip[1]) / 2;
  const dy = (tip[0] - x) / 2;
  return `M${tip}L${[x + dx, y + dy]}L${[x - dx, y - dy]}Z`;
}

/** @type {(place: Place) => Pair} */
export const middleOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];

/** @type {(place: Place, target: Pair) => Pair} Where the way from a box's middle to a point leaves the box. */
function exit(place, [x, y]) {
  const [middleX, middleY] = middleOf(place);
  const share = Math.min(place.width / 2 / Math.abs(x - middleX), place.height / 2 / Math.abs(y - middleY), 1);
  return [middleX + (x - middleX) * share, middleY + (y - middleY) * share];
}

/** @type {(link: Link, from: Place, to: Place) => SVGElement} */
export function curve({ className, label, isTwoWay }, from, to) {
  const [x, y] = exit(from, middleOf(to));
  const [toX, toY] = exit(to, middleOf(from));
  /** @type {Pair} */
  const control = [(x + toX) / 2 + (toY - y) * BOW, (y + toY) / 2 - (toX - x) * BOW];
  const start = exit(from, control);
  const end = exit(to, control);
  const group = drawn("g", { class: className }, drawn("path", { class: "line", d: `M${start}Q${control} ${end}` }));
  group.append(drawn("path", { class: "head", d: arrowHead(end, control) + (isTwoWay ? arrowHead(start, control) : "") }));
  if (label) {
    const [middleX, middleY] = towards(start, control, Math.min(LABEL_DISTANCE, Math.hypot(toX - x, toY - y) / 2));
    const width = 8 * label.length + 6;
    const patch = drawn("rect", { x: middleX - width / 2, y: middleY - 7, width, height: 14, rx: 7 });
    group.append(drawn("g", { class: "label" }, patch, drawn("text", { x: middleX, y: middleY + 4 }, label)));
  }
  return group;
}
