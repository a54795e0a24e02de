// The comparison's page. The server has escaped all of the user's text.

import { byId } from "../../../src/page/assets/viewer.js";
import type { PanelState, ToComparisonPage } from "../src/protocol";

declare function acquireVsCodeApi(): { postMessage(message: "ready"): void; setState(state: PanelState): void };

const extension = acquireVsCodeApi();

window.addEventListener("message", ({ data }: MessageEvent<ToComparisonPage>) => {
  if ("state" in data) return extension.setState(data.state);
  byId("note").textContent = "note" in data ? data.note : "";
  byId("table").classList.toggle("stale", "note" in data);
  if ("html" in data) byId("table").innerHTML = data.html;
});

extension.postMessage("ready");
