import type { Observer, Progress } from "./events.ts";
import type { WarmStartState } from "./result.ts";

/** The inner parameters of the method, each with its name in Spellucci's guide. They rarely need a change. */
export interface Tuning {
  /** TAU: what each penalty weight has on top of its multiplier, in scaled units. */
  weightFloor: number;
  /** NY: a penalty weight is this many times its multiplier. */
  weightFactor: number;
  /** C1D: a binding inequality is released once its multiplier is wrong by this share of the projected gradient. */
  releaseThreshold: number;
  /** SCFMAX: the scale s on f follows 1 / ‖∇f‖, but only this far beyond the objective's size and first slope. */
  maxObjectiveScale: number;
  /** SMALLD: a step is short, and so gets a second-order correction at once, below this scaled length. */
  correctionThreshold: number;
  /** RHO: a gradient depends on the others when less than this share of it is independent of them. */
  rankTolerance: number;
  /** RHO1: the Hessian restarts when its factor's condition estimate exceeds the inverse of this. */
  hessianTolerance: number;
  /** TAUQP: the first penalty on a slack in the regularised QP. */
  slackPenalty: number;
  /** TAUFAC: the factor by which that penalty rises while the slacks stay large. */
  slackPenaltyFactor: number;
  /** TAUMAX: the highest penalty on a slack, and so the largest scaled multiplier of a regular step. */
  maxSlackPenalty: number;
  /** ALPHA: one backtrack keeps at least this share of the step. */
  minBacktrack: number;
  /** BETA: a direction is shortened to this many times ‖x‖ + 1, in scaled units. */
  maxDirection: number;
  /** THETA: steps beyond 1 are tried when the cosine with the last direction is at least this. */
  extrapolationCosine: number;
  /** DELTA: the share of the predicted decrease that a step must achieve (Armijo's test). */
  sufficientDecrease: number;
  /** DELTA1: above half of `maxViolation`, a step must lower the violation by more as this is further below 1. */
  violationDecrease: number;
  /** SIGSM: the shortest step size. */
  minStep: number;
  /** SIGLA: the longest step size. */
  maxStep: number;
}

/** The parameters in force in a solve. The name in Spellucci's guide comes first, where there is one. */
export interface Settings {
  /** EPSX: the `optimality` that counts as stationary. */
  tolerance: number;
  /** DELMIN: the `violation` that counts as feasible. */
  feasibilityTolerance: number;
  /** SMALLW: a multiplier may have the wrong sign by this much, and then counts as zero. */
  multiplierTolerance: number;
  /** ITERMA: the most steps. */
  maxIterations: number;
  /** The most points at which the functions are evaluated, those of differences included. */
  maxEvaluations: number;
  /** The most time, looked at between points. The start is always evaluated. */
  maxSeconds: number;
  /** TAU0: the sum of all violations is first brought below this (phase −1), and then stays below it. */
  maxViolation: number;
  /** DEL0: the first and largest δ, the distance within which a row joins the working set. 0 means `maxViolation`. */
  bindingThreshold: number;
  /** NRESET: after more than this many tiny steps in a row, the Hessian is measured or restarted. */
  resetAfter: number;
  /** NUMSM: the solve has stalled after this many steps in a row without progress. */
  stallSteps: number;
  /** EPSPHI: the relative fall in the merit function that is no progress. */
  stallTolerance: number;
  /** DIFFTYPE: how missing gradients are formed. `auto` raises the order, then measures the steps, as needed. */
  differences: "auto" | "forward" | "central" | "richardson";
  /** EPSFCN: the relative noise in the functions' values. It sets the steps of differences. */
  functionPrecision: number;
  /** EPSDIF: the relative noise in the gradients that the problem gives. */
  gradientPrecision: number;
  /** TAUBND: how far a point of a difference may lie beyond a bound. */
  boundSlack: number;
  tuning: Tuning;
}

/** Options of `minimize`. None is needed. */
export interface Options extends Partial<Omit<Settings, "tuning">> {
  /** The inner parameters to change. */
  tuning?: Partial<Tuning>;
  /** The `state` of an earlier result on a nearby problem of the same size. The start is still `x0`. */
  warmStart?: WarmStartState;
  /** Called after each step. Return `false` to stop. `minimizeAsync` waits for a promise. */
  onIteration?: (progress: Progress) => unknown;
  /** Receives what reports are made from. */
  observer?: Observer;
}

/** Options of `minimizeAsync`. */
export interface AsyncOptions extends Options {
  /** An abort ends the solve with status `stopped` and the best point so far; it does not reject. */
  signal?: AbortSignal;
  /** How many points of one difference gradient are evaluated at a time. The default is 1. */
  concurrency?: number;
}
