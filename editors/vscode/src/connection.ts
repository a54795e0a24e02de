// The running server, and what it last said of each document.

import * as vscode from "vscode";
import { LanguageClient, State } from "vscode-languageclient/node";

import { ensureStarts, showFailure } from "./failure";
import { advice, findServer } from "./find";
import type { Comparison, Diagram, Status } from "./protocol";

const SERVED_SCHEMES = ["file", "untitled"];

/** Whether the server is given a model at this place. A version in git has no files around it to import. */
export function isServed(uri: vscode.Uri): boolean {
  return SERVED_SCHEMES.includes(uri.scheme);
}

export class Connection {
  readonly statuses = new Map<string, Status>();
  readonly onStatus = new vscode.EventEmitter<void>();
  readonly onDiagram = new vscode.EventEmitter<Diagram>();
  readonly onComparison = new vscode.EventEmitter<Comparison>();
  readonly onNewDocument = new vscode.EventEmitter<string>();
  private readonly output = vscode.window.createOutputChannel("Constrained Goal Models");
  private client: LanguageClient | undefined;
  private restarting = Promise.resolve();

  constructor(private readonly context: vscode.ExtensionContext) {}

  get isRunning(): boolean {
    return this.client?.state === State.Running;
  }

  /** Restarts follow one another, so that there is never a second server. */
  restart(): Promise<void> {
    this.restarting = this.restarting.then(async () => {
      await this.stop();
      await this.start().catch((error: unknown) => void showFailure(error));
      this.onStatus.fire();
    });
    return this.restarting;
  }

  async stop(): Promise<void> {
    await this.client?.dispose().catch(() => undefined);
    this.client = undefined;
  }

  /** Runs one of the server's commands on a document. */
  async order(command: string, uri: vscode.Uri, ...rest: unknown[]): Promise<void> {
    if (this.isRunning) await vscode.commands.executeCommand(command, uri.toString(), ...rest);
  }

  private async start(): Promise<void> {
    const command = findServer(this.context);
    await ensureStarts(command, advice(this.context));
    const client = new LanguageClient("cgm", "Constrained Goal Models", { command }, {
      documentSelector: SERVED_SCHEMES.map((scheme) => ({ language: "cgm", scheme })),
      initializationOptions: vscode.workspace.getConfiguration("cgm"),
      synchronize: { configurationSection: "cgm" },
      outputChannel: this.output,
    });
    // The server may spell a URI in another way than the editor does.
    const spelt = (uri: string): string => vscode.Uri.parse(uri).toString();
    client.onNotification("cgm/status", (status: Status) => {
      const isNew = !this.statuses.has(spelt(status.uri));
      this.statuses.set(spelt(status.uri), status);
      this.onStatus.fire();
      // This ticks the first step of the walkthrough.
      if (status.state === "done") void vscode.commands.executeCommand("setContext", "cgm.hasSolved", true);
      if (isNew) this.onNewDocument.fire(spelt(status.uri));
    });
    client.onNotification("cgm/diagram", (diagram: Diagram) => this.onDiagram.fire({ ...diagram, uri: spelt(diagram.uri) }));
    client.onNotification("cgm/comparison", (sent: Comparison) => this.onComparison.fire({ ...sent, uri: spelt(sent.uri) }));
    client.onDidChangeState(() => {
      this.statuses.clear();
      this.onStatus.fire();
    });
    this.client = client;
    await client.start();
  }
}
