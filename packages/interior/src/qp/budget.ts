import { Code, Interrupt } from "@karush/problem/internal";
import type { Settings } from "@karush/qp/internal";

/** Where a solve stands after an iteration, in the caller's units. */
export interface QpProgress {
  iteration: number;
  f: number;
  /** The largest violation of a row, over max(1, |its bound|). */
  violation: number;
  /** The largest relative error in the optimality conditions. */
  error: number;
  /** The point, which is unscaled only when asked for. */
  x(): Float64Array;
}

/** Called after each iteration. Returning true ends the solve with the status `limit`. */
export type QpWatcher = (progress: QpProgress) => unknown;

/** Few solves take a hundred iterations, and a stall ends one long before this. */
const DEFAULT_ITERATIONS = 1000;

/** Counts iterations, and throws an `Interrupt` when they or the time run out, or when the watcher says so. */
export class Budget {
  iterations = 0;
  private readonly maxIterations: number;
  private readonly deadline: number;

  constructor(
    { maxIterations = DEFAULT_ITERATIONS, maxSeconds }: Settings,
    private readonly afterIteration: ((iteration: number) => unknown) | undefined,
  ) {
    this.maxIterations = maxIterations;
    this.deadline = performance.now() + 1000 * maxSeconds;
  }

  readonly checkClock = (): void => {
    if (performance.now() >= this.deadline) throw new Interrupt(Code.timeLimit);
  };

  beginIteration(): void {
    if (this.iterations >= this.maxIterations) throw new Interrupt(Code.iterationLimit);
    this.checkClock();
  }

  endIteration(): void {
    this.iterations++;
    if (this.afterIteration?.(this.iterations) === true) throw new Interrupt(Code.stopped);
  }
}
