import type { QpInput, QpOptions } from "./api/problem.ts";
import type { QpResult } from "./api/result.ts";
import { describe } from "./input/describe.ts";
import { readOptions, type Settings } from "./input/options.ts";
import { measure } from "./input/program.ts";
import { QpError } from "./input/qp-error.ts";
import { solveProgram } from "./solve-qp.ts";
import { KeptSolver } from "./solver/kept-solver.ts";

const VECTORS = ["c", "lower", "upper", "lowerA", "upperA"];

function checkChanges(changes: unknown): void {
  if (typeof changes !== "object" || changes === null) {
    throw new QpError(`the changes must be an object, not ${describe(changes)}`);
  }
  for (const name of Object.keys(changes)) {
    if (VECTORS.includes(name)) continue;
    throw new QpError(`${JSON.stringify(name)} cannot be changed between solves; only ${VECTORS.join(", ")} can`);
  }
}

/**
 * Solves a sequence of QPs that share H and A, as in predictive control. Each solve starts from the factors and the
 * active set of the last. A solver needs no closing: just drop it.
 *
 * @example
 * const solver = new QpSolver({ H: [[2, 0], [0, 2]], c: [-2, -4], A: [[1, 1]], upperA: [1] });
 * solver.solve().x; // [0, 1]
 * solver.solve({ upperA: [2] }).x; // [0.5, 1.5]
 */
export class QpSolver {
  readonly #settings: Settings;
  readonly #kept: KeptSolver;

  /**
   * Copies the problem. The options hold for each solve.
   *
   * @throws {QpError} for a malformed problem or option.
   */
  constructor(problem: QpInput, options?: QpOptions) {
    this.#settings = readOptions(options);
    this.#kept = new KeptSolver(measure(problem));
    try {
      this.#kept.use((solver) => solver.program.read(problem));
    } catch (error) {
      this.#kept.discard();
      throw error;
    }
  }

  /**
   * Replaces the vectors that are given, for this solve and later ones, and solves.
   *
   * @throws {QpError} for a malformed change, which leaves the solver as it was.
   */
  solve(changes: Partial<Omit<QpInput, "H" | "A">> = {}): QpResult {
    checkChanges(changes);
    return this.#kept.use((solver) => {
      // The engine's vectors are set afresh by every solve, so they can hold the draft.
      const { c, constraints } = solver.engine;
      solver.program.change(changes, { c, lower: constraints.lower, upper: constraints.upper });
      return solveProgram(solver, this.#settings);
    });
  }
}
