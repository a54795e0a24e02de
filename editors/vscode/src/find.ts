// Finds the server: the setting, else the bundled one, else the one on PATH.

import { accessSync, chmodSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const PROGRAM = process.platform === "win32" ? "cgm-lsp.exe" : "cgm-lsp";

/** The server's path. The error says what to do. */
export function findServer(context: vscode.ExtensionContext): string {
  const chosen = chosenPath();
  if (chosen) {
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
    const expanded = chosen.replace(/^~(?=[/\\])/, () => homedir());
    const file = path.resolve(folder && vscode.workspace.isTrusted ? folder : homedir(), expanded);
    const found = [file, ...(path.basename(chosen) === chosen ? onPath(chosen) : [])].find(isProgram);
    if (found) return found;
    throw new Error(`The setting cgm.server.path names ${file}, which is not a program. Correct it, or clear it.`);
  }
  const bundled = context.asAbsolutePath(path.join("server", PROGRAM));
  try {
    // Some ways of installing an extension lose this permission.
    if (!isProgram(bundled)) chmodSync(bundled, 0o755);
  } catch {
    // This package has no server of its own.
  }
  const found = [bundled, ...onPath(PROGRAM)].find(isProgram);
  if (found) return found;
  throw new Error(
    "cgm-lsp was not found. Run `cargo install --locked --path .` in cgm's source and restart the server, " +
      "or give its path in the setting cgm.server.path.",
  );
}

function chosenPath(): string | undefined {
  const settings = vscode.workspace.getConfiguration("cgm");
  return vscode.workspace.isTrusted ? settings.get("server.path") : settings.inspect<string>("server.path")?.globalValue;
}

/** A relative entry of PATH would let a workspace supply the program. */
function onPath(name: string): string[] {
  const folders = (process.env["PATH"] ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, name));
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
