// Which model a command, and the status bar, are about.

import * as vscode from "vscode";

import { isModel } from "./documents";
import { Panel } from "./panel";

/**
 * The model in the active editor. While a panel has the focus no text editor is active: it is then
 * the panel's model, or else the only one in sight.
 */
export function activeModel(): vscode.Uri | undefined {
  const active = vscode.window.activeTextEditor?.document;
  if (active) return isModel(active) ? active.uri : undefined;
  const inSight = new Set(vscode.window.visibleTextEditors.map(({ document }) => document).filter(isModel));
  return Panel.activeModel() ?? (inSight.size === 1 ? [...inSight][0]?.uri : undefined);
}
