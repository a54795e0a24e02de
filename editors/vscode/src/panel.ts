// A page beside a document, which follows the document's edits.

import * as path from "node:path";
import * as vscode from "vscode";

import type { Connection } from "./connection";
import { type Move, moveOf } from "./moves";
import type { PanelState, ToPanel } from "./protocol";

/** What tells one kind of page from another. */
export interface Look {
  /** Of its script and its style sheet too. */
  name: string;
  title: string;
  body: string;
  /** The note while the server works on it. */
  working: string;
}

/** What a panel is made from. */
export interface Parts {
  context: vscode.ExtensionContext;
  connection: Connection;
  view: vscode.WebviewPanel;
  state: PanelState;
}

interface Kind {
  new (parts: Parts): Panel;
  look: Look;
}

export abstract class Panel {
  /** Fires when a panel gains or loses the focus. */
  static readonly onFocus = new vscode.EventEmitter<void>();
  private static readonly open = new Set<Panel>();
  protected readonly connection: Connection;
  protected readonly view: vscode.WebviewPanel;
  protected readonly listeners: vscode.Disposable[];
  protected uri: vscode.Uri;
  /** The element that the page is narrowed to. */
  protected focus: string | null;
  /** The version of the document that the page shows. */
  protected version: number | undefined;

  /** Brings a document's panel of one kind into sight. */
  static show(kind: Kind, context: vscode.ExtensionContext, connection: Connection, uri: vscode.Uri): void {
    const existing = [...Panel.open].find((panel) => panel instanceof kind && panel.isFor(uri.toString()));
    if (existing) return existing.view.reveal(undefined, true);
    const place = { viewColumn: columnBeside(uri), preserveFocus: true };
    const view = vscode.window.createWebviewPanel(`cgm.${kind.look.name}`, kind.look.title, place, { retainContextWhenHidden: true });
    new kind({ context, connection, view, state: { uri: uri.toString(), focus: null } });
  }

  /** Brings the panels of one kind back after a reload. */
  static revive(kind: Kind, context: vscode.ExtensionContext, connection: Connection): vscode.Disposable {
    return vscode.window.registerWebviewPanelSerializer(`cgm.${kind.look.name}`, {
      deserializeWebviewPanel(view, state: PanelState | undefined) {
        if (state) new kind({ context, connection, view, state });
        else view.dispose();
        return Promise.resolve();
      },
    });
  }

  /** The model of the panel that has the focus. */
  static activeModel(): vscode.Uri | undefined {
    return [...Panel.open].find((panel) => panel.view.active)?.uri;
  }

  /** Has the panels of the models that have moved go with them. */
  static follow(move: Move): void {
    for (const panel of [...Panel.open]) {
      const moved = moveOf(panel.uri, move);
      if (moved?.to) panel.turnTo(moved.to);
      else if (moved) panel.view.dispose();
    }
  }

  protected constructor(
    { context, connection, view, state }: Parts,
    private readonly look: Look,
  ) {
    this.connection = connection;
    this.view = view;
    this.uri = vscode.Uri.parse(state.uri);
    this.focus = state.focus;
    Panel.open.add(this);
    const assets = vscode.Uri.joinPath(context.extensionUri, "dist");
    view.title = this.title();
    view.webview.options = { enableScripts: true, localResourceRoots: [assets] };
    view.webview.html = page(view.webview, assets, look);
    this.listeners = [
      view.onDidChangeViewState(() => Panel.onFocus.fire()),
      connection.onStatus.event(() => this.noteIfStale()),
      connection.onStart.event(() => this.watch()),
    ];
    view.onDidDispose(() => {
      vscode.Disposable.from(...this.listeners).dispose();
      Panel.open.delete(this);
      void this.subscribe(false);
    });
  }

  /** Tells the server whether to send what the page shows. It does so whether or not the model is open. */
  protected abstract subscribe(isWanted: boolean): Promise<void>;

  protected isFor(uri: string): boolean {
    return uri === this.uri.toString();
  }

  protected watch(): Promise<void> {
    this.tell({ state: { uri: this.uri.toString(), focus: this.focus } });
    this.noteIfStale();
    return this.subscribe(true);
  }

  private turnTo(uri: vscode.Uri): void {
    void this.subscribe(false);
    this.uri = uri;
    this.version = undefined;
    this.view.title = this.title();
    void this.watch();
  }

  private title(): string {
    return `${this.look.title}: ${path.basename(this.uri.path)}`;
  }

  private tell(message: ToPanel): void {
    void this.view.webview.postMessage(message);
  }

  private noteIfStale(): void {
    const status = this.connection.statuses.get(this.uri.toString());
    if (!status) this.tell({ note: "Waiting for the server" });
    else if (status.state !== "solved" && status.state !== "done") this.tell({ note: status.summary });
    else if (status.version !== this.version) this.tell({ note: this.look.working });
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
