// The slider over the values of `--over`. A value can be typed too.

import { recalled, remember } from "./address.js";
import { typedNumber } from "./picker.js";
import { leastBy } from "./plots.js";

/** @param {HTMLElement} sweep */
export function startSweep(sweep) {
  const stops = [...sweep.querySelectorAll(".stop")];
  const values = stops.map((stop) => stop.getAttribute("data-value") ?? "");
  const sizes = stops.map((stop) => Number(stop.getAttribute("data-size") ?? NaN));
  const [slider, field] = sweep.querySelectorAll("input");
  const note = sweep.querySelector("[role=status]");
  if (!slider || !field || !note) return;
  /** @type {(size: number) => number} */
  const nearest = (size) => leastBy(sizes, (own) => Math.abs(own - size) || (own === size ? 0 : Infinity));

  /** @type {(position: number) => string} */
  const show = (position) => {
    stops.forEach((stop, index) => stop.toggleAttribute("hidden", index !== position));
    slider.value = String(position);
    slider.ariaValueText = values[position] ?? "";
    note.textContent = "";
    return values[position] ?? "";
  };
  slider.addEventListener("input", () => {
    field.value = show(Number(slider.value));
    remember("value", field.value);
  });
  field.addEventListener("input", () => {
    const size = typedNumber(field.value);
    const position = values.includes(field.value) ? values.indexOf(field.value) : nearest(size);
    if (Number.isNaN(size) && values[position] !== field.value) return;
    remember("value", show(position));
    if (sizes[position] !== size && values[position] !== field.value) note.textContent = `That was not solved. This is for ${values[position]}.`;
  });
  const wanted = values.indexOf(recalled("value") ?? "");
  field.value = show(wanted >= 0 ? wanted : nearest(Number(sweep.dataset["own"])));
}
