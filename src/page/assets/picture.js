// One diagram in a page: it takes the shape of its window, folds, and shows the links of a selected element.
// diagram/svg/page.rs makes its data.

import { arrowHead, curve, drawn, middleOf } from "./curves.js";
import { placed, pointAt } from "./frames.js";

/** An arrow key prefers a shape in a near row to one in a near column. */
const ROW_WEIGHT = 4;

/**
 * @typedef {import("./frames.js").Guide} Guide
 * @typedef {{ card: number, body?: number, tag?: Record<"open" | "folded", [Guide, Guide]>, line?: [Guide, Guide, Guide, Guide, Guide, Guide] }} Spot
 * @typedef {{ frames: import("./frames.js").Frame[], spots: Spot[], panels: number[] }} Arrangement
 * @typedef {{ arrangements: Arrangement[], parents: (number | null)[], links: import("./curves.js").Link[] }} Data
 */

/** With more links of a selected element, all else is pale. */
const FEW_LINKS = 4;

/** @type {(element: Element) => number} */
export const itemOf = (element) => Number(element.getAttribute("data-item"));

/** @type {(element: Element | undefined, point: number[] | undefined) => void} */
function moveTo(element, point) {
  element?.setAttribute("display", point ? "inline" : "none");
  if (point) element?.setAttribute("transform", `translate(${point})`);
}

export class Picture {
  /** The position of the arrangement in use. */
  arrangement = 0;
  /** @type {number | undefined} */
  selected;
  /** @type {(import("./frames.js").Place | undefined)[]} One for each frame. */
  places = [];

  /** @param {Element} svg */
  constructor(svg) {
    this.svg = svg;
    /** @type {Data} */
    this.data = JSON.parse(svg.querySelector("metadata")?.textContent ?? "{}");
    this.cards = this.byItem(".node, .echo");
    this.branches = this.byItem(".branch");
    this.tags = this.byItem(".tag");
    this.routedLinks = [...svg.querySelectorAll(".links")];
    /** The items that were folded when the links were routed. */
    this.foldedAtFirst = new Set([...svg.querySelectorAll(".folded")].map(itemOf));
    this.folded = new Set(this.foldedAtFirst);
    this.looseLinks = drawn("g", { class: "links" });
    this.selectedLinks = drawn("g", { class: "selected-links" });
    this.routedLinks[0]?.before(this.looseLinks);
    svg.querySelector(".graph")?.append(this.selectedLinks);
    svg.querySelector(".graph")?.removeAttribute("transform");
    svg.querySelector(".paper")?.remove();
    this.caption = this.takeCaption();
    this.legend = this.takeLegend();
  }

  /** @type {(selector: string) => Map<number, Element>} */
  byItem(selector) {
    return new Map([...this.svg.querySelectorAll(selector)].map((element) => [itemOf(element), element]));
  }

  /** The caption as HTML, so that it stays readable at any zoom. */
  takeCaption() {
    const caption = Object.assign(document.createElement("div"), { className: "caption" });
    for (const part of this.svg.querySelectorAll(".caption > g")) {
      const row = caption.appendChild(document.createElement("div"));
      row.className = part.getAttribute("class") ?? "";
      for (const line of part.children) {
        const span = row.appendChild(document.createElement("span"));
        Object.assign(span, { textContent: line.textContent, className: line.getAttribute("class") });
        if (line.hasAttribute("data-text")) span.dataset["text"] = line.getAttribute("data-text") ?? "";
      }
    }
    this.svg.querySelector(".caption")?.remove();
    return caption;
  }

  takeLegend() {
    const entries = [...this.svg.querySelectorAll(".legend > g")].map((entry) => {
      entry.setAttribute("transform", "translate(0 13)");
      return drawn("svg", { class: "cgm", width: entry.getAttribute("data-width") ?? 0, height: 24 }, entry);
    });
    this.svg.querySelector(".legend")?.remove();
    return entries;
  }

  /** @param {Arrangement} arrangement */
  placesIn({ frames, spots }) {
    return placed(frames, new Set([...this.folded].map((item) => spots[item]?.body ?? -1)));
  }

  /**
   * Takes the arrangement that is largest in a window. Of two that are large enough, the one in use stays.
   * If none reaches the least scale, it takes the first whose width fits at that, so that it moves only up and down.
   * @type {(width: number, height: number, least: number) => void}
   */
  suit(width, height, least) {
    const wholes = this.data.arrangements.map((arrangement) => this.placesIn(arrangement).at(-1) ?? { width: 1, height: 1 });
    const fitted = wholes.map((whole) => Math.min(width / whole.width, height / whole.height, 1));
    const scales = Math.max(...fitted) < least
      ? wholes.map((whole) => Math.min(width / whole.width, least))
      : fitted.map((scale, position) => scale * (position === this.arrangement ? 1.04 : 1));
    this.arrangement = scales.indexOf(Math.max(...scales));
    this.redraw();
  }

  redraw() {
    const arrangement = this.data.arrangements[this.arrangement];
    if (!arrangement) return;
    this.places = this.placesIn(arrangement);
    const { width = 0, height = 0 } = this.places.at(-1) ?? {};
    for (const [name, value] of Object.entries({ width, height, viewBox: `0 0 ${width} ${height}` })) {
      this.svg.setAttribute(name, String(value));
    }
    arrangement.spots.forEach((spot, item) => this.drawItem(item, spot));
    this.svg.querySelectorAll(".panel").forEach((panel, position) => {
      const { x = 0, y = 0, width = 0, height = 0 } = this.places[arrangement.panels[position] ?? -1] ?? {};
      moveTo(panel, [x, y]);
      panel.querySelector("rect")?.setAttribute("width", String(width));
      panel.querySelector("rect")?.setAttribute("height", String(height));
    });
    this.drawLinks();
  }

  /** @type {(item: number, spot: Spot) => void} */
  drawItem(item, { card, tag, line }) {
    const place = this.places[card];
    moveTo(this.cards.get(item), place && middleOf(place));
    const isFolded = this.folded.has(item);
    moveTo(this.tags.get(item), place && tag && pointAt(this.places, ...(isFolded ? tag.folded : tag.open)));
    this.tags.get(item)?.classList.toggle("folded", isFolded);
    const branch = this.branches.get(item);
    moveTo(branch, place && [0, 0]);
    if (!place || !line || !branch) return;
    const [x, y, bus, spine, lastY, lastX] = line;
    const corners = [pointAt(this.places, x, y), pointAt(this.places, x, bus), pointAt(this.places, spine, bus)];
    corners.push(pointAt(this.places, spine, lastY), pointAt(this.places, lastX, lastY));
    const points = corners.filter((point, index) => String(point) !== String(corners[index - 1]));
    branch.querySelector(".line")?.setAttribute("d", `M${points.join("L")}`);
    for (const head of branch.querySelectorAll(".head")) {
      const [tip, from] = head.matches(".up") ? points : [...points].reverse();
      if (tip && from) head.setAttribute("d", arrowHead(tip, from));
    }
  }

  /** @param {number} item */
  placeOf(item) {
    return this.places[this.data.arrangements[this.arrangement]?.spots[item]?.card ?? -1];
  }

  /** The place of the highest shape; of several, the leftmost. */
  topmost() {
    const places = [...this.cards.keys()].flatMap((item) => this.placeOf(item) ?? []);
    return places.sort((a, b) => a.y - b.y || a.x - b.x)[0];
  }

  /** @param {import("./curves.js").Link[]} links */
  curves(links) {
    return links.flatMap((link) => {
      const [from, to] = link.ends.map((item) => this.placeOf(item));
      return from && to ? [curve(link, from, to)] : [];
    });
  }

  /** The routes hold only while the same items are folded. */
  drawLinks() {
    const isAsRouted = this.folded.size === this.foldedAtFirst.size && [...this.folded].every((item) => this.foldedAtFirst.has(item));
    this.routedLinks.forEach((layer, position) => moveTo(layer, isAsRouted && position === this.arrangement ? [0, 0] : undefined));
    this.looseLinks.replaceChildren(...(isAsRouted ? [] : this.curves(this.data.links.filter((link) => link.isRouted))));

    const own = this.data.links.filter((link) => link.ends.some((item) => item === this.selected));
    const related = new Set(own.flatMap((link) => link.ends));
    const state = this.cards.get(this.selected ?? -1)?.getAttribute("data-state");
    this.selectedLinks.replaceChildren(...this.curves(own));
    this.svg.classList.toggle("has-selection", own.length > 0);
    this.svg.classList.toggle("is-crowded", own.length > FEW_LINKS);
    for (const [item, card] of this.cards) {
      card.classList.toggle("related", related.has(item));
      card.classList.toggle("selected", card.getAttribute("data-state") === state);
    }
  }

  /** @param {Element | null} card An echo stands for its shape. Selecting the same again selects nothing. */
  select(card) {
    const home = card && this.svg.querySelector(`.node[data-state="${card.getAttribute("data-state")}"]`);
    this.selected = home && itemOf(home) !== this.selected ? itemOf(home) : undefined;
    this.drawLinks();
  }

  /**
   * The nearest shape in a direction from the selected one; without that, the highest.
   * @type {(direction: [number, number]) => Element | undefined}
   */
  neighbour([right, down]) {
    const selected = this.placeOf(this.selected ?? -1);
    const [x, y] = selected ? middleOf(selected) : [0, 0];
    const candidates = [...this.cards].flatMap(([item, card]) => {
      const place = card.matches(".node") ? this.placeOf(item) : undefined;
      if (!place) return [];
      const [across, along] = [middleOf(place)[0] - x, middleOf(place)[1] - y];
      const ahead = across * right + along * down;
      if (!selected) return [{ card, distance: place.y + place.x / 1e6 }];
      return ahead > 1 ? [{ card, distance: Math.abs(across) + ROW_WEIGHT * Math.abs(along) }] : [];
    });
    return candidates.sort((a, b) => a.distance - b.distance)[0]?.card;
  }

  /** @param {number} item */
  toggle(item) {
    if (!this.folded.delete(item)) this.folded.add(item);
    this.redraw();
  }

  /** @param {number} item Unfolds all that is above it. */
  uncover(item) {
    for (let above = this.data.parents[item]; typeof above === "number"; above = this.data.parents[above]) this.folded.delete(above);
    this.redraw();
  }

  /** @param {number} item Empty for an echo, and for a way that has none. */
  nameOf(item) {
    return this.cards.get(item)?.getAttribute("data-name") ?? "";
  }

  /** The items that have a name, by that. */
  named() {
    return new Map([...this.cards.keys()].map((item) => /** @type {const} */ ([this.nameOf(item), item])).filter(([name]) => name));
  }

  /** @param {Picture} earlier Takes over its arrangement and selection, and what the user has folded or unfolded. */
  follow(earlier) {
    const items = this.named();
    this.arrangement = earlier.arrangement;
    this.selected = items.get(earlier.nameOf(earlier.selected ?? -1));
    for (const [name, old] of earlier.named()) {
      const item = items.get(name);
      if (item === undefined || !this.tags.has(item) || earlier.folded.has(old) === earlier.foldedAtFirst.has(old)) continue;
      if (earlier.folded.has(old)) this.folded.add(item);
      else this.folded.delete(item);
    }
    this.redraw();
  }
}
