// The preview's page: it shows the diagram, and passes clicks on to the extension.

import { type Choices, Picker, restyle } from "../../../src/page/assets/picker.js";
import { Picture } from "../../../src/page/assets/picture.js";
import { byId, Viewer } from "../../../src/page/assets/viewer.js";
import type { FromPage, PanelState, ToPage } from "../src/protocol";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void; setState(state: PanelState): void };

const extension = acquireVsCodeApi();
const viewer = new Viewer();
const menu = byId("menu");
/** Where on the front the user last chose a plan. */
let wanted: number[] | undefined;
let stages: string[] = [];

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  if ("state" in data) return extension.setState(data.state);
  byId("note").textContent = "note" in data ? data.note : "";
  for (const id of ["stage", "caption", "picker", "decision"]) byId(id).classList.toggle("stale", "note" in data);
  if ("svg" in data) {
    byId("decision").innerHTML = data.decision ?? "";
    const picture = new Picture(document.adoptNode(new DOMParser().parseFromString(data.svg, "image/svg+xml").documentElement));
    stages = data.stages ?? [];
    offer(data.choices ?? null, picture);
    viewer.show(picture);
  }
});

/** After an edit, the plan that lies most like the chosen one takes its place. */
function offer(choices: Choices | null, picture: Picture): void {
  byId("choices").hidden = !choices;
  if (!choices) return;
  const earlier = wanted;
  const picker = new Picker(byId("picker"), choices, (state, plan) => {
    for (const part of [picture.svg, picture.caption, byId("decision")]) restyle(part, state);
    wanted = plan.shares;
    extension.postMessage({ action: "plan", number: plan.number });
  });
  picker.choose(earlier ? picker.nearest(earlier) : 0);
  // A part of the front comes first, and must not draw the choice away from where it was.
  wanted = earlier;
}

function attribute(event: Event, name: string): string | undefined {
  return (event.target as Element).closest(".node, .echo")?.getAttribute(name) ?? undefined;
}

document.addEventListener("click", (event) => {
  const node = attribute(event, "data-state");
  if (node && menu.hidden && !viewer.gestures.wasDragged) extension.postMessage({ action: "reveal", node });
  menu.hidden = true;
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") menu.hidden = true;
});

viewer.frame.addEventListener("contextmenu", (event) => {
  event.preventDefault();
  const name = attribute(event, "data-name") ?? attribute(event, "data-echo");
  const onNode = name ? (["assert", "deny", "free", "focus"] as const).map((action) => ({ action, name })) : [];
  const titles = { assert: "Assert", deny: "Deny", free: "Free", focus: "Focus on" };
  const isTask = (event.target as Element).closest(".node.task, .echo.task") !== null;
  const inStages = name && isTask ? stages.map((stage) => entry(`Finish in ${stage}`, { action: "stage", name, stage })) : [];
  menu.replaceChildren(
    ...onNode.map((message) => entry(`${titles[message.action]} ${message.name.replaceAll("`", "")}`, message)),
    ...inStages,
    entry("Clear the trial marks", { action: "clear" }),
    entry("Show the whole model", { action: "unfocus" }),
  );
  menu.hidden = false;
  menu.style.left = `${Math.max(0, Math.min(event.clientX, innerWidth - menu.offsetWidth))}px`;
  menu.style.top = `${Math.max(0, Math.min(event.clientY, innerHeight - menu.offsetHeight))}px`;
  menu.querySelector("button")?.focus();
});

function entry(title: string, message: FromPage): HTMLButtonElement {
  const button = Object.assign(document.createElement("button"), { textContent: title, role: "menuitem" });
  button.addEventListener("click", () => extension.postMessage(message));
  return button;
}

extension.postMessage({ action: "ready" });
