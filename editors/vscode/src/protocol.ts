// What the server adds to the protocol. docs/editors.md describes it.

import type { Location } from "vscode-languageclient";

import type { Choices as Plans } from "../../../src/page/assets/picker.js";

export type Mark = "assert" | "deny" | "free";

/** What the user has chosen to see of a model. */
export interface Choices {
  scenario: string | null;
  trialMarks: [string, Mark][];
}

/** Its choices are those that this version of the model has names for. */
export interface Status extends Choices {
  uri: string;
  version: number;
  state: "invalid" | "solving" | "solved" | "done" | "failed";
  status: string | null;
  summary: string;
  scenarios: string[];
}

export interface Diagram {
  uri: string;
  version: number;
  svg: string;
  /** The first part of the report, as HTML. */
  decision?: string;
  /** By the `data-state` of each node in the picture. */
  locations: Record<string, Location | null>;
  /** The plans that the picture can show, if there are several. It is drawn with the first. */
  choices?: Plans | null;
  /** The model's own stages, in each of which a task can be tried. */
  stages?: string[];
}

export interface Comparison {
  uri: string;
  version: number;
  /** A table of the scenarios, and paragraphs. */
  html: string;
}

/** What VS Code keeps of a panel through a reload. */
export interface PanelState {
  uri: string;
  focus: string | null;
}

/** From the extension to any page. A note says why the page is out of date. */
export type ToPanel = { note: string } | { state: PanelState };

export type ToPage = Pick<Diagram, "svg" | "decision" | "choices" | "stages"> | ToPanel;

export type ToComparisonPage = Pick<Comparison, "html"> | ToPanel;

/** From the preview's page to the extension. */
export type FromPage =
  | { action: "ready" | "clear" | "unfocus" }
  | { action: "reveal"; node: string }
  | { action: "plan"; number: number }
  | { action: "stage"; name: string; stage: string }
  | { action: Mark | "focus"; name: string };
