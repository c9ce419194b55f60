export type {
  FinishEvent,
  NoticeEvent,
  Observer,
  Progress,
  RowDescription,
  SolverEvent,
  StartEvent,
  StepDetails,
  StepEvent,
} from "./api/events.ts";
export type { GradientCheck, GradientCheckOptions, GradientMismatch } from "./api/gradient-check.ts";
export type {
  InteriorEvent,
  InteriorFinishEvent,
  InteriorProgress,
  InteriorSettings,
  InteriorStartEvent,
  InteriorStep,
  InteriorStepEvent,
} from "./api/interior-events.ts";
export type { AsyncOptions, Options, Settings, Tuning } from "./api/options.ts";
export type {
  AsyncProblem,
  Constraint,
  DescribedFunction,
  Evaluation,
  GradientFunction,
  Problem,
  ProblemFunction,
  Returned,
  ValueFunction,
} from "./api/problem.ts";
export type { ProblemInput } from "./api/problem-input.ts";
export type {
  CallCounts,
  Evaluations,
  HessianUpdate,
  Multipliers,
  Result,
  Status,
  Step,
  Termination,
  WarmStartState,
} from "./api/result.ts";
export { ProblemError } from "./input/problem-error.ts";
