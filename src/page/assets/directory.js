// Looks up any element, drawn or not, with all the goals that it serves. page/directory.rs makes its data.

import { make } from "./picker.js";
import { searchable } from "./viewer.js";

/** @typedef {{ node: number, name: string, title?: string, serves?: number[] }} Listing */

const MOST_LISTINGS = 6;
const MOST_GOALS = 40;

export class Directory {
  /** @type {Set<number> | undefined} The elements of the plan that is shown, if there is one. */
  satisfied;

  /**
   * @param {Listing[]} listings
   * @param {Element} place Where it says what it has found.
   */
  constructor(listings, place) {
    this.listings = new Map(listings.map((listing) => [listing.node, listing]));
    this.place = place;
  }

  /** @type {(wanted: string) => number[]} The elements whose name or title has a text, a whole name first. */
  find(wanted) {
    const matches = [...this.listings.values()].filter(({ name, title }) => searchable(`${name}: ${title ?? ""}`).includes(wanted));
    /** @type {(listing: Listing) => number} */
    const rank = ({ name }) => Number(searchable(name) !== wanted);
    return matches.sort((a, b) => rank(a) - rank(b)).map(({ node }) => node);
  }

  /** @type {(nodes: number[], isDrawn: (node: number) => boolean) => void} */
  tell(nodes, isDrawn) {
    const lines = nodes.slice(0, MOST_LISTINGS).flatMap((node) => this.listings.get(node) ?? []).map((listing) => {
      const state = this.satisfied && (this.satisfied.has(listing.node) ? "In the plan." : "Not in the plan.");
      const facts = [state, isDrawn(listing.node) ? "" : "Not drawn."].filter(Boolean).join(" ");
      return make("li", "", make("bdi", "bold", listing.name), " ", make("bdi", "", listing.title ?? ""), ` · ${facts} `, ...this.served(listing));
    });
    this.place.replaceChildren(...lines);
  }

  /** @type {(listing: Listing) => (Node | string)[]} The nearest goals come first. */
  served({ serves }) {
    const above = new Set(serves);
    for (const goal of above) for (const next of this.listings.get(goal)?.serves ?? []) above.add(next);
    const goals = [...above].slice(0, MOST_GOALS).flatMap((goal) => this.listings.get(goal) ?? []);
    const names = goals.flatMap(({ name, title }, index) => [index ? "; " : "Serves ", make("bdi", "", title ? `${title} (${name})` : name)]);
    return above.size > MOST_GOALS ? [...names, `; and ${above.size - MOST_GOALS} more`] : names;
  }
}
