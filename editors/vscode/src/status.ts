// The status bar item: the shown scenario, and the solver's state.

import * as vscode from "vscode";

import type { Connection } from "./connection";
import { isServed, openDocument } from "./documents";
import { activeModel } from "./focus";
import { Panel } from "./panel";
import type { Status } from "./protocol";

export function statusBar(connection: Connection): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("cgm.status", vscode.StatusBarAlignment.Left);
  item.name = "Goal Model";
  const update = (): void => {
    const uri = activeModel();
    if (!uri || !isServed(uri)) return item.hide();
    const status = connection.statuses.get(uri.toString());
    const isCurrent = status !== undefined && status.version === (openDocument(uri) ?? status).version;
    item.text = connection.isRunning ? describe(status, isCurrent) : "$(error) cgm: no server";
    item.tooltip = connection.isRunning ? `${isCurrent ? status.summary : ""}\nChoose a scenario` : "Start the server";
    item.command = connection.isRunning ? "cgm.chooseScenario" : "cgm.restart";
    item.show();
  };
  return vscode.Disposable.from(
    item,
    connection.onStatus.event(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    Panel.onFocus.event(update),
    vscode.workspace.onDidChangeTextDocument(update),
  );
}

function describe(status: Status | undefined, isCurrent: boolean): string {
  const name = plain(status?.scenario ?? "Model") + (status?.trialMarks.length ? " with trial marks" : "");
  if (!status || !isCurrent || status.state === "solving") return `$(sync~spin) ${name}: solving`;
  if (status.state === "invalid") return `$(error) ${name}: has errors`;
  if (status.state === "failed") return `$(warning) ${name}: ${status.summary}`;
  return `$(${status.status === "optimal" ? "check" : "warning"}) ${name}: ${status.status}`;
}

/** Keeps a name from being read as an icon. */
function plain(name: string): string {
  return name.replaceAll("$(", "\\$(");
}

export async function chooseScenario(connection: Connection, uri: vscode.Uri): Promise<void> {
  const names = connection.statuses.get(uri.toString())?.scenarios ?? [];
  const items = [null, ...names].map((name) => ({ label: plain(name ?? "The model, without a scenario"), name }));
  const choice = await vscode.window.showQuickPick(items, { placeHolder: "The scenario to show" });
  if (choice) await connection.order("cgm.showScenario", uri, choice.name);
}
