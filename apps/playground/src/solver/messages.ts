import type { FitResult } from "@karush/fit";
import type { SolveEvent } from "@karush/solve";
import type { FitPicture } from "./fit-picture.ts";
import type { Landscape } from "./landscape.ts";

/** The events of either method. */
export type Start = Extract<SolveEvent, { type: "start" | "interior-start" }>;
export type Stepped = Extract<SolveEvent, { type: "step" | "interior-step" }>;
export type Finish = Extract<SolveEvent, { type: "finish" | "interior-finish" }>;
export type Step = Stepped["step"];

/** The event that began the attempt which a result belongs to. */
export const START_OF: Record<Finish["type"], Start["type"]> = { finish: "start", "interior-finish": "interior-start" };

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

/** A JavaScript module that imports from "karush". */
export interface ScriptSource {
  format: "js";
  file: string;
  text: string;
}

export type Source = ModSource | NlSource | ScriptSource;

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

/** The answer to `solve`, whatever its status. A script is answered with the last solve or fit that it began. */
export interface Solved {
  type: "solved";
  finish: Finish;
  reports: { name: string; pro: string; mes: string };
  /** Only for a model file with two variables. */
  landscape: Landscape | undefined;
}

/** The same for a fit. */
export interface Fitted {
  type: "fitted";
  result: Omit<FitResult, "residuals" | "covariance">;
  seconds: number;
  names: string[];
  picture: FitPicture;
}

/** Each request ends in one of these. A script that called no solver has only `ended`. */
export type Answer = Checked | Solved | Fitted | Failure | { type: "ended" };

/** What comes before the answer to `solve`: the solver's events, and the lines that a script prints. */
export type Update = Start | Stepped | { type: "printed"; line: string };

/** What the worker sends. */
export type Message = { update: Update } | { answer: Answer };
