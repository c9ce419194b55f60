import type { Settings } from "./options.ts";
import type { Result, Step } from "./result.ts";

/** What `onIteration` gets: the step, and the point that it reached. */
export interface Progress extends Step {
  x: number[];
}

/** A constraint. Events number the rows in this order: equalities, inequalities, constraints, A. */
export interface RowDescription {
  /** The caller's name, or one such as `inequalities[2]`. */
  name: string;
  group: "equalities" | "inequalities" | "constraints" | "A";
  /** The position in its group. */
  index: number;
  lower: number;
  upper: number;
  linear: boolean;
}

/** Sent once, first. */
export interface StartEvent {
  type: "start";
  name: string | undefined;
  objectiveName: string;
  maximize: boolean;
  /** The start is as the caller gave it. A variable without a name has one such as `x[0]`. */
  variables: { name: string; start: number; lower: number; upper: number }[];
  rows: RowDescription[];
  settings: Settings;
}

/** The inner quantities of one step, at the point where it began. Multipliers and weights are for s = 1. */
export interface StepDetails {
  /** f and Ψ at the end of phase −1, and at this point; ψ at this point. */
  startF: number;
  startPenalty: number;
  f: number;
  penalty: number;
  infeasibility: number;
  scaledX: number[];
  /** ‖∇f‖₂. */
  gradientNorm: number;
  /** The rows whose gradients were in the subproblem. */
  workingSet: { row: number; value: number; gradientNorm: number }[];
  /** The names of the rows and bounds first held as equalities, with their multipliers before any release. */
  held: { name: string; multiplier: number }[];
  /** The names of those that were released. */
  released: string[];
  /** The rows and bounds that hold the direction, in the order of the QR factor, with its diagonal. */
  active: { name: string; diagonal: number; multiplier: number }[];
  direction: number[];
  /** One for each row. */
  weights: number[];
  /** ETA, the progress that allows the weights to fall. */
  requiredProgress: number;
  /** Φ on entering the line search. */
  merit: number;
  /** Each point of the line search. `merit` is NaN outside a function's domain. */
  trials: { stepSize: number; merit: number; infeasibility: number; corrected: boolean }[];
  /** The rows that the search ran into. */
  hit: number[];
  /** Only when n ≤ 50 and m ≤ 100: ∇f, the gradients of `workingSet`, and B. */
  matrices?: { gradient: number[]; jacobian: number[][]; hessian: number[][] };
}

/** Sent after each step. */
export interface StepEvent {
  type: "step";
  step: Step;
  x: number[];
  /** Present when the observer has `details: true`. */
  details?: StepDetails;
}

/** Sent on something abnormal. These make the MES file. */
export interface NoticeEvent {
  type: "notice";
  /** The step during which it happened; 0 before the first. */
  iteration: number;
  kind:
    | "corrected-start"
    | "failed-evaluation"
    | "singular-step"
    | "raised-slack-penalty"
    | "skipped-update"
    | "restart"
    | "recovery";
  /** Names an event for which `kind` is only the nearest. */
  title?: string;
  message: string;
}

/** Sent once, last. */
export interface FinishEvent {
  type: "finish";
  result: Result;
  seconds: number;
  /** The final s; 0 when the solve ended in phase −1. */
  objectiveScale: number;
  /** ‖∇f‖∞ and ‖∇L‖∞, as in `optimality`. */
  gradientNorm: number;
  lagrangianGradientNorm: number;
  /** ψ. */
  infeasibility: number;
  /** The most negative multiplier of an inequality, or 0. */
  negativeMultiplier: number;
  /** In the order of the start event. `gradientNorm` is the last one known, and at least 1. */
  rows: { value: number; gradientNorm: number; multiplier: number; binding: boolean }[];
  gradientCondition: number;
  hessianCondition: number;
}

/** Plain data that survives `structuredClone`. Later releases may add types and fields. */
export type SolverEvent = StartEvent | StepEvent | NoticeEvent | FinishEvent;

/** Watches a solve without changing it. */
export interface Observer {
  (event: SolverEvent): void;
  /** Ask for the `details` of each step, which cost time to gather. */
  details?: boolean;
}
