// A page beside a document, which follows the document's edits.

import * as path from "node:path";
import * as vscode from "vscode";

import type { Connection } from "./connection";

/** What tells one kind of page from another. */
interface Look {
  /** Of its script and its style sheet too. */
  name: string;
  title: string;
  body: string;
  /** The note while the server works on it. */
  working: string;
}

type Kind = new (context: vscode.ExtensionContext, connection: Connection, uri: vscode.Uri) => Panel;

export abstract class Panel {
  /** Fires when a panel gains or loses the focus. */
  static readonly onFocus = new vscode.EventEmitter<void>();
  private static readonly open = new Set<Panel>();
  protected readonly view: vscode.WebviewPanel;
  protected readonly listeners: vscode.Disposable[];
  /** The version of the document that the page shows. */
  protected version: number | undefined;

  /** Brings a document's panel of one kind into sight. */
  static show(kind: Kind, context: vscode.ExtensionContext, connection: Connection, uri: vscode.Uri): void {
    const existing = [...Panel.open].find((panel) => panel instanceof kind && panel.isFor(uri.toString()));
    const panel = existing ?? new kind(context, connection, uri);
    Panel.open.add(panel);
    panel.view.reveal(undefined, true);
  }

  static isActiveFor(uri: vscode.Uri): boolean {
    return [...Panel.open].some((panel) => panel.isFor(uri.toString()) && panel.view.active);
  }

  protected constructor(
    context: vscode.ExtensionContext,
    protected readonly connection: Connection,
    protected readonly uri: vscode.Uri,
    private readonly look: Look,
  ) {
    const assets = vscode.Uri.joinPath(context.extensionUri, "dist");
    const place = { viewColumn: columnBeside(uri), preserveFocus: true };
    const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [assets] };
    this.view = vscode.window.createWebviewPanel(`cgm.${look.name}`, `${look.title}: ${path.basename(uri.path)}`, place, options);
    this.view.webview.html = page(this.view.webview, assets, look);
    this.listeners = [
      this.view.onDidChangeViewState(() => Panel.onFocus.fire()),
      connection.onStatus.event(() => this.noteIfStale()),
      connection.onNewDocument.event((opened) => this.isFor(opened) && this.watch()),
    ];
    this.view.onDidDispose(() => {
      vscode.Disposable.from(...this.listeners).dispose();
      Panel.open.delete(this);
      if (connection.statuses.has(uri.toString())) void this.subscribe(false);
    });
  }

  /** Tells the server whether to send what the page shows. */
  protected abstract subscribe(isWanted: boolean): Promise<void>;

  protected isFor(uri: string): boolean {
    return uri === this.uri.toString();
  }

  protected async watch(): Promise<void> {
    this.noteIfStale();
    if (this.connection.statuses.has(this.uri.toString())) await this.subscribe(true);
  }

  private noteIfStale(): void {
    const note = (note: string): void => void this.view.webview.postMessage({ note });
    const status = this.connection.statuses.get(this.uri.toString());
    if (!status) note("Waiting for the server and the document");
    else if (status.state !== "solved" && status.state !== "done") note(status.summary);
    else if (status.version !== this.version) note(this.look.working);
  }
}

/** "Beside" alone would cover the model if the focus is to its left, as it is in the walkthrough. */
function columnBeside(uri: vscode.Uri): vscode.ViewColumn {
  const editors = vscode.window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri.toString());
  const active = vscode.window.tabGroups.activeTabGroup.viewColumn;
  const isNext = editors.some(({ viewColumn }) => viewColumn === active + 1);
  return isNext ? active + 2 : vscode.ViewColumn.Beside;
}

function page(webview: vscode.Webview, assets: vscode.Uri, look: Look): string {
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}">
<link rel="stylesheet" href="${asset(`${look.name}.css`)}">
</head>
<body>
${look.body}
<p id="note" role="status"></p>
<script src="${asset(`${look.name}.js`)}"></script>
</body>
</html>`;
}
