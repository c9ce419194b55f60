import { Grade, isBinding, type Prediction } from "@karush/problem/internal";
import type { PrimalDual } from "../form/primal-dual.ts";
import type { FinalCheck } from "./final-check.ts";

/** To overturn an answer, f must fall by this share, and the slope that is left must grow by this factor. */
const HIDDEN = { fall: 0.1, slope: 1e4 };

/** Sets the trial point to the answer with its active variables on their bounds. Returns false if there are none. */
function snapToBounds({ form, barrier, point, trial }: PrimalDual, multipliers: Float64Array, least: number): boolean {
  const { index, sign, bound, z } = barrier;
  const { gaps } = point;
  let hasMoved = false;
  trial.copyFrom(point);
  for (let k = 0; k < z.length && index[k] < form.n; k++) {
    const isHeld = z[k] > gaps[k] || sign[k] * multipliers[index[k]] > least;
    if (!(isHeld && isBinding(gaps[k], bound[k]))) continue;
    trial.v[index[k]] = bound[k];
    hasMoved = true;
  }
  return hasMoved;
}

/**
 * Offers the current answer again with its active variables exactly on their bounds, which the verdict keeps only if it
 * is as good. Returns false if f is lower there and rises toward a bound: the barrier was then hiding a minimum
 * between the two, and the answer is withdrawn.
 */
export function polish(
  iterate: PrimalDual,
  finalCheck: FinalCheck,
  prediction: Prediction | undefined,
  tolerance: number,
): boolean {
  const { form, point, trial } = iterate;
  const { incumbent } = finalCheck;
  const { multipliers, gradientNorm, optimality } = incumbent.latest;
  if (!(snapToBounds(iterate, multipliers, tolerance * gradientNorm) && form.evaluate(trial) && iterate.acceptTrial()))
    return true;
  finalCheck.offer(prediction);
  const { latest } = incumbent;
  const isSteep = latest.optimality > HIDDEN.slope * Math.max(optimality, tolerance);
  if (!(latest.grade !== Grade.infeasible && isSteep && trial.f < point.f - HIDDEN.fall * Math.abs(point.f)))
    return true;
  incumbent.refute();
  iterate.acceptTrial();
  return false;
}
