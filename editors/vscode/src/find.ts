// Finds the server: the setting, else the bundled one, else the one on PATH.

import { accessSync, chmodSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const EXTENSION = process.platform === "win32" ? ".exe" : "";
const PROGRAM = `cgm-lsp${EXTENSION}`;
const RELEASED_PLATFORMS = ["linux-x64", "linux-arm64", "darwin-arm64", "win32-x64"];

/** The server's path. The error says what to do. */
export function findServer(context: vscode.ExtensionContext): string {
  const chosen = chosenPath();
  if (chosen) {
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
    const expanded = chosen.replace(/^~(?=[/\\])/, () => homedir());
    const file = path.resolve(folder && vscode.workspace.isTrusted ? folder : homedir(), expanded);
    const places = [file, ...(path.basename(chosen) === chosen ? onPath(chosen) : [])];
    const found = places.flatMap((place) => [place, place + EXTENSION]).find(isProgram);
    if (found) return found;
    throw new Error(`The setting cgm.server.path names ${file}, which is not a program. Correct it, or clear it.`);
  }
  const bundled = bundledPath(context);
  try {
    // Some ways of installing an extension lose this permission.
    if (!isProgram(bundled)) chmodSync(bundled, 0o755);
  } catch {
    // This package has no server of its own.
  }
  const found = [bundled, ...onPath(PROGRAM)].find(isProgram);
  if (found) return found;
  throw new Error(`The server cgm-lsp was not found, so models are not solved. ${advice(context)}`);
}

/** What to do when there is no server that works. */
export function advice(context: vscode.ExtensionContext): string {
  const platform = `${process.platform}-${process.arch}`;
  if (chosenPath()) return "Clear the setting cgm.server.path, or locate another cgm-lsp.";
  if (isProgram(bundledPath(context))) return "Install the extension again, or locate a cgm-lsp that was built for this system.";
  if (!RELEASED_PLATFORMS.includes(platform)) return `No release has one for ${platform}: build cgm-lsp from its source, and locate it.`;
  return `Install the extension from the file that ends in ${platform}.vsix, which has a server in it, or locate a cgm-lsp.`;
}

function bundledPath(context: vscode.ExtensionContext): string {
  return context.asAbsolutePath(path.join("server", PROGRAM));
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
