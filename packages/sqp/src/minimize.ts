import type { AsyncOptions, Options } from "./api/options.ts";
import type { AsyncProblem, Problem } from "./api/problem.ts";
import type { Result } from "./api/result.ts";
import { Driver } from "./driver.ts";
import type { Task } from "./evaluation/pending.ts";
import { checkState, checkStateRows } from "./outcome/warm-start.ts";
import { runAsync, runSync } from "./runners.ts";
import { closeContext, openContext, setUp } from "./setup.ts";

function* solve(problem: AsyncProblem, options: AsyncOptions, asynchronous: boolean): Task<Result> {
  const setup = setUp(problem, options, asynchronous);
  const { n } = setup.problem;
  const warmStart = options.warmStart && checkState(options.warmStart, n);
  if (setup.blackBox) yield* setup.blackBox.open();
  const m = setup.problem.rows.length;
  if (warmStart) checkStateRows(warmStart, m);
  const context = openContext(setup, Driver.room(n, m));
  try {
    return yield* new Driver(context, options, warmStart).solve();
  } finally {
    closeContext(context);
  }
}

/**
 * Finds a local minimum of a smooth function under smooth constraints. A hard problem never throws: look at `success`
 * and `status`. A malformed one throws a `ProblemError`, and an exception from one of its functions passes through.
 *
 * @example
 * const { success, x } = minimize({
 *   x0: [0, 0],
 *   objective: ([a, b]) => (a - 3) ** 2 + (b - 4) ** 2,
 *   inequalities: [([a, b]) => 1 - a * a - b * b], // ≥ 0
 * }); // x ≈ [0.6, 0.8]
 */
export function minimize(problem: Problem, options: Options = {}): Result {
  return runSync(solve(problem, options, false));
}

/**
 * `minimize` for functions that may return promises. It takes exactly the same steps, and rejects where that throws.
 *
 * @example
 * const result = await minimizeAsync({ x0: [1, 1], objective: simulate }, { concurrency: 4, signal });
 */
export function minimizeAsync(problem: AsyncProblem, options: AsyncOptions = {}): Promise<Result> {
  return runAsync(solve(problem, options, true), options?.signal);
}
