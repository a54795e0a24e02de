// Pan, zoom and search for a diagram. The report and the editor's preview share it.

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

export class Viewer {
  frame = byId("viewer");
  stage = byId("stage");
  x = 0;
  y = 0;
  scale = 1;
  /** Until the user moves it, the diagram is fitted to its frame. */
  isMoved = false;
  /** Whether the latest press of the pointer was a drag, and so no click. */
  wasDragged = false;
  /** Which of the search's matches is in the middle. */
  match = 0;

  constructor() {
    this.frame.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    this.frame.addEventListener("pointerdown", () => (this.wasDragged = false));
    this.frame.addEventListener("pointermove", (event) => this.onMove(event));
    this.frame.addEventListener("keydown", (event) => this.onKey(event));
    byId("zoom-in").addEventListener("click", () => this.zoom(1.3));
    byId("zoom-out").addEventListener("click", () => this.zoom(1 / 1.3));
    byId("fit").addEventListener("click", () => this.fit());
    byId("search").addEventListener("input", () => this.search(0));
    byId("search").addEventListener("keydown", (event) => {
      if (event.key === "Enter") this.search(this.match + 1);
    });
    new ResizeObserver(() => this.refresh()).observe(this.frame);
  }

  /** Call it when the stage has a new diagram. */
  refresh() {
    if (!this.isMoved) this.fit();
    this.highlight();
  }

  fit() {
    const { clientWidth: width, clientHeight: height } = this.frame;
    const { offsetWidth, offsetHeight } = this.stage;
    const scale = Math.min(width / offsetWidth, height / offsetHeight, 1.25) || 1;
    this.place((width - offsetWidth * scale) / 2, (height - offsetHeight * scale) / 2, scale);
    this.isMoved = false;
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
      const isShown = node.getAttribute("data-name") !== "" && !node.closest("[hidden]");
      const text = plain(node.querySelector("title")?.textContent);
      return node.classList.toggle("found", wanted !== "" && isShown && text.includes(wanted));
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
    this.zoom(Math.max(1, 0.9 / this.scale));
    const [frame, box] = [this.frame.getBoundingClientRect(), node.getBoundingClientRect()];
    const x = frame.left + frame.width / 2 - box.left - box.width / 2;
    const y = frame.top + frame.height / 2 - box.top - box.height / 2;
    this.place(this.x + x, this.y + y, this.scale);
  }
}
