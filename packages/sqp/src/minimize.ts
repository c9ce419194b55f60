import type { AsyncOptions, AsyncProblem, Options, Problem, Result } from "@karush/problem";
import { checkProblem, runAsync, runSync, setUp, type Task } from "@karush/problem/internal";
import { Driver } from "./driver.ts";
import { checkOptions } from "./options.ts";
import { checkState, checkStateRows } from "./outcome/warm-start.ts";
import { borrowWorkspace } from "./workspace.ts";

/** One solve, for either runner. */
export function* minimizeTask(given: AsyncProblem, options: AsyncOptions, asynchronous: boolean): Task<Result> {
  const problem = checkProblem(given);
  const { n } = problem;
  const setup = setUp(problem, checkOptions(options, n, asynchronous), options, asynchronous);
  const warmStart = options.warmStart && checkState(options.warmStart, n);
  if (setup.blackBox) yield* setup.blackBox.open();
  if (warmStart) checkStateRows(warmStart, problem.rows.length);
  const workspace = borrowWorkspace(setup);
  try {
    return yield* new Driver(workspace, setup, options, warmStart).solve();
  } finally {
    workspace.release();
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
  return runSync(minimizeTask(problem, options, false));
}

/**
 * `minimize` for functions that may return promises. It takes exactly the same steps, and rejects where that throws.
 *
 * @example
 * const result = await minimizeAsync({ x0: [1, 1], objective: simulate }, { concurrency: 4, signal });
 */
export function minimizeAsync(problem: AsyncProblem, options: AsyncOptions = {}): Promise<Result> {
  return runAsync(minimizeTask(problem, options, true), options?.signal);
}
