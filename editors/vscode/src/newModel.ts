// The command New Model: a copy of one of the recipes, with its tables.

import { homedir } from "node:os";
import { posix } from "node:path";
import * as vscode from "vscode";

import templates from "./templates.json";

/** A file of a template, and the place for its copy. */
interface Copy {
  from: vscode.Uri;
  to: vscode.Uri;
}

export async function newModel(context: vscode.ExtensionContext): Promise<void> {
  // Were the walkthrough to lose its place, its next steps would be out of sight.
  const isInText = vscode.window.tabGroups.activeTabGroup.activeTab?.input instanceof vscode.TabInputText;
  const isEmpty = vscode.window.tabGroups.activeTabGroup.tabs.length === 0;
  const viewColumn = isInText || isEmpty ? vscode.ViewColumn.Active : vscode.ViewColumn.Beside;

  const template = await vscode.window.showQuickPick(templates, { placeHolder: "The model to start from", matchOnDetail: true });
  const [main, ...others] = template?.files.map((file) => vscode.Uri.joinPath(context.extensionUri, "dist/examples", file)) ?? [];
  if (!main) return;
  const model = await askWhere(nameOf(main));
  if (!model) return;

  const beside = others.map((from): Copy => ({ from, to: vscode.Uri.joinPath(model, "..", nameOf(from)) }));
  for (const { to } of beside) {
    if (nameOf(to).toLowerCase() === nameOf(model).toLowerCase() || (await exists(to))) {
      void vscode.window.showErrorMessage(`Nothing was saved: this model needs a file ${nameOf(to)}, and that name is taken. Choose another folder.`);
      return;
    }
  }
  for (const { from, to } of [...beside, { from: main, to: model }]) {
    await vscode.workspace.fs.writeFile(to, await vscode.workspace.fs.readFile(from));
  }
  await vscode.window.showTextDocument(model, { viewColumn, preview: false });
}

/** The dialog asks before a file is replaced. It has not asked about a name that gets its `.cgm` here. */
async function askWhere(name: string): Promise<vscode.Uri | undefined> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(homedir());
  const chosen = await vscode.window.showSaveDialog({
    title: "Save the New Model",
    defaultUri: vscode.Uri.joinPath(folder, name),
    filters: { "Goal Model": ["cgm"] },
  });
  if (!chosen || chosen.path.toLowerCase().endsWith(".cgm")) return chosen;
  const completed = chosen.with({ path: `${chosen.path}.cgm` });
  return (await exists(completed)) ? askWhere(nameOf(completed)) : completed;
}

function nameOf(file: vscode.Uri): string {
  return posix.basename(file.path);
}

function exists(file: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(file).then(() => true, () => false);
}
