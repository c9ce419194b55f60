import { Stencil } from "@karush/numdiff/internal";
import { type Setup, type Task, valuePrecision } from "@karush/problem/internal";
import type { Iterates } from "./iterates.ts";

/** Steps are tried from the first of these shares of the variable's size down to the second, a decade at a time. */
const STEPS = { longest: 1e-2, shortest: 1e-13 };

/** The sixth-order formula reaches four steps out, so it takes this share of the best step of the central one. */
const SHARE = 0.5;

/**
 * Finds for each variable the step at which differences of the Lagrangian are most accurate, by where the estimates
 * of successive steps agree best. The usual step is too long near a singularity, and too short on a large offset.
 */
export function* calibrateSteps(
  { box, settings }: Setup,
  iterates: Iterates,
  multipliers: Float64Array,
  typical: Float64Array,
  steps: Float64Array,
): Task {
  const { current } = iterates;
  const stencil = new Stencil("central", settings.functionPrecision);
  const noise = valuePrecision(settings) * Math.abs(current.f);
  for (let j = 0; j < steps.length; j++) {
    if (box.lower[j] === box.upper[j]) continue;
    const size = Math.max(Math.abs(current.x[j]), typical[j]);
    let leastError = Infinity;
    let last = NaN;
    for (let step = STEPS.longest * size; step >= STEPS.shortest * size; step /= 10) {
      stencil.placeWithStep(current.x[j], step, box.lower[j], box.upper[j]);
      if (stencil.count === 0 || noise * stencil.noiseGain > leastError) break;
      const slope = yield* slopeOfLagrangian(iterates, multipliers, j, stencil);
      // Two zeros agree only because the change was lost in rounding.
      const error = slope === 0 && last === 0 ? Infinity : Math.abs(slope - last) + noise * stencil.noiseGain;
      if (error < leastError) [leastError, steps[j]] = [error, SHARE * step];
      last = slope;
    }
  }
}

function* slopeOfLagrangian(iterates: Iterates, multipliers: Float64Array, j: number, stencil: Stencil): Task<number> {
  const { current, trial } = iterates;
  let slope = 0;
  for (let k = 0; k < stencil.count; k++) {
    trial.x.set(current.x);
    trial.x[j] = stencil.nodes[k];
    yield iterates.evaluateTrial();
    slope += stencil.weights[k] * trial.lagrangianChangeFrom(current, multipliers);
  }
  return slope;
}
