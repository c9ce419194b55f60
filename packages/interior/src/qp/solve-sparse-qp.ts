import { Interrupt, runSync, type Task } from "@karush/problem/internal";
import { QpError, type QpOptions, type QpResult } from "@karush/qp";
import { readOptions, type Settings } from "@karush/qp/internal";
import { FactorTooLargeError } from "@karush/sparse";
import type { QpWatcher } from "./budget.ts";
import { Driver } from "./driver.ts";
import { readProgram } from "./input.ts";
import type { SparseQpProblem } from "./problem.ts";
import type { Program } from "./program/program.ts";

/**
 * Minimises ½xᵀHx + cᵀx subject to lowerA ≤ Ax ≤ upperA and lower ≤ x ≤ upper, with sparse H and A, by an
 * interior-point method. The result is that of `solveQp`, and the inputs are never changed.
 *
 * @throws {QpError} for a malformed problem or option, or a factor of more than 2 GiB. A hard problem has a status.
 * @example
 * const A = { shape: [1, 2], rows: [0, 0], cols: [0, 1], values: [1, 2] };
 * const { x } = solveSparseQp({ c: [-1, -1], A, upperA: [4], lower: [0, 0] }); // [4, 0]
 */
export function solveSparseQp(problem: SparseQpProblem, options?: QpOptions): QpResult {
  return runSync(sparseQpTask(problem, options));
}

/** `solveSparseQp` as a task: `programTask`, after the checks of the input. */
export function* sparseQpTask(problem: SparseQpProblem, options?: QpOptions, watch?: QpWatcher): Task<QpResult> {
  try {
    return yield* programTask(readOptions(options), readProgram(problem), watch);
  } catch (error) {
    throw error instanceof FactorTooLargeError ? new QpError(error.message) : error;
  }
}

/** Yields before each iteration. An `Interrupt` that is thrown into it gives the status `limit`. */
export function* programTask(settings: Settings, program: Program, watch?: QpWatcher): Task<QpResult> {
  const driver = new Driver(settings, program, watch);
  try {
    return yield* driver.solve();
  } catch (error) {
    if (error instanceof Interrupt) return driver.conclude("limit");
    throw error;
  } finally {
    driver.release();
  }
}
