import type { NoticeEvent, StartEvent } from "./events.ts";
import type { Settings } from "./options.ts";
import type { Result } from "./result.ts";

/** The parameters in force in an interior-point solve. */
export type InteriorSettings = Pick<
  Settings,
  "tolerance" | "feasibilityTolerance" | "maxIterations" | "maxEvaluations" | "maxSeconds"
>;

/** One step of an interior-point method. */
export interface InteriorStep {
  /** Counted from 1. */
  iteration: number;
  /** The objective and the violation at the point that the step reached, as in the result. */
  f: number;
  violation: number;
  /** ‖∇L‖∞ / max(1, ‖∇f‖∞) there, with the multipliers of all constraints, binding or not. NaN in phase −1. */
  optimality: number;
  /** −1 reducing the violation alone (restoration); 0 optimising. */
  phase: -1 | 0;
  /** μ, the weight of the logarithmic barrier beside the scaled objective. */
  barrierParameter: number;
  /** δ, what was added to the Hessian's diagonal to make it convex along the constraints. */
  regularisation: number;
  /** The multiple of Newton's direction that was taken. */
  stepSize: number;
  /** Points tried in the line search. */
  searchEvaluations: number;
}

/** What `onIteration` gets from an interior-point method: the step, and the point that it reached. */
export interface InteriorProgress extends InteriorStep {
  x: number[];
}

/** Sent when an interior-point method begins. */
export interface InteriorStartEvent extends Omit<StartEvent, "type" | "settings"> {
  type: "interior-start";
  settings: InteriorSettings;
}

/** Sent after each of its steps. */
export interface InteriorStepEvent {
  type: "interior-step";
  step: InteriorStep;
  x: number[];
}

/** Sent last, when the result is an interior-point method's. */
export interface InteriorFinishEvent {
  type: "interior-finish";
  result: Omit<Result, "history" | "state">;
  seconds: number;
  /** In the order of the start event. */
  rows: { value: number; multiplier: number; binding: boolean }[];
}

/** What an interior-point method tells an observer. It is plain data, and later releases may add types and fields. */
export type InteriorEvent = InteriorStartEvent | InteriorStepEvent | NoticeEvent | InteriorFinishEvent;
