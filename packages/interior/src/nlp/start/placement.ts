import type { PrimalDual } from "../form/primal-dual.ts";

/** A cold start is moved this far inside its bounds, as a share of the bound's size or of the interval. */
export const COLD_MARGIN = 1e-2;

/** The nearest value that is `margin` inside the bounds. */
function pushInside(value: number, lower: number, upper: number, margin: number): number {
  if (lower === upper) return lower;
  const width = upper - lower;
  const least = lower > -Infinity ? lower + margin * Math.min(Math.max(1, Math.abs(lower)), width) : lower;
  const most = upper < Infinity ? upper - margin * Math.min(Math.max(1, Math.abs(upper)), width) : upper;
  return Math.min(Math.max(value, least), most);
}

/** Evaluates the trial point at x, moved inside its bounds. Returns false if it is outside a function's domain. */
export function tryPoint({ form, trial }: PrimalDual, x: ArrayLike<number>, margin: number): boolean {
  const { n, lower, upper } = form;
  for (let j = 0; j < n; j++) trial.v[j] = pushInside(x[j], lower[j], upper[j], margin);
  trial.v.fill(0, n);
  return form.evaluate(trial);
}

/** Gives each slack its row's value, moved inside its bounds. x must be inside its own. */
export function placeSlacks({ form, barrier, point }: PrimalDual, margin: number): void {
  const { n, m, lower, upper, rowScales } = form;
  for (let i = 0, j = n; i < m; i++, j++) {
    point.v[j] = pushInside(rowScales[i] * point.rows[i], lower[j], upper[j], margin);
  }
  form.rescale(point);
  barrier.measure(point);
}

/** Goes to x, moved inside its bounds, unless a value or a derivative is not finite there. */
export function goTo(iterate: PrimalDual, x: ArrayLike<number>, margin: number): boolean {
  if (!(tryPoint(iterate, x, margin) && iterate.acceptTrial())) return false;
  placeSlacks(iterate, margin);
  return true;
}
