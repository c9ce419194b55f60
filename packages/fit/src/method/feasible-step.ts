import type { Task } from "@karush/problem/internal";
import type { Constraints } from "../evaluation/constraints.ts";
import { dot } from "../vectors.ts";
import type { Linearization, Step, Subproblem } from "./subproblem.ts";

/** Corrections go on while each divides the error by this, and until it is rounding. */
const CONTRACTION = 1.5;
const ROUNDING = 4 * Number.EPSILON;

/** A step that satisfies the constraints themselves, with the values of the rows at its end. */
export interface FeasibleStep extends Step {
  rows: number[];
}

/**
 * Bends a step back onto curved constraints, as in Wright and Tenny's feasible trust-region method: the subproblem is
 * solved again with each row shifted by what its linearisation missed. Every iterate is then feasible, and f itself can
 * judge the steps. Nothing is returned if the step is too long for the corrections to converge.
 */
export function* makeFeasible(
  first: Step,
  gradient: readonly number[],
  at: Linearization,
  parts: { subproblem: Subproblem; constraints: Constraints; tolerance: number },
): Task<FeasibleStep | undefined> {
  const { subproblem, constraints, tolerance } = parts;
  const n = gradient.length;
  let best: FeasibleStep | undefined;
  let leastError = Infinity;
  let shifted = at.rows;
  for (let step: Step | undefined = first; step; step = subproblem.solve(gradient, { ...at, rows: shifted })) {
    const { x, p, multipliers } = step;
    const rows = yield* constraints.values(x);
    const error = rows.reduce((most, value, i) => {
      const { lower, upper } = constraints.rows[i];
      const isActive = multipliers[n + i] !== 0 || Boolean(at.held?.[n + i]);
      const gap = isActive
        ? Math.min(Math.abs(value - lower), Math.abs(value - upper))
        : constraints.violationOf(i, value);
      return gap === 0
        ? most
        : Math.max(most, gap / (constraints.termsOf(i, x, value) + constraints.termsOf(i, at.x, 0)));
    }, 0);
    if (!(error * CONTRACTION < leastError)) break;
    [best, leastError] = [{ ...step, rows }, error];
    if (error <= ROUNDING) break;
    shifted = rows.map((value, i) => value - dot(constraints.gradients[i], p));
  }
  return leastError <= tolerance ? best : undefined;
}
