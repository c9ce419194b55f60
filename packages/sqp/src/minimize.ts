import type { AsyncOptions, Options, ProblemInput, Result } from "@karush/problem";
import {
  type AnyProblem,
  checkProblem,
  misplacedOptions,
  openProblem,
  printBriefly,
  runAsync,
  runSync,
  setUp,
  type Task,
  withRemark,
} from "@karush/problem/internal";
import { Driver } from "./driver.ts";
import { checkOptions, OPTION_RULES } from "./options.ts";
import { checkState, checkStateRows } from "./outcome/warm-start.ts";
import { borrowWorkspace } from "./workspace.ts";

/** One solve, for either runner. */
export function* minimizeTask(given: AnyProblem, options: AsyncOptions, asynchronous: boolean): Task<Result> {
  const problem = checkProblem(given);
  const { n } = problem;
  const setup = setUp(problem, checkOptions(options, n, asynchronous), options, asynchronous);
  const warmStart = options.warmStart && checkState(options.warmStart, n);
  yield* openProblem(setup);
  if (warmStart) checkStateRows(warmStart, problem.rows.length);
  const remark = misplacedOptions(given, options, OPTION_RULES);
  const { observer, onIteration } = options;
  const hooks = remark && observer ? { observer: withRemark(observer, remark), onIteration } : options;
  const workspace = borrowWorkspace(setup);
  try {
    const result = yield* new Driver(workspace, setup, hooks, warmStart).solve();
    if (remark) result.termination.advice += ` ${remark}`;
    return printBriefly(result);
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
export function minimize<const Start extends ArrayLike<number>>(
  problem: ProblemInput<Start>,
  options: Options = {},
): Result {
  return runSync(minimizeTask(problem as AnyProblem, options, false));
}

/**
 * `minimize` for functions that may return promises. It takes exactly the same steps, and rejects where that throws.
 *
 * @example
 * const result = await minimizeAsync({ x0: [1, 1], objective: simulate }, { concurrency: 4, signal });
 */
export function minimizeAsync<const Start extends ArrayLike<number>>(
  problem: ProblemInput<Start, unknown>,
  options: AsyncOptions = {},
): Promise<Result> {
  return runAsync(minimizeTask(problem as AnyProblem, options, true), options?.signal);
}
