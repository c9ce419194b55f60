import type { GradientCheck, GradientCheckOptions, ProblemInput } from "@karush/problem";
import {
  type AnyProblem,
  checkAtStart,
  checkProblem,
  finiteVector,
  runAsync,
  runSync,
  setUp,
  type Task,
} from "@karush/problem/internal";
import { checkOptions } from "./options.ts";

function* check(
  given: AnyProblem,
  { x, ...options }: GradientCheckOptions,
  asynchronous: boolean,
): Task<GradientCheck> {
  if (x !== undefined) finiteVector("x", x, given?.x0?.length, "x0 has");
  const problem = checkProblem(x === undefined ? given : { ...given, x0: x });
  return yield* checkAtStart(setUp(problem, checkOptions(options, problem.n, asynchronous), {}, asynchronous));
}

/**
 * Compares each gradient that the problem gives with differences, and names the components that are wrong.
 *
 * @example
 * const { ok, mismatches } = checkGradients({ x0: [3], objective: { value: ([a]) => a * a, gradient: ([a]) => [a] } });
 * // mismatches: [{ name: "objective", variable: "x[0]", index: 0, given: 3, estimate: 6 }]
 */
export function checkGradients<const Start extends ArrayLike<number>>(
  problem: ProblemInput<Start>,
  options: GradientCheckOptions = {},
): GradientCheck {
  return runSync(check(problem as AnyProblem, options, false), "checkGradientsAsync");
}

/** `checkGradients` for functions that may return promises. */
export function checkGradientsAsync<const Start extends ArrayLike<number>>(
  problem: ProblemInput<Start, unknown>,
  options: GradientCheckOptions = {},
): Promise<GradientCheck> {
  return runAsync(check(problem as AnyProblem, options, true), undefined);
}
