import { kernels } from "../../kernels/kernels.ts";
import type { PrimalDual } from "../form/primal-dual.ts";

/** A cold start is moved this far inside its bounds, as a share of the bound's size or of the interval. */
export const COLD_MARGIN = 1e-2;

/** Evaluates the trial point at x, moved inside its bounds. Returns false if it is outside a function's domain. */
export function tryPoint({ form, trial }: PrimalDual, x: ArrayLike<number>, margin: number): boolean {
  trial.x.set(x);
  kernels.pushInside(trial.x, form.lower, form.upper, margin, form.n);
  trial.slacks.fill(0);
  return form.evaluate(trial);
}

/** Gives each slack its row's value, moved inside its bounds. x must be inside its own. */
export function placeSlacks({ form, barrier, point }: PrimalDual, margin: number): void {
  const { n, m, lower, upper, rowScales } = form;
  kernels.multiply(point.rows, 1, rowScales, point.slacks, m);
  kernels.pushInside(point.slacks, lower.subarray(n), upper.subarray(n), margin, m);
  form.rescale(point);
  barrier.measure(point);
}

/** Goes to x, moved inside its bounds, unless a value or a derivative is not finite there. */
export function goTo(iterate: PrimalDual, x: ArrayLike<number>, margin: number): boolean {
  if (!(tryPoint(iterate, x, margin) && iterate.acceptTrial())) return false;
  placeSlacks(iterate, margin);
  return true;
}
