// The preview's page: it shows the diagram, and passes clicks on to the extension.

import { byId, Viewer } from "../../../src/report/assets/viewer.js";
import type { FromPage, ToPage } from "../src/protocol";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const extension = acquireVsCodeApi();
const viewer = new Viewer();
const menu = byId("menu");

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  byId("note").textContent = "note" in data ? data.note : "";
  viewer.stage.classList.toggle("stale", "note" in data);
  if ("svg" in data) {
    viewer.stage.replaceChildren(new DOMParser().parseFromString(data.svg, "image/svg+xml").documentElement);
    viewer.refresh();
  }
});

function attribute(event: Event, name: string): string | undefined {
  return (event.target as Element).closest(".node")?.getAttribute(name) ?? undefined;
}

document.addEventListener("click", (event) => {
  const node = attribute(event, "data-state");
  if (node && menu.hidden && !viewer.wasDragged) extension.postMessage({ action: "reveal", node });
  menu.hidden = true;
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") menu.hidden = true;
});

viewer.frame.addEventListener("contextmenu", (event) => {
  event.preventDefault();
  const name = attribute(event, "data-name");
  const onNode = name ? (["assert", "deny", "free", "focus"] as const).map((action) => ({ action, name })) : [];
  const titles = { assert: "Assert", deny: "Deny", free: "Free", focus: "Focus on" };
  menu.replaceChildren(
    ...onNode.map((message) => entry(`${titles[message.action]} ${message.name.replaceAll("`", "")}`, message)),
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
