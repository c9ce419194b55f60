import type { AsyncOptions, Options } from "@karush/problem";

/** Where a fit stands after a step. */
export interface FitProgress {
  /** Counted from 1. */
  iteration: number;
  x: number[];
  f: number;
}

/** Options of `leastSquares` and `fitCurve`. None is needed, and each means what it does for `minimize`. */
export interface FitOptions
  extends Pick<
    Options,
    "tolerance" | "feasibilityTolerance" | "maxIterations" | "maxEvaluations" | "maxSeconds" | "functionPrecision"
  > {
  /** Called after each step. Return `false` to stop. `leastSquaresAsync` waits for a promise. */
  onIteration?: (progress: FitProgress) => unknown;
}

/** Options of `leastSquaresAsync`. */
export interface AsyncFitOptions extends FitOptions, Pick<AsyncOptions, "signal" | "concurrency"> {}
