import type { QpInput, QpOptions } from "./api/problem.ts";
import type { QpResult } from "./api/result.ts";
import { readOptions, type Settings } from "./input/options.ts";
import { measure } from "./input/program.ts";
import { Budget } from "./solver/budget.ts";
import { resultOf } from "./solver/outcome.ts";
import { ProximalSolver } from "./solver/proximal-solver.ts";

/** Solves the program that a solver holds, from its present active set. */
export function solveProgram(solver: ProximalSolver, settings: Settings): QpResult {
  const budget = new Budget(settings, solver.program.lower.length);
  return resultOf(solver, solver.solve(settings.tolerance, budget), budget.steps);
}

/**
 * Minimises ½xᵀHx + cᵀx subject to lowerA ≤ Ax ≤ upperA and lower ≤ x ≤ upper. The inputs are never changed.
 *
 * @throws {QpError} for a malformed problem or option. A hard problem never throws: it has a status.
 * @example
 * const { x } = solveQp({ H: [[2, 0], [0, 2]], c: [-2, -4], A: [[1, 1]], upperA: [1] }); // [0, 1]
 */
export function solveQp(problem: QpInput, options?: QpOptions): QpResult {
  const settings = readOptions(options);
  const solver = ProximalSolver.borrow(measure(problem));
  try {
    solver.program.read(problem);
    return solveProgram(solver, settings);
  } finally {
    solver.release();
  }
}
