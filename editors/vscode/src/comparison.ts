// The scenarios of a document side by side.

import { type Look, Panel, type Parts } from "./panel";
import type { Comparison, ToComparisonPage } from "./protocol";

export class ComparisonPanel extends Panel {
  static readonly look: Look = { name: "comparison", title: "Scenarios", body: '<main id="table"></main>', working: "comparing…" };

  constructor(parts: Parts) {
    super(parts, ComparisonPanel.look);
    this.listeners.push(
      // The page says only that it is ready.
      this.view.webview.onDidReceiveMessage(() => this.watch()),
      this.connection.onComparison.event((comparison) => this.fill(comparison)),
    );
  }

  protected subscribe(isWanted: boolean): Promise<void> {
    return this.connection.order("cgm.watchComparison", this.uri, isWanted);
  }

  private fill({ uri, version, html }: Comparison): void {
    if (!this.isFor(uri)) return;
    this.version = version;
    void this.view.webview.postMessage({ html } satisfies ToComparisonPage);
  }
}
