// Tells when a model gets another URI: its file or folder is renamed, or it is saved for the first time.

import * as vscode from "vscode";

import { isModel } from "./documents";

/** A file or a folder has moved. Without `to`, it is gone for good. */
export interface Move {
  from: vscode.Uri;
  to?: vscode.Uri | undefined;
}

export function onMove(listener: (move: Move) => void): vscode.Disposable {
  // VS Code has no event for a first save. It copies the text into the new file, and closes the untitled one.
  const copies = new Map<string, vscode.Uri>();
  const noteCopy = (file: vscode.TextDocument): void => {
    if (file.isUntitled || !isModel(file)) return;
    const untitled = vscode.workspace.textDocuments.filter((other) => other.isUntitled && isModel(other));
    const original = untitled.find((other) => other.getText() === file.getText());
    if (original) copies.set(original.uri.toString(), file.uri);
  };
  return vscode.Disposable.from(
    vscode.workspace.onDidRenameFiles(({ files }) => {
      for (const { oldUri, newUri } of files) listener({ from: oldUri, to: newUri });
    }),
    vscode.workspace.onDidOpenTextDocument(noteCopy),
    vscode.workspace.onDidChangeTextDocument(({ document }) => noteCopy(document)),
    vscode.workspace.onDidCloseTextDocument(({ uri, isUntitled }) => {
      if (!isUntitled) return;
      listener({ from: uri, to: copies.get(uri.toString()) });
      copies.delete(uri.toString());
    }),
  );
}

/** What a move does to one model; `undefined` if it leaves that model alone. */
export function moveOf(model: vscode.Uri, { from, to }: Move): Move | undefined {
  const isAffected = model.scheme === from.scheme && `${model.path}/`.startsWith(`${from.path}/`);
  if (!isAffected) return undefined;
  return { from: model, to: to?.with({ path: to.path + model.path.slice(from.path.length) }) };
}
