// The running server, and what it last said of each document.

import * as vscode from "vscode";
import { ExecuteCommandRequest, LanguageClient, State } from "vscode-languageclient/node";

import { SavedChoices } from "./choices";
import { SERVED_SCHEMES } from "./documents";
import { ensureStarts, showFailure } from "./failure";
import { advice, findServer } from "./find";
import { type Move, moveOf } from "./moves";
import type { Choices, Comparison, Diagram, Status } from "./protocol";

const NO_CHOICES: Choices = { scenario: null, trialMarks: [] };

export class Connection {
  readonly statuses = new Map<string, Status>();
  readonly onStatus = new vscode.EventEmitter<void>();
  readonly onDiagram = new vscode.EventEmitter<Diagram>();
  readonly onComparison = new vscode.EventEmitter<Comparison>();
  /** Fires when a server has started, and has been given the saved choices. */
  readonly onStart = new vscode.EventEmitter<void>();
  private readonly choices: SavedChoices;
  private readonly output = vscode.window.createOutputChannel("Constrained Goal Models");
  private client: LanguageClient | undefined;
  private restarting = Promise.resolve();

  constructor(private readonly context: vscode.ExtensionContext) {
    this.choices = new SavedChoices(context.workspaceState);
  }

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

  /** Runs one of the server's commands on a document. The server takes them in order. */
  async order(command: string, uri: vscode.Uri, ...rest: unknown[]): Promise<void> {
    if (!this.isRunning) return;
    await this.client?.sendRequest(ExecuteCommandRequest.type, { command, arguments: [uri.toString(), ...rest] });
  }

  /** Takes the choices of the models that have moved along with them. */
  follow(move: Move): void {
    for (const [uri, choices] of this.choices.all()) {
      const moved = moveOf(vscode.Uri.parse(uri), move);
      if (!moved) continue;
      this.choose(moved.from, NO_CHOICES);
      if (moved.to) this.choose(moved.to, choices);
    }
  }

  private choose(uri: vscode.Uri, choices: Choices): void {
    this.choices.set(uri.toString(), choices);
    void this.order("cgm.setChoices", uri, choices);
  }

  private restore(): void {
    for (const [uri, choices] of this.choices.all()) void this.order("cgm.setChoices", vscode.Uri.parse(uri), choices);
    this.onStart.fire();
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
      this.statuses.set(spelt(status.uri), status);
      this.onStatus.fire();
      // This ticks the first step of the walkthrough.
      if (status.state === "done") void vscode.commands.executeCommand("setContext", "cgm.hasSolved", true);
    });
    client.onNotification("cgm/choices", ({ uri, choices }: { uri: string; choices: Choices }) => this.choices.set(spelt(uri), choices));
    client.onNotification("cgm/diagram", (diagram: Diagram) => this.onDiagram.fire({ ...diagram, uri: spelt(diagram.uri) }));
    client.onNotification("cgm/comparison", (sent: Comparison) => this.onComparison.fire({ ...sent, uri: spelt(sent.uri) }));
    client.onDidChangeState(({ newState }) => {
      this.statuses.clear();
      this.onStatus.fire();
      // The client also starts a server again by itself, after a crash.
      if (newState === State.Running) this.restore();
    });
    this.client = client;
    await client.start();
  }
}
