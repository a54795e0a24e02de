// The shown scenario and the trial marks of each model. The workspace keeps them through restarts and reloads.

import type * as vscode from "vscode";

import type { Choices } from "./protocol";

const KEY = "choices";

export class SavedChoices {
  private readonly byUri: Map<string, Choices>;

  constructor(private readonly storage: vscode.Memento) {
    this.byUri = new Map(storage.get<[string, Choices][]>(KEY, []));
  }

  all(): [uri: string, choices: Choices][] {
    return [...this.byUri];
  }

  set(uri: string, choices: Choices): void {
    if (choices.scenario === null && choices.trialMarks.length === 0) this.byUri.delete(uri);
    else this.byUri.set(uri, choices);
    void this.storage.update(KEY, this.all());
  }
}
