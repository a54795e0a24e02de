// Places rows and columns again once a part is folded. diagram/layout/frames.rs has the same two passes.

/**
 * @typedef {[number, number]} Pair
 * @typedef {{ parts?: number[], isRow?: boolean, gap?: number, inset?: number, margin?: Pair,
 *   ownSize?: Pair, stretches?: boolean }} Frame
 * @typedef {{ x: number, y: number, width: number, height: number }} Place
 * @typedef {[frame: number, halves: number, offset: number]} Guide
 */

/**
 * The size of each frame, from its parts.
 * @type {(frames: Frame[], folded: Set<number>) => Place[]}
 */
function measured(frames, folded) {
  /** @type {Place[]} */
  const sizes = [];
  for (const { parts = [], isRow, gap = 0, inset = 0, ownSize } of frames) {
    let [width, height] = ownSize ?? [0, 0];
    parts.filter((part) => !folded.has(part)).forEach((part, index) => {
      const [left, top] = frames[part]?.margin ?? [0, 0];
      const across = left + (sizes[part]?.width ?? 0);
      const down = top + (sizes[part]?.height ?? 0);
      const lead = index === 0 ? 0 : gap;
      width = isRow ? width + lead + across : Math.max(width, across);
      height = isRow ? Math.max(height, down) : height + lead + down;
    });
    sizes.push({ x: 0, y: 0, width: width + 2 * inset, height: height + 2 * inset });
  }
  return sizes;
}

/**
 * The place of each frame; none for one that is folded away. The last frame holds all.
 * @type {(frames: Frame[], folded: Set<number>) => (Place | undefined)[]}
 */
export function placed(frames, folded) {
  const sizes = measured(frames, folded);
  const places = sizes.map((size, id) => (id === sizes.length - 1 ? size : undefined));
  for (const [id, { parts = [], isRow, gap = 0, inset = 0 }] of [...frames.entries()].reverse()) {
    const outer = places[id];
    if (!outer) continue;
    const next = { x: outer.x + inset, y: outer.y + inset };
    for (const part of parts.filter((part) => !folded.has(part))) {
      const { margin: [left, top] = [0, 0], stretches } = frames[part] ?? {};
      const place = { width: 0, height: 0, ...sizes[part], x: next.x + left, y: next.y + top };
      if (isRow) next.x = place.x + place.width + gap;
      else next.y = place.y + place.height + gap;
      if (stretches && isRow) place.height = outer.y + outer.height - inset - place.y;
      if (stretches && !isRow) place.width = outer.x + outer.width - inset - place.x;
      places[part] = place;
    }
  }
  return places;
}

/** @type {(places: (Place | undefined)[], x: Guide, y: Guide) => Pair} */
export function pointAt(places, [xFrame, xHalves, xOffset], [yFrame, yHalves, yOffset]) {
  const { x = 0, width = 0 } = places[xFrame] ?? {};
  const { y = 0, height = 0 } = places[yFrame] ?? {};
  return [x + (width * xHalves) / 2 + xOffset, y + (height * yHalves) / 2 + yOffset];
}
