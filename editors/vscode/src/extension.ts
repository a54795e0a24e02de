import * as vscode from "vscode";

import { ComparisonPanel } from "./comparison";
import { Connection } from "./connection";
import { isServed } from "./documents";
import { activeModel } from "./focus";
import { onMove } from "./moves";
import { newModel } from "./newModel";
import { Panel } from "./panel";
import { Preview } from "./preview";
import { chooseScenario, statusBar } from "./status";

let running: Connection | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const connection = (running = new Connection(context));
  const onModel = (command: string, act: (uri: vscode.Uri) => unknown): vscode.Disposable =>
    vscode.commands.registerCommand(command, (clicked: unknown) => {
      const uri = clicked instanceof vscode.Uri ? clicked : activeModel();
      if (!uri) return offerNewModel();
      if (!isServed(uri)) return vscode.window.showInformationMessage("This version of the model is not solved. Open its file.");
      return act(uri);
    });
  context.subscriptions.push(
    statusBar(connection),
    onModel("cgm.preview", (uri) => Panel.show(Preview, context, connection, uri)),
    onModel("cgm.compare", (uri) => Panel.show(ComparisonPanel, context, connection, uri)),
    onModel("cgm.chooseScenario", (uri) => chooseScenario(connection, uri)),
    onModel("cgm.clearMarks", (uri) => connection.order("cgm.clearTrialMarks", uri)),
    onModel("cgm.saveMarks", (uri) => connection.order("cgm.saveTrialMarks", uri)),
    vscode.commands.registerCommand("cgm.newModel", () => newModel(context)),
    vscode.commands.registerCommand("cgm.restart", () => connection.restart()),
    Panel.revive(Preview, context, connection),
    Panel.revive(ComparisonPanel, context, connection),
    onMove((move) => {
      connection.follow(move);
      Panel.follow(move);
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => {
      // If a panel shows the model, the server goes on with its file, and sends a new status.
      if (connection.statuses.delete(uri.toString())) connection.onStatus.fire();
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => connection.restart()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("cgm.server.path")) void connection.restart();
    }),
  );
  await connection.restart();
}

async function offerNewModel(): Promise<void> {
  if (await vscode.window.showInformationMessage("Open a .cgm file first.", "New Model")) await vscode.commands.executeCommand("cgm.newModel");
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
