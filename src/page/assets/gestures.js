// Moving a diagram by hand. In a page that scrolls, the plain wheel and a swipe up or down stay with the page.

/**
 * @typedef {{ pan(x: number, y: number): void, zoom(factor: number, x: number, y: number): void }} Movable
 * @typedef {{ x: number, y: number, span: number }} Pinch
 */

export class Gestures {
  /** Whether the latest press of the pointer was a drag, and so no click. */
  wasDragged = false;
  /** @type {{ x: number, y: number } | undefined} Where the pointer that is down was last. */
  last;
  /** @type {Pinch | undefined} */
  pinch;

  /**
   * @param {HTMLElement} frame
   * @param {Movable} view
   */
  constructor(frame, view) {
    this.frame = frame;
    this.view = view;
    frame.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    frame.addEventListener("pointerdown", (event) => this.onPress(event));
    frame.addEventListener("pointermove", (event) => this.onMove(event));
    frame.addEventListener("touchstart", (event) => (this.pinch = this.pinchOf(event)), { passive: true });
    frame.addEventListener("touchend", (event) => (this.pinch = this.pinchOf(event)));
    frame.addEventListener("touchmove", (event) => this.onTouch(event), { passive: false });
  }

  /** @param {WheelEvent} event A pinch on a touchpad comes as the wheel with Ctrl. */
  onWheel(event) {
    if (this.frame.matches(".in-page") && !event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    this.view.zoom(Math.exp(-event.deltaY / 500), event.clientX - left, event.clientY - top);
  }

  /** @param {PointerEvent} event */
  onPress({ isPrimary, clientX, clientY }) {
    this.wasDragged = !isPrimary;
    this.last = isPrimary ? { x: clientX, y: clientY } : undefined;
  }

  /** @param {PointerEvent} event */
  onMove({ buttons, clientX, clientY, pointerType }) {
    if (buttons !== 1 || !this.last) return;
    const x = clientX - this.last.x;
    const y = clientY - this.last.y;
    const isSwipe = pointerType === "touch" && this.frame.matches(".in-page") && Math.abs(y) > Math.abs(x);
    if (!this.wasDragged && (Math.hypot(x, y) < 3 || isSwipe)) return;
    this.wasDragged = true;
    this.last = { x: clientX, y: clientY };
    this.view.pan(x, y);
  }

  /** @param {TouchEvent} event Two fingers move and zoom. */
  onTouch(event) {
    const before = this.pinch;
    this.pinch = this.pinchOf(event);
    if (!before || !this.pinch) return;
    event.preventDefault();
    this.view.pan(this.pinch.x - before.x, this.pinch.y - before.y);
    this.view.zoom(this.pinch.span / before.span, this.pinch.x, this.pinch.y);
  }

  /** @type {(event: TouchEvent) => Pinch | undefined} */
  pinchOf({ touches }) {
    const [first, second] = touches;
    if (!first || !second) return undefined;
    const { left, top } = this.frame.getBoundingClientRect();
    return {
      x: (first.clientX + second.clientX) / 2 - left,
      y: (first.clientY + second.clientY) / 2 - top,
      span: Math.hypot(first.clientX - second.clientX, first.clientY - second.clientY) || 1,
    };
  }
}
