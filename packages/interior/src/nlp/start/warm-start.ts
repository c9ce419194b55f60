import type { Multipliers } from "@karush/problem";
import type { PrimalDual } from "../form/primal-dual.ts";

/** An earlier answer is first moved this little inside its bounds. `centre` then decides how far. */
export const WARM_MARGIN = 1e-10;

/** Sets y and z to an earlier answer's. Its sign rule has ∇f = Σ multiplier·∇row + bounds, for f as written. */
export function loadMultipliers({ form, barrier, y }: PrimalDual, { constraints, bounds }: Multipliers): void {
  const { n, m, objectiveScale, rowScales } = form;
  const { index, sign, z } = barrier;
  const scaled = (multiplier: number): number => (Number.isFinite(multiplier) ? objectiveScale * multiplier : 0);
  for (let i = 0; i < m; i++) y[i] = rowScales[i] === 0 ? 0 : -scaled(constraints[i]) / rowScales[i];
  for (let k = 0; k < z.length; k++) {
    const j = index[k];
    z[k] = Math.max(0, sign[k] * (j < n ? scaled(bounds[j]) : -y[j - n]));
  }
}

/**
 * Raises each product z·gap to at least μ, by raising the smaller of the two: so what binds stays near its bound, and
 * what does not stays free. Returns false if the point that this needs is outside a function's domain.
 */
export function centre(iterate: PrimalDual, mu: number): boolean {
  const { form, barrier, point } = iterate;
  const { index, sign, z } = barrier;
  const balanced = Math.sqrt(mu);
  const shift = new Float64Array(point.v.length);
  for (let k = 0; k < z.length; k++) {
    const j = index[k];
    const wanted = Math.min(mu / Math.max(z[k], balanced), (form.upper[j] - form.lower[j]) / 4);
    if (wanted > point.gaps[k]) shift[j] += sign[k] * (wanted - point.gaps[k]);
  }
  if (shift.some((entry) => entry !== 0) && !(iterate.tryStep(1, shift) && iterate.acceptTrial())) return false;
  const { gaps } = iterate.point;
  for (let k = 0; k < z.length; k++) z[k] = Math.max(z[k], mu / gaps[k]);
  iterate.updateLagrangian();
  return true;
}
