import type {
  AsyncOptions,
  InteriorEvent,
  InteriorProgress,
  Options,
  Progress,
  Result,
  SolverEvent,
  WarmStartState,
} from "@karush/problem";

/** The result of `solve`: that of `minimize`, with `history` and `state` only if SQP gave it. */
export interface SolveResult extends Omit<Result, "history" | "state">, Partial<Pick<Result, "history" | "state">> {
  /** Which method gave the result. `sparse` is the solver of `solveSparseQp`, for a model that is an LP or a convex QP. */
  method: "sqp" | "interior" | "sparse";
}

/** Each method that is tried sends its start, steps and notices. The one whose result is returned sends the finish. */
export type SolveEvent = SolverEvent | InteriorEvent;

/** Options of `solve`. None is needed. One that only SQP has, such as `tuning`, selects SQP. */
export interface SolveOptions extends Omit<Options, "warmStart" | "onIteration" | "observer"> {
  /** `auto`, the default, chooses by size and sparsity, and tries the other method if the first fails. */
  method?: "auto" | "sqp" | "interior";
  /** An earlier result on a nearby problem of the same size, from whose x the solve starts; or SQP's `state` alone. */
  warmStart?: SolveResult | WarmStartState;
  /** Called after each step. Return `false` to stop. `solveAsync` waits for a promise. */
  onIteration?: (progress: Progress | InteriorProgress) => unknown;
  /** Receives what reports are made from. `details` asks SQP for those of each step. */
  observer?: ((event: SolveEvent) => void) & { details?: boolean };
}

/** Options of `solveAsync`. */
export interface AsyncSolveOptions extends SolveOptions, Pick<AsyncOptions, "signal" | "concurrency"> {}
