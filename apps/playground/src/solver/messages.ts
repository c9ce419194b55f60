import type { FinishEvent, StartEvent, StepEvent } from "@karush/sqp";
import type { Landscape } from "./landscape.ts";

/** A model in the AMPL language. `file` is its name, with the extension. */
export interface ModSource {
  format: "mod";
  file: string;
  text: string;
  data?: { file: string; bytes: Uint8Array };
}

/** A .nl file, with the .col and .row files that hold its names. */
export interface NlSource {
  format: "nl";
  file: string;
  bytes: Uint8Array;
  columnNames?: Uint8Array;
  rowNames?: Uint8Array;
}

export type Source = ModSource | NlSource;

/** What the page asks of the worker. */
export type Request = { type: "check" | "solve"; source: Source } | { type: "stop" };

/** Why a model could not be read or solved, and where if that is known. Lines and columns count from 1. */
export interface Failure {
  type: "failure";
  message: string;
  file?: string;
  line?: number;
  column?: number;
  sourceLine?: string;
}

/** The answer to `check`, for a model without mistakes. */
export interface Checked {
  type: "checked";
  variables: number;
  constraints: number;
}

/** The answer to `solve`, whatever its status. */
export interface Solved {
  type: "solved";
  finish: FinishEvent;
  reports: { name: string; pro: string; mes: string };
  /** Only for two variables. */
  landscape: Landscape | undefined;
}

/** Each request ends in one of these. */
export type Answer = Checked | Solved | Failure;

/** What comes before the answer to `solve`. */
export type Update = StartEvent | StepEvent;
