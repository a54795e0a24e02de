// A server that is missing or cannot start: why, and the ways out.

import { type ExecFileException, execFile } from "node:child_process";
import { existsSync } from "node:fs";
import * as vscode from "vscode";

/** A first start can be slow while a virus scanner reads the program, so running out of this is no failure. */
const PATIENCE_MS = 10_000;
/** Windows' exit code for a program that lacks a DLL. */
const MISSING_DLL = 0xc0000135;
const CANNOT_RUN = "this system cannot run it";

/** Tries the server once, since the language client would try five times and never say what went wrong. */
export async function ensureStarts(program: string, advice: string): Promise<void> {
  const reason = await whyNotStarting(program).catch(() => CANNOT_RUN);
  if (reason) throw new Error(`The server ${program} cannot start: ${reason}. ${advice}`);
}

function whyNotStarting(program: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    const options = { cwd: serverFolder(), timeout: PATIENCE_MS, windowsHide: true };
    const child = execFile(program, ["--version"], options, (error, stdout, stderr) => resolve(reasonOf(error, stdout, stderr)));
    // A wrapper script may drop the argument, and start a server that waits for its input to end.
    child.stdin?.end();
  });
}

/** Where the language client starts the server. */
function serverFolder(): string | undefined {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  return folder?.scheme === "file" && existsSync(folder.fsPath) ? folder.fsPath : undefined;
}

function reasonOf(error: ExecFileException | null, stdout: string, stderr: string): string | undefined {
  if (!error) return stdout.startsWith("cgm ") ? "it is the command cgm, not cgm-lsp" : undefined;
  if (error.killed) return undefined;
  if (typeof error.code === "string") return CANNOT_RUN;
  if (error.code === MISSING_DLL) return "a DLL that belongs beside it is missing";
  return firstLine(stderr) || `it ended with ${error.signal ?? `exit code ${error.code}`}`;
}

/** Without brackets, which a notification would take for a link. */
function firstLine(text: string): string {
  return (text.trim().split("\n")[0] ?? "").replace(/[[\]]/g, "").replace(/[.\s]+$/, "");
}

export async function showFailure(error: unknown): Promise<void> {
  const waysOut: Record<string, () => Thenable<unknown>> = {
    "Locate Server": locateServer,
    "Open Settings": () => vscode.commands.executeCommand("workbench.action.openSettings", "cgm.server.path"),
    "Try Again": () => vscode.commands.executeCommand("cgm.restart"),
  };
  const message = error instanceof Error ? error.message : String(error);
  const choice = await vscode.window.showErrorMessage(message, ...Object.keys(waysOut));
  if (choice) await waysOut[choice]?.();
}

/** Changes the setting where it is in force. The change restarts the server. */
async function locateServer(): Promise<void> {
  const [file] = (await vscode.window.showOpenDialog({ title: "Locate cgm-lsp", openLabel: "Use This Server" })) ?? [];
  if (!file) return;
  const settings = vscode.workspace.getConfiguration("cgm");
  if (settings.get("server.path") === file.fsPath) return vscode.commands.executeCommand("cgm.restart");
  const isOfWorkspace = vscode.workspace.isTrusted && settings.inspect("server.path")?.workspaceValue !== undefined;
  await settings.update("server.path", file.fsPath, isOfWorkspace ? vscode.ConfigurationTarget.Workspace : vscode.ConfigurationTarget.Global);
}
