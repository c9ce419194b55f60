import type { AsyncProblem, ProblemInput } from "@karush/problem";
import {
  isRecord,
  isVector,
  prepare,
  refuse,
  runAsync,
  runSync,
  type Solvable,
  sparseModelOf,
  type Task,
} from "@karush/problem/internal";
import type { AsyncSolveOptions, SolveOptions, SolveResult } from "./api.ts";
import { tryMethods } from "./attempts.ts";
import { chooseMethods } from "./choice.ts";
import { checkEarlierResult, checkOptions, earlierResult } from "./options.ts";
import { OwnSize } from "./own-size.ts";

/** Marks a problem whose answer must not depend on the model's earlier solves, as those differ from thread to thread. */
export const INDEPENDENT: unique symbol = /* @__PURE__ */ Symbol("independent");

/** One solve, for either runner. */
export function* solveTask<Extra>(
  given: Solvable<Extra, AsyncProblem>,
  options: AsyncSolveOptions,
  asynchronous: boolean,
): Task<SolveResult & Extra> {
  checkOptions(options, asynchronous);
  const { problem, ownSize, resume, finish } = prepare(given);
  if (!isRecord(problem)) refuse("the problem", "an object", problem);
  const model = sparseModelOf(problem);
  const n = isVector(problem.x0) ? problem.x0.length : 0;
  const earlier = earlierResult(options);
  const warmStart = earlier && (resume?.(earlier) ?? earlier);
  if (warmStart && n > 0) checkEarlierResult(warmStart, n, model?.rowLower.length);
  const job = { problem, model, asynchronous, isIndependent: INDEPENDENT in given };
  const [methods, resumed] = [chooseMethods(model, n, options), warmStart ? { ...options, warmStart } : options];
  if (!ownSize || !model) return finish(yield* tryMethods(methods, job, resumed));
  const own = new OwnSize<Extra>(ownSize, { variables: n, rows: model.rowLower.length }, finish);
  const result: SolveResult = yield* tryMethods(methods, job, own.options(resumed));
  return own.result(result);
}

/**
 * Finds a local minimum by the method that suits the problem: SQP for plain functions and small models, and an
 * interior-point method for large sparse ones. A hard problem never throws: look at `success` and `status`.
 *
 * @example
 * const { success, x, method } = solve(readNl(bytes), { maxSeconds: 60 });
 */
export function solve<Extra = unknown, const Start extends ArrayLike<number> = ArrayLike<number>>(
  problem: Solvable<Extra, ProblemInput<Start>>,
  options: SolveOptions = {},
): SolveResult & Extra {
  return runSync(solveTask(problem as Solvable<Extra, AsyncProblem>, options, false), "solveAsync");
}

/**
 * `solve` for functions that may return promises, or with a `signal` to stop it. It takes exactly the same steps.
 *
 * @example
 * const result = await solveAsync(readMod(text), { signal: AbortSignal.timeout(5000) });
 */
export function solveAsync<Extra = unknown, const Start extends ArrayLike<number> = ArrayLike<number>>(
  problem: Solvable<Extra, ProblemInput<Start, unknown>>,
  options: AsyncSolveOptions = {},
): Promise<SolveResult & Extra> {
  return runAsync(solveTask(problem as Solvable<Extra, AsyncProblem>, options, true), options?.signal);
}
