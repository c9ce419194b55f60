import { type Task, variableName } from "@karush/problem/internal";
import type { Setup } from "../input/setup.ts";
import type { Constraints } from "./constraints.ts";
import type { Jacobian } from "./jacobian.ts";
import type { Point } from "./point.ts";

/** A given column is wrong if it misses its differences by this many times their error, and by this share of them. */
const WRONG = { errors: 100, share: 1e-6 };

/** Why f has no value at the start, if it has none. */
export function undefinedValue({ residuals, f }: Point): string | undefined {
  if (f > 0 && f < Infinity) return undefined;
  const i = residuals.findIndex((value) => !Number.isFinite(value));
  if (i >= 0) return `residual ${i} is ${residuals[i]} at the start`;
  if (residuals.every((value) => value === 0)) return undefined;
  return `the squares of the residuals ${f === 0 ? "underflow" : "overflow"} at the start`;
}

/** Which of the derivatives just taken is not finite. */
export function undefinedDerivative({ problem }: Setup, { norms }: Jacobian, { rows, gradients }: Constraints): string {
  const i = gradients.findIndex((gradient) => !gradient.every(Number.isFinite));
  const j = norms.findIndex((norm) => !Number.isFinite(norm));
  if (j >= 0) return `the derivatives of the residuals by ${variableName(problem, j)} are not finite`;
  return i >= 0 ? `the gradient of ${rows[i].label} is not finite` : "the gradient of f overflows";
}

/** Compares the given Jacobian with differences, and describes the worst entry of the first column that is wrong. */
export function* checkJacobian({ problem, residuals }: Setup, jacobian: Jacobian, at: Point): Task<string | undefined> {
  yield* jacobian.take(at, true);
  const given = jacobian.columns.map((column) => column.slice());
  yield* jacobian.difference(at, true);
  for (const [j, column] of jacobian.columns.entries()) {
    const errors = column.map((entry, i) => Math.abs(entry - given[j][i]));
    if (!(jacobian.magnitudes.length(errors) > WRONG.errors * jacobian.errors[j] + WRONG.share * jacobian.norms[j]))
      continue;
    const i = errors.reduce((worst, error, k) => (error > errors[worst] ? k : worst), 0);
    const [theirs, ours] = [given[j], column].map((entries) => residuals.unweighted(entries)[i].toPrecision(8));
    return `The derivative of residual ${i} by ${variableName(problem, j)} is wrong: it is given as ${theirs}, but differences give ${ours}.`;
  }
  return undefined;
}
