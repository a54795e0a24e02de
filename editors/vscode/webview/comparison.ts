// The comparison's page. The server has escaped all of the user's text.

import { byId } from "../../../src/report/assets/viewer.js";
import type { ToComparisonPage } from "../src/protocol";

declare function acquireVsCodeApi(): { postMessage(message: "ready"): void };

window.addEventListener("message", ({ data }: MessageEvent<ToComparisonPage>) => {
  byId("note").textContent = "note" in data ? data.note : "";
  byId("table").classList.toggle("stale", "note" in data);
  if ("html" in data) byId("table").innerHTML = data.html;
});

acquireVsCodeApi().postMessage("ready");
