// Pan, zoom, selection and search for a diagram. The report and the editor's preview share it.

import { middleOf } from "./curves.js";
import { Gestures } from "./gestures.js";
import { itemOf } from "./picture.js";

/** At this scale, names are 10 pixels high. A diagram opens no smaller, and no larger than the other. */
const READABLE = 0.72;
const LARGEST_AT_FIRST = 1.2;
const ZOOM_STEP = 1.3;
const PAN_STEP = 60;
/** @type {Map<string, [number, number]>} */
const DIRECTIONS = new Map([["ArrowLeft", [-1, 0]], ["ArrowRight", [1, 0]], ["ArrowUp", [0, -1]], ["ArrowDown", [0, 1]]]);

/** @type {(text?: string | null) => string} A text as a search compares it. */
export const searchable = (text) => (text ?? "").normalize().toLowerCase().replace(/\s/g, "");

/** @type {(card: Element) => number} */
const nodeOf = (card) => Number(card.getAttribute("data-state"));

/**
 * The element that a page is known to have.
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/** @typedef {import("./picture.js").Picture} Picture */

export class Viewer {
  frame = byId("viewer");
  stage = byId("stage");
  /** @type {Picture | undefined} */
  picture;
  x = 0;
  y = 0;
  scale = 1;
  /** Until the user moves it, the diagram follows the size of its frame. */
  isMoved = false;
  /** Which of the search's matches is in the middle. */
  match = 0;
  gestures = new Gestures(this.frame, this);
  /** @type {import("./directory.js").Directory | undefined} It knows the elements that are not drawn too. */
  directory;

  constructor() {
    this.frame.addEventListener("click", (event) => this.onClick(event));
    this.frame.addEventListener("keydown", (event) => this.onKey(event));
    byId("zoom-in").addEventListener("click", () => this.zoom(ZOOM_STEP));
    byId("zoom-out").addEventListener("click", () => this.zoom(1 / ZOOM_STEP));
    byId("fit").addEventListener("click", () => this.fit());
    byId("search").addEventListener("input", () => this.search(0));
    byId("search").addEventListener("keydown", (event) => {
      if (event.key === "Enter") this.search(this.match + 1);
    });
    new ResizeObserver(() => requestAnimationFrame(() => this.isMoved || this.open())).observe(this.frame);
  }

  /**
   * Shows a diagram in place of the last. The element that was nearest to the middle stays where it was.
   * @param {Picture} picture
   */
  show(picture) {
    const earlier = this.picture;
    this.picture = picture;
    this.stage.replaceChildren(picture.svg);
    byId("caption").replaceChildren(picture.caption);
    byId("legend").replaceChildren(...picture.legend);
    if (earlier) picture.follow(earlier);
    if (earlier && this.isMoved) this.keepNearest(earlier, picture);
    else this.open();
    this.tellOf(this.highlight());
  }

  /** @type {(earlier: Picture, picture: Picture) => void} */
  keepNearest(earlier, picture) {
    const x = (this.frame.clientWidth / 2 - this.x) / this.scale;
    const y = (this.frame.clientHeight / 2 - this.y) / this.scale;
    const items = picture.named();
    const moves = [...earlier.named()].flatMap(([name, item]) => {
      const before = earlier.placeOf(item);
      const after = picture.placeOf(items.get(name) ?? -1);
      return before && after ? [{ before, after, distance: Math.hypot(middleOf(before)[0] - x, middleOf(before)[1] - y) }] : [];
    });
    const [nearest] = moves.sort((a, b) => a.distance - b.distance);
    if (nearest) this.keep(nearest.before, nearest.after);
  }

  /** @type {(before: import("./frames.js").Place, after: import("./frames.js").Place) => void} */
  keep(before, after) {
    this.place(this.x + (before.x - after.x) * this.scale, this.y + (before.y - after.y) * this.scale, this.scale);
  }

  /** The first view: the whole diagram if it can be read so, and else its start. */
  open() {
    this.fit(READABLE);
    this.isMoved = false;
  }

  /** In a page, a frame is no higher than its diagram. */
  fit(least = 0) {
    this.frame.style.removeProperty("max-height");
    this.picture?.suit(this.frame.clientWidth, this.frame.clientHeight, least);
    const { offsetWidth, offsetHeight } = this.stage;
    const whole = Math.min(this.frame.clientWidth / offsetWidth, this.frame.clientHeight / offsetHeight, LARGEST_AT_FIRST) || 1;
    const scale = Math.max(whole, least);
    if (this.frame.matches(".in-page")) this.frame.style.maxHeight = `${Math.ceil(offsetHeight * scale)}px`;
    /** @type {(room: number, size: number) => number} */
    const centred = (room, size) => Math.max(0, (room - size * scale) / 2);
    this.place(centred(this.frame.clientWidth, offsetWidth), centred(this.frame.clientHeight, offsetHeight), scale);
    const first = this.picture?.topmost();
    // A tree's top may stand far to the right of its start.
    if (first && scale > whole) this.place(Math.min(this.x, this.frame.clientWidth / 2 - middleOf(first)[0] * scale), this.y, scale);
  }

  /** @type {(x: number, y: number, scale: number) => void} */
  place(x, y, scale) {
    Object.assign(this, { x, y, scale, isMoved: true });
    this.stage.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
  }

  /**
   * Zooms around a point of the frame.
   * @param {number} factor
   */
  zoom(factor, x = this.frame.clientWidth / 2, y = this.frame.clientHeight / 2) {
    const change = Math.min(Math.max(this.scale * factor, 0.02), 8) / this.scale;
    this.place(x - (x - this.x) * change, y - (y - this.y) * change, this.scale * change);
  }

  /** @type {(x: number, y: number) => void} */
  pan(x, y) {
    this.place(this.x + x, this.y + y, this.scale);
  }

  /** @param {MouseEvent} event A tag folds and unfolds. A shape is selected, and unfolds too. */
  onClick(event) {
    const { picture } = this;
    if (this.gestures.wasDragged || !picture) return;
    const target = /** @type {Element} */ (event.target).closest(".node, .echo, .tag");
    const isTag = target?.matches(".tag");
    if (!isTag) this.select(target);
    if (target && (isTag || picture.folded.has(itemOf(target)))) this.toggle(itemOf(target));
  }

  /** @param {Element | null} card */
  select(card) {
    this.picture?.select(card);
    const selected = this.picture?.cards.get(this.picture.selected ?? -1);
    this.tellOf(selected ? [nodeOf(selected)] : []);
  }

  /** @param {number[]} nodes */
  tellOf(nodes) {
    this.directory?.tell(nodes, (node) => this.shapeOf(node) !== null);
  }

  /** @param {number} node */
  shapeOf(node) {
    return this.stage.querySelector(`.node[data-state="${node}"]`);
  }

  /** @param {number} item Folds or unfolds it, and keeps it in its place. */
  toggle(item) {
    const before = this.picture?.placeOf(item);
    this.picture?.toggle(item);
    const after = this.picture?.placeOf(item);
    this.frame.style.removeProperty("max-height");
    if (before && after) this.keep(before, after);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const { picture } = this;
    const direction = DIRECTIONS.get(event.key);
    const selected = picture?.selected ?? -1;
    if (!picture || event.ctrlKey || event.metaKey || event.altKey) return;
    if (direction && event.shiftKey) this.pan(-direction[0] * PAN_STEP, -direction[1] * PAN_STEP);
    else if (direction) this.goTo(picture.neighbour(direction));
    else if (["Enter", " "].includes(event.key) && picture.tags.has(selected)) this.toggle(selected);
    else if (["+", "-"].includes(event.key)) this.zoom(event.key === "+" ? ZOOM_STEP : 1 / ZOOM_STEP);
    else if (event.key === "Escape") this.select(null);
    else return;
    event.preventDefault();
  }

  /** @param {Element | undefined} shape Selects it, and moves the diagram only if it is out of sight. */
  goTo(shape) {
    if (!shape) return;
    this.select(shape);
    const [frame, box] = [this.frame.getBoundingClientRect(), shape.getBoundingClientRect()];
    const isInFrame = box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
    if (!isInFrame) this.centre(shape);
    this.scrollTo(shape);
  }

  /** @param {Element} shape */
  centre(shape) {
    const [frame, box] = [this.frame.getBoundingClientRect(), shape.getBoundingClientRect()];
    this.pan(frame.left + frame.width / 2 - box.left - box.width / 2, frame.top + frame.height / 2 - box.top - box.height / 2);
  }

  /** @param {Element} shape Scrolls the page until it and the tools above the frame are on the screen. */
  scrollTo(shape) {
    const { top, bottom } = shape.getBoundingClientRect();
    if (top < 0 || bottom > innerHeight || this.frame.getBoundingClientRect().bottom > innerHeight) byId("search").parentElement?.scrollIntoView();
  }

  /**
   * Marks the shapes whose name or title has the search's text.
   * @returns {number[]} The nodes that have it, drawn or not.
   */
  highlight() {
    const wanted = searchable(/** @type {HTMLInputElement} */ (byId("search")).value);
    const drawn = [...this.stage.querySelectorAll(".node")].filter((shape) => {
      const isNamed = shape.getAttribute("data-name") !== "";
      const text = searchable(shape.querySelector("title")?.textContent);
      return shape.classList.toggle("found", wanted !== "" && isNamed && text.includes(wanted));
    });
    const found = [...new Set([...((wanted && this.directory?.find(wanted)) || []), ...drawn.map(nodeOf)])];
    byId("matches").textContent = wanted ? `${found.length} found` : "";
    return found;
  }

  /**
   * Tells of one match and the next few. If it is drawn, it comes to the middle, large enough to read.
   * @param {number} match
   */
  search(match) {
    const found = this.highlight();
    const position = match % (found.length || 1);
    const shape = this.shapeOf(found[position] ?? -1);
    this.match = match;
    this.tellOf(found.slice(position));
    if (!shape) return found.length ? this.scrollTo(this.frame) : undefined;
    this.picture?.uncover(itemOf(shape));
    this.zoom(Math.max(1, 0.9 / this.scale));
    this.centre(shape);
    this.scrollTo(shape);
  }
}
