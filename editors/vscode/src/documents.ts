// Which documents are models, and which of those the server gets.

import * as vscode from "vscode";

export const SERVED_SCHEMES = ["file", "untitled"];

export function isModel(document: vscode.TextDocument): boolean {
  return document.languageId === "cgm";
}

/** Whether the server is given a model at this place. A version in git has no files around it to import. */
export function isServed(uri: vscode.Uri): boolean {
  return SERVED_SCHEMES.includes(uri.scheme);
}

export function openDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
}
