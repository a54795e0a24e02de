// What the reader has chosen stands in the page's address, so that a reload or a link keeps it.

/** @type {(name: string) => string | null} */
export const recalled = (name) => new URLSearchParams(location.hash.slice(1)).get(name);

/** @type {(name: string, value: string | number | null) => void} Nothing takes the choice out. */
export function remember(name, value) {
  const choices = new URLSearchParams(location.hash.includes("=") ? location.hash.slice(1) : "");
  if (value === null) choices.delete(name);
  else choices.set(name, String(value));
  history.replaceState(null, "", `#${choices}`);
}
