// As the first release declared it. This file is a record, and never changes.
export interface FinishEvent {
  type: "finish";
  result: Result;
  seconds: number;
  objectiveScale: number;
  gradientNorm: number;
  lagrangianGradientNorm: number;
  infeasibility: number;
  negativeMultiplier: number;
  rows: {
    value: number;
    gradientNorm: number;
    multiplier: number;
    binding: boolean;
  }[];
  gradientCondition: number;
  hessianCondition: number;
}
export interface NoticeEvent {
  type: "notice";
  iteration: number;
  kind:
    | "corrected-start"
    | "failed-evaluation"
    | "singular-step"
    | "raised-slack-penalty"
    | "skipped-update"
    | "restart"
    | "recovery";
  message: string;
}
export interface Observer {
  (event: SolverEvent): void;
  details?: boolean;
}
export interface Progress extends Step {
  x: number[];
}
export interface RowDescription {
  name: string;
  group: "equalities" | "inequalities" | "constraints" | "A";
  index: number;
  lower: number;
  upper: number;
  linear: boolean;
}
export type SolverEvent = StartEvent | StepEvent | NoticeEvent | FinishEvent;
export interface StartEvent {
  type: "start";
  name: string | undefined;
  objectiveName: string;
  maximize: boolean;
  variables: {
    name: string;
    start: number;
    lower: number;
    upper: number;
  }[];
  rows: RowDescription[];
  settings: Settings;
}
export interface StepDetails {
  startF: number;
  startPenalty: number;
  f: number;
  penalty: number;
  infeasibility: number;
  scaledX: number[];
  gradientNorm: number;
  workingSet: {
    row: number;
    value: number;
    gradientNorm: number;
  }[];
  held: {
    name: string;
    multiplier: number;
  }[];
  released: string[];
  active: {
    name: string;
    diagonal: number;
    multiplier: number;
  }[];
  direction: number[];
  weights: number[];
  requiredProgress: number;
  merit: number;
  trials: {
    stepSize: number;
    merit: number;
    infeasibility: number;
    corrected: boolean;
  }[];
  hit: number[];
  matrices?: {
    gradient: number[];
    jacobian: number[][];
    hessian: number[][];
  };
}
export interface StepEvent {
  type: "step";
  step: Step;
  x: number[];
  details?: StepDetails;
}
export interface GradientCheck {
  ok: boolean;
  x: number[];
  checked: number;
  mismatches: GradientMismatch[];
}
export interface GradientCheckOptions {
  x?: ArrayLike<number>;
  functionPrecision?: number;
}
export interface GradientMismatch {
  name: string;
  variable: string;
  index: number;
  given: number;
  estimate: number;
}
export interface AsyncOptions extends Options {
  signal?: AbortSignal;
  concurrency?: number;
}
export interface Options extends Partial<Omit<Settings, "tuning">> {
  tuning?: Partial<Tuning>;
  warmStart?: WarmStartState;
  onIteration?: (progress: Progress) => unknown;
  observer?: Observer;
}
export interface Settings {
  tolerance: number;
  feasibilityTolerance: number;
  multiplierTolerance: number;
  maxIterations: number;
  maxEvaluations: number;
  maxSeconds: number;
  maxViolation: number;
  bindingThreshold: number;
  resetAfter: number;
  stallSteps: number;
  stallTolerance: number;
  differences: "auto" | "forward" | "central" | "richardson";
  functionPrecision: number;
  gradientPrecision: number;
  boundSlack: number;
  tuning: Tuning;
}
export interface Tuning {
  weightFloor: number;
  weightFactor: number;
  releaseThreshold: number;
  maxObjectiveScale: number;
  correctionThreshold: number;
  rankTolerance: number;
  hessianTolerance: number;
  slackPenalty: number;
  slackPenaltyFactor: number;
  maxSlackPenalty: number;
  minBacktrack: number;
  maxDirection: number;
  extrapolationCosine: number;
  sufficientDecrease: number;
  violationDecrease: number;
  minStep: number;
  maxStep: number;
}
export type AsyncProblem = Problem<unknown>;
export interface Constraint<Async = never> extends DescribedFunction<Async> {
  lower?: number;
  upper?: number;
}
export interface DescribedFunction<Async = never> {
  value: ValueFunction<Async>;
  gradient?: GradientFunction<Async>;
  linear?: boolean;
  name?: string;
}
export interface Evaluation {
  objective: number;
  equalities?: ArrayLike<number>;
  inequalities?: ArrayLike<number>;
  gradients?: {
    objective?: ArrayLike<number>;
    equalities?: readonly ArrayLike<number>[];
    inequalities?: readonly ArrayLike<number>[];
  };
}
export type GradientFunction<Async = never> = (
  x: number[],
  out: Float64Array,
  // biome-ignore lint/suspicious/noConfusingVoidType: as released
) => Returned<ArrayLike<number> | void, Async>;
export interface Problem<Async = never> {
  x0: ArrayLike<number>;
  objective?: ProblemFunction<Async>;
  lower?: ArrayLike<number>;
  upper?: ArrayLike<number>;
  equalities?: readonly ProblemFunction<Async>[];
  inequalities?: readonly ProblemFunction<Async>[];
  constraints?: readonly Constraint<Async>[];
  A?:
    | readonly ArrayLike<number>[]
    | {
        shape: readonly number[];
        data: ArrayLike<number>;
      };
  lowerA?: ArrayLike<number>;
  upperA?: ArrayLike<number>;
  evaluate?: (
    x: number[],
    wanted: {
      gradients: boolean;
    },
  ) => Returned<Evaluation, Async>;
  maximize?: boolean;
  name?: string;
  variableNames?: readonly string[];
  scale?: ArrayLike<number>;
}
export type ProblemFunction<Async = never> = ValueFunction<Async> | DescribedFunction<Async>;
export type Returned<T, Async> = T | (PromiseLike<T> & Async);
export type ValueFunction<Async = never> = (x: number[]) => Returned<number, Async>;
export interface CallCounts {
  values: number;
  gradients: number;
}
export interface Evaluations {
  values: number;
  gradients: number;
  objective: CallCounts;
  equalities: CallCounts[];
  inequalities: CallCounts[];
  constraints: CallCounts[];
}
export type HessianUpdate = "pantoja-mayne" | "skipped" | "restart" | "bfgs" | "damped-bfgs";
export interface Multipliers {
  equalities: number[];
  inequalities: number[];
  constraints: number[];
  A: number[];
  bounds: number[];
}
export interface Result {
  status: Status;
  success: boolean;
  x: number[];
  f: number;
  violation: number;
  optimality: number;
  multipliers: Multipliers;
  termination: Termination;
  iterations: number;
  evaluations: Evaluations;
  history: Step[];
  state: WarmStartState;
}
export type Status = "optimal" | "acceptable" | "infeasible" | "unbounded" | "limit" | "stopped" | "failed";
export interface Step {
  iteration: number;
  f: number;
  violation: number;
  objectiveScale: number;
  penalty: number;
  infeasibility: number;
  bindingThreshold: number;
  optimality: number;
  projectedGradient: number;
  workingSetSize: number;
  singular: boolean;
  negativeMultiplier: number;
  gradientCondition: number;
  hessianCondition: number;
  damping: number;
  xNorm: number;
  directionNorm: number;
  phase: -1 | 0 | 1 | 2;
  weightDecreases: number;
  largestWeight: number;
  stepSize: number;
  searchEvaluations: number;
  slope: number;
  directionScale: number;
  cosine: number;
  constraintsHit: number;
  update: HessianUpdate;
  curvatureRatio: number;
  curvatureCorrection: number;
  qpOutcome: 0 | 1 | -1 | -2;
  slackPenalty: number;
  slackNorm: number;
}
export interface Termination {
  code: number;
  message: string;
  advice: string;
}
export interface WarmStartState {
  readonly version: number;
  readonly [field: string]: number | readonly number[];
}
export function checkGradients(problem: Problem, options?: GradientCheckOptions): GradientCheck;
export function checkGradientsAsync(problem: AsyncProblem, options?: GradientCheckOptions): Promise<GradientCheck>;
export class ProblemError extends Error {
  name: string;
}
export function minimize(problem: Problem, options?: Options): Result;
export function minimizeAsync(problem: AsyncProblem, options?: AsyncOptions): Promise<Result>;
