import { MAX_WORKSPACE_BYTES, Workspace } from "@karush/linalg/internal";
import {
  Code,
  Interrupt,
  openProblem,
  ProblemError,
  printBriefly,
  runAsync,
  runSync,
  type Task,
} from "@karush/problem/internal";
import type { AsyncFitOptions, FitOptions } from "./api/options.ts";
import type { CurveProblem, LeastSquaresProblem } from "./api/problem.ts";
import type { FitResult } from "./api/result.ts";
import { Driver } from "./driver.ts";
import { Constraints } from "./evaluation/constraints.ts";
import { undefinedValue } from "./evaluation/diagnosis.ts";
import type { AnyFit } from "./input/check-fit.ts";
import { residualsOfCurve } from "./input/curve.ts";
import { type Setup, setUpFit } from "./input/setup.ts";
import { Factors } from "./method/factors.ts";
import { buildResult } from "./outcome/result.ts";
import { findStart } from "./start.ts";

function* fitFromStart(setup: Setup, constraints: Constraints): Task<FitResult> {
  const { point, refusal } = yield* findStart(setup, constraints);
  if (refusal) {
    const { status, termination } = refusal;
    return { ...buildResult(setup, { code: Code.infeasibleStationary, point, iterations: 0 }), status, termination };
  }
  const cause = undefinedValue(point);
  if (cause) return buildResult(setup, { code: Code.objectiveFails, point, iterations: 0, cause });
  const sizes = [setup.n, point.residuals.length, point.rows.length] as const;
  const capacity = Workspace.capacityFor((memory) => new Factors(memory, ...sizes));
  if (8 * capacity >= MAX_WORKSPACE_BYTES) {
    throw new ProblemError(`the fit is too large: the dense factors for ${setup.n} parameters need over 2 GiB`);
  }
  const workspace = new Workspace(capacity);
  try {
    return buildResult(setup, yield* new Driver(setup, new Factors(workspace, ...sizes), constraints, point).solve());
  } finally {
    workspace.release();
  }
}

function* attempt(setup: Setup): Task<FitResult> {
  let constraints: Constraints | undefined;
  try {
    yield* openProblem(setup);
    constraints = new Constraints(setup);
    return yield* fitFromStart(setup, constraints);
  } catch (thrown) {
    if (!(thrown instanceof Interrupt)) throw thrown;
    return buildResult(setup, { code: thrown.code, point: undefined, iterations: 0 });
  } finally {
    if (constraints) constraints.caller.closed = true;
  }
}

function* fit(problem: AnyFit, options: AsyncFitOptions, asynchronous: boolean): Task<FitResult> {
  const setup = setUpFit(problem, options, asynchronous);
  const result = yield* attempt(setup);
  if (setup.remark) result.termination.advice += ` ${setup.remark}`;
  return printBriefly(result);
}

/**
 * Finds a local minimum of a sum of squares, or of a robust loss, with the bounds and constraints of `minimize`. A hard
 * fit never throws: look at `success`. A malformed one throws a `ProblemError`, and an exception from one of its
 * functions passes through.
 *
 * @example
 * const { x, standardErrors } = leastSquares({
 *   x0: [0, 0],
 *   residuals: ([a, b]) => [a + b - 3, a - b - 1, a - 2.3],
 * }); // x ≈ [2.1, 1]
 */
export function leastSquares<const Start extends ArrayLike<number>>(
  problem: LeastSquaresProblem<Start>,
  options: FitOptions = {},
): FitResult {
  return runSync(fit(problem as AnyFit, options, false), "leastSquaresAsync");
}

/**
 * `leastSquares` for functions that may return promises. It takes exactly the same steps, and rejects where that
 * throws.
 *
 * @example
 * const result = await leastSquaresAsync({ x0: [1, 1], residuals: simulate }, { concurrency: 4, signal });
 */
export function leastSquaresAsync<const Start extends ArrayLike<number>>(
  problem: LeastSquaresProblem<Start, unknown>,
  options: AsyncFitOptions = {},
): Promise<FitResult> {
  return runAsync(fit(problem as AnyFit, options, true), options?.signal);
}

/**
 * Fits the parameters of a model to data: `leastSquares` with the residuals `model(data.x[i], x) − data.y[i]`.
 *
 * @example
 * const { x, standardErrors } = fitCurve({
 *   model: (t, [a, k]) => a * Math.exp(-k * t),
 *   data: { x: [0, 1, 2, 3], y: [8.1, 3.9, 2.1, 1] },
 *   x0: [1, 1],
 * }); // x ≈ [8.07, 0.7]
 */
export function fitCurve<Input, const Start extends ArrayLike<number>>(
  problem: CurveProblem<Input, Start>,
  options: FitOptions = {},
): FitResult {
  return leastSquares(residualsOfCurve(problem as CurveProblem<Input>), options);
}
