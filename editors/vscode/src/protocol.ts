// What the server adds to the protocol. docs/editors.md describes it.

import type { Location } from "vscode-languageclient";

import type { Choices } from "../../../src/report/assets/picker.js";

export type Mark = "assert" | "deny" | "free";

export interface Status {
  uri: string;
  version: number;
  state: "invalid" | "solving" | "solved" | "done" | "failed";
  status: string | null;
  summary: string;
  scenario: string | null;
  scenarios: string[];
  trialMarks: [string, Mark][];
}

export interface Diagram {
  uri: string;
  version: number;
  svg: string;
  /** By the `data-state` of each node in the picture. */
  locations: Record<string, Location | null>;
  /** The plans that the picture can show, if there are several. It is drawn with the first. */
  choices?: Choices | null;
}

export interface Comparison {
  uri: string;
  version: number;
  /** A table of the scenarios, and paragraphs. */
  html: string;
}

/** From the extension to the preview's page. A note says why the picture is out of date. */
export type ToPage = Pick<Diagram, "svg" | "choices"> | { note: string };

/** Likewise to the comparison's page. */
export type ToComparisonPage = Pick<Comparison, "html"> | { note: string };

/** From the preview's page to the extension. */
export type FromPage =
  | { action: "ready" | "clear" | "unfocus" }
  | { action: "reveal"; node: string }
  | { action: Mark | "focus"; name: string };
