// Pan, zoom and search for a diagram. The report and the editor's preview share it.

import { middleOf } from "./curves.js";
import { itemOf } from "./picture.js";

/** At this scale, names are 10 pixels high. A diagram opens no smaller, and no larger than the other. */
const READABLE = 0.72;
const LARGEST_AT_FIRST = 1.2;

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
  /** Whether the latest press of the pointer was a drag, and so no click. */
  wasDragged = false;
  /** Which of the search's matches is in the middle. */
  match = 0;

  constructor() {
    this.frame.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    this.frame.addEventListener("pointerdown", () => (this.wasDragged = false));
    this.frame.addEventListener("pointermove", (event) => this.onMove(event));
    this.frame.addEventListener("click", (event) => this.onClick(event));
    this.frame.addEventListener("keydown", (event) => this.onKey(event));
    byId("zoom-in").addEventListener("click", () => this.zoom(1.3));
    byId("zoom-out").addEventListener("click", () => this.zoom(1 / 1.3));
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
    this.highlight();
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

  /** A frame that shrinks is no higher than its diagram. */
  fit(least = 0) {
    this.frame.style.removeProperty("max-height");
    this.picture?.suit(this.frame.clientWidth, this.frame.clientHeight, least);
    const { offsetWidth, offsetHeight } = this.stage;
    const whole = Math.min(this.frame.clientWidth / offsetWidth, this.frame.clientHeight / offsetHeight, LARGEST_AT_FIRST) || 1;
    const scale = Math.max(whole, least);
    if (this.frame.matches(".shrinks")) this.frame.style.maxHeight = `${Math.ceil(offsetHeight * scale)}px`;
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

  /** @param {WheelEvent} event */
  onWheel(event) {
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    this.zoom(Math.exp(-event.deltaY / 500), event.clientX - left, event.clientY - top);
  }

  /** @param {PointerEvent} event */
  onMove(event) {
    if (event.buttons !== 1) return;
    this.wasDragged ||= Math.hypot(event.movementX, event.movementY) > 2;
    this.place(this.x + event.movementX, this.y + event.movementY, this.scale);
  }

  /** @param {MouseEvent} event A tag folds and unfolds. A shape is selected, and unfolds too. */
  onClick(event) {
    const { picture } = this;
    if (this.wasDragged || !picture) return;
    const target = /** @type {Element} */ (event.target).closest(".node, .echo, .tag");
    const isTag = target?.matches(".tag");
    if (!isTag) picture.select(target);
    if (!target || !(isTag || picture.folded.has(itemOf(target)))) return;
    const before = picture.placeOf(itemOf(target));
    picture.toggle(itemOf(target));
    const after = picture.placeOf(itemOf(target));
    this.frame.style.removeProperty("max-height");
    if (before && after) this.keep(before, after);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const steps = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };
    const [x, y] = new Map(Object.entries(steps)).get(event.key) ?? [];
    if (x === undefined || y === undefined) return;
    event.preventDefault();
    this.place(this.x + x, this.y + y, this.scale);
  }

  /**
   * Marks the nodes whose name or title has the search's text.
   * @returns {Element[]}
   */
  highlight() {
    /** @type {(text?: string | null) => string} */
    const plain = (text) => (text ?? "").normalize().toLowerCase().replaceAll(" ", "");
    const wanted = plain(/** @type {HTMLInputElement} */ (byId("search")).value);
    const found = [...this.stage.querySelectorAll(".node")].filter((node) => {
      const isNamed = node.getAttribute("data-name") !== "";
      const text = plain(node.querySelector("title")?.textContent);
      return node.classList.toggle("found", wanted !== "" && isNamed && text.includes(wanted));
    });
    byId("matches").textContent = wanted ? `${found.length} found` : "";
    return found;
  }

  /**
   * Brings one match to the middle, large enough to read.
   * @param {number} match
   */
  search(match) {
    const found = this.highlight();
    const node = found[match % found.length];
    this.match = match;
    if (!node) return;
    this.picture?.uncover(itemOf(node));
    this.zoom(Math.max(1, 0.9 / this.scale));
    const [frame, box] = [this.frame.getBoundingClientRect(), node.getBoundingClientRect()];
    const x = frame.left + frame.width / 2 - box.left - box.width / 2;
    const y = frame.top + frame.height / 2 - box.top - box.height / 2;
    this.place(this.x + x, this.y + y, this.scale);
  }
}
