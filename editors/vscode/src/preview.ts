// The diagram beside a document. It follows the document's edits and its shown scenario.

import * as path from "node:path";
import * as vscode from "vscode";

import viewer from "../../../src/report/assets/viewer.html";
import type { Connection } from "./connection";
import type { Diagram, FromPage, ToPage } from "./protocol";

export class Preview {
  /** Fires when a preview gains or loses the focus. */
  static readonly onFocus = new vscode.EventEmitter<void>();
  private static readonly open = new Map<string, Preview>();
  private readonly panel: vscode.WebviewPanel;
  private diagram: Diagram | undefined;
  private focus: string | null = null;

  static show(context: vscode.ExtensionContext, connection: Connection, uri: vscode.Uri): void {
    const preview = Preview.open.get(uri.toString()) ?? new Preview(context, connection, uri);
    Preview.open.set(uri.toString(), preview);
    preview.panel.reveal(undefined, true);
  }

  static isActiveFor(uri: vscode.Uri): boolean {
    return Preview.open.get(uri.toString())?.panel.active ?? false;
  }

  private constructor(
    context: vscode.ExtensionContext,
    private readonly connection: Connection,
    private readonly uri: vscode.Uri,
  ) {
    const assets = vscode.Uri.joinPath(context.extensionUri, "dist");
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [assets] };
    this.panel = vscode.window.createWebviewPanel("cgm.preview", `Diagram: ${path.basename(uri.path)}`, place, options);
    this.panel.webview.html = page(this.panel.webview, assets);
    const listeners = vscode.Disposable.from(
      this.panel.webview.onDidReceiveMessage((message: FromPage) => this.act(message)),
      this.panel.onDidChangeViewState(() => Preview.onFocus.fire()),
      connection.onDiagram.event((diagram) => this.draw(diagram)),
      connection.onStatus.event(() => this.noteIfStale()),
      connection.onNewDocument.event((opened) => opened === uri.toString() && this.watch()),
    );
    this.panel.onDidDispose(() => {
      listeners.dispose();
      Preview.open.delete(uri.toString());
      if (connection.statuses.has(uri.toString())) void connection.order("cgm.watchDiagram", uri, null);
    });
  }

  private post(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }

  private async watch(): Promise<void> {
    this.noteIfStale();
    if (!this.connection.statuses.has(this.uri.toString())) return;
    await this.connection.order("cgm.watchDiagram", this.uri, { focus: this.focus });
  }

  private draw(diagram: Diagram): void {
    if (diagram.uri !== this.uri.toString()) return;
    this.diagram = diagram;
    this.post({ svg: diagram.svg, choices: diagram.choices ?? null });
  }

  private noteIfStale(): void {
    const status = this.connection.statuses.get(this.uri.toString());
    if (!status) this.post({ note: "Waiting for the server and the document" });
    else if (status.state !== "solved" && status.state !== "done") this.post({ note: status.summary });
    else if (status.version !== this.diagram?.version) this.post({ note: "drawing…" });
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

function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}">
<link rel="stylesheet" href="${asset("style.css")}">
</head>
<body>
<details id="choices" open hidden><summary>Plans</summary><div id="picker" class="picker"></div></details>
${viewer}
<p id="note" role="status"></p>
<div id="menu" role="menu" hidden></div>
<script src="${asset("preview.js")}"></script>
</body>
</html>`;
}
