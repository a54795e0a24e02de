// The diagram beside a document. It follows the shown scenario.

import * as vscode from "vscode";

import viewer from "../../../src/page/assets/viewer.html";
import { type Look, Panel, type Parts } from "./panel";
import type { Diagram, FromPage, ToPage } from "./protocol";

const BODY = `<details id="brief" open><summary>Decision</summary><div id="decision"></div></details>
<details id="choices" open hidden><summary>Plans</summary><div id="picker" class="picker"></div></details>
${viewer}
<div id="menu" role="menu" hidden></div>`;

export class Preview extends Panel {
  static readonly look: Look = { name: "preview", title: "Diagram", body: BODY, working: "drawing…" };
  private diagram: Diagram | undefined;

  constructor(parts: Parts) {
    super(parts, Preview.look);
    this.listeners.push(
      this.view.webview.onDidReceiveMessage((message: FromPage) => this.act(message)),
      this.connection.onDiagram.event((diagram) => this.draw(diagram)),
    );
  }

  protected subscribe(isWanted: boolean): Promise<void> {
    return this.connection.order("cgm.watchDiagram", this.uri, isWanted ? { focus: this.focus } : null);
  }

  private draw(diagram: Diagram): void {
    if (!this.isFor(diagram.uri)) return;
    this.diagram = diagram;
    this.version = diagram.version;
    const { svg, decision = "", choices = null, stages = [] } = diagram;
    void this.view.webview.postMessage({ svg, decision, choices, stages } satisfies ToPage);
  }

  private async act(message: FromPage): Promise<void> {
    switch (message.action) {
      case "ready":
        return this.watch();
      case "focus":
      case "unfocus":
        this.focus = message.action === "focus" ? message.name : null;
        return this.watch();
      case "reveal":
        return this.reveal(message.node);
      case "plan":
        return this.connection.order("cgm.showPlan", this.uri, message.number);
      case "stage":
        return this.connection.order("cgm.tryStage", this.uri, message.name, message.stage);
      case "clear":
        return this.connection.order("cgm.clearTrialMarks", this.uri);
      default:
        return this.connection.order("cgm.tryMark", this.uri, message.name, message.action);
    }
  }

  private async reveal(node: string): Promise<void> {
    const location = this.diagram?.locations[node];
    if (!location) return;
    const { start, end } = location.range;
    const selection = new vscode.Range(start.line, start.character, end.line, end.character);
    const editor = vscode.window.visibleTextEditors.find(({ document }) => document.languageId === "cgm");
    await vscode.window.showTextDocument(vscode.Uri.parse(location.uri), { selection, viewColumn: editor?.viewColumn ?? 1 });
  }
}
