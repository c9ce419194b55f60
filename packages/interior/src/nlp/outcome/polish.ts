import { isBinding, type Prediction } from "@karush/problem/internal";
import type { PrimalDual } from "../form/primal-dual.ts";
import type { FinalCheck } from "./final-check.ts";

/**
 * Puts the variables whose multipliers exceed their gaps exactly on their bounds, and offers that point, which the
 * verdict keeps only if it is as good. No step can follow.
 */
export function polish(iterate: PrimalDual, finalCheck: FinalCheck, prediction: Prediction | undefined): void {
  const { form, barrier, point, trial } = iterate;
  const { index, bound, z } = barrier;
  let hasMoved = false;
  trial.copyFrom(point);
  for (let k = 0; k < z.length && index[k] < form.n; k++) {
    if (!(z[k] > point.gaps[k] && isBinding(point.gaps[k], bound[k]))) continue;
    trial.v[index[k]] = bound[k];
    hasMoved = true;
  }
  if (hasMoved && form.evaluate(trial) && iterate.acceptTrial()) finalCheck.offer(prediction);
}
