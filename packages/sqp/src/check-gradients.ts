import type { GradientCheck, GradientCheckOptions } from "./api/gradient-check.ts";
import type { AsyncProblem, Problem } from "./api/problem.ts";
import { findMismatches } from "./evaluation/gradient-check.ts";
import type { Task } from "./evaluation/pending.ts";
import { ProblemError } from "./input/problem-error.ts";
import { finiteVector, toArray } from "./input/vectors.ts";
import { evaluateStart } from "./iteration/start.ts";
import { runAsync, runSync } from "./runners.ts";
import { closeContext, openContext, setUp } from "./setup.ts";

function* check(
  given: AsyncProblem,
  { x, ...options }: GradientCheckOptions,
  asynchronous: boolean,
): Task<GradientCheck> {
  if (x !== undefined) finiteVector("x", x, given?.x0?.length, "x0 has");
  const setup = setUp(x === undefined ? given : { ...given, x0: x }, options, asynchronous);
  const { blackBox } = setup;
  if (blackBox) yield* blackBox.open();
  const context = openContext(setup, 0);
  try {
    yield* evaluateStart(context);
    const { current } = context;
    const { functions } = context.evaluator.caller;
    if (current.failure >= 0) {
      const { label } = functions[current.failure];
      throw new ProblemError(`${label} is ${current.values[current.failure]} at the point of the check`);
    }
    const mismatches = yield* findMismatches(context);
    const checked = functions.filter((fn) => fn.gradient !== undefined).length;
    return { ok: mismatches.length === 0, x: toArray(current.x), checked, mismatches };
  } finally {
    closeContext(context);
  }
}

/**
 * Compares each gradient that the problem gives with differences, and names the components that are wrong.
 *
 * @example
 * const { ok, mismatches } = checkGradients({ x0: [3], objective: { value: ([a]) => a * a, gradient: ([a]) => [a] } });
 * // mismatches: [{ name: "objective", variable: "x[0]", index: 0, given: 3, estimate: 6 }]
 */
export function checkGradients(problem: Problem, options: GradientCheckOptions = {}): GradientCheck {
  return runSync(check(problem, options, false));
}

/** `checkGradients` for functions that may return promises. */
export function checkGradientsAsync(problem: AsyncProblem, options: GradientCheckOptions = {}): Promise<GradientCheck> {
  return runAsync(check(problem, options, true), undefined);
}
