import type { Iteration } from "../iteration/iteration.ts";
import { SAME_VALUE } from "../outcome/incumbent.ts";

/** A quantity within this many times its own noise cannot be told from zero. */
const NOISE_MARGIN = 10;

/** Newton's step may vouch for an optimality error up to this many times the tolerance. */
const VOUCHED_FACTOR = 500;

/** A Newton step of this scaled length finds x already in place. */
const IN_PLACE = 1e-7;

/** To working precision, a scaled slope is zero below this share of f, and f below this share of its first slope. */
const ROUNDING = { slope: 1e-11, value: 1e-14 };

/** An objective of this size has rounding errors in its slope that can exceed the tolerance. */
const HUGE = 1e6;

/**
 * Whether the best point, though not stationary within tolerance, is shown to be as good as the functions' precision
 * allows. `isNewton`: the direction comes from a measured, positive curvature, and has brought no gain.
 */
export function isAsGoodAsPrecisionAllows(iteration: Iteration, isNewton: boolean): boolean {
  const { context, direction, merit, termination, finalCheck } = iteration;
  const { current, scaling } = context;
  const noise = Math.max(SAME_VALUE * scaling.magnitude(current.f), NOISE_MARGIN * merit.noise);
  if (Math.abs(finalCheck.incumbent.best.iterate.f - current.f) > noise) return false;
  if (isWithinDeclaredNoise(iteration)) return true;
  return (
    isNewton && (termination.remainingGain <= noise || direction.length <= IN_PLACE) && isWithinRounding(iteration)
  );
}

/** Whether `functionPrecision` or `gradientPrecision` explains the slope that is left. */
function isWithinDeclaredNoise({ context, merit, finalCheck }: Iteration): boolean {
  const { derivatives, settings } = context;
  const { residualNorm, gradientNorm } = finalCheck.incumbent.best;
  const fromValues = settings.functionPrecision > Number.EPSILON ? derivatives.noiseGain * merit.noise : 0;
  const gradientNoise = fromValues + settings.gradientPrecision * Math.max(1, gradientNorm);
  return residualNorm <= NOISE_MARGIN * gradientNoise && finalCheck.error < 1 / NOISE_MARGIN;
}

/** Whether rounding explains the slope that is left. */
function isWithinRounding({ context, finalCheck }: Iteration): boolean {
  const { current, derivatives, scaling, settings } = context;
  const { scaledResidual, optimality } = finalCheck.incumbent.best;
  const f = Math.abs(current.f);
  if (f <= Math.min(1, ROUNDING.value * scaling.firstSlope)) return true;
  // With a huge objective, rounding keeps the slope large in the caller's units, but only in those.
  if (f >= HUGE && scaledResidual <= ROUNDING.slope * f) return true;
  // Differences that are this much in doubt may understate the error severalfold.
  return derivatives.differences === undefined && optimality <= VOUCHED_FACTOR * settings.tolerance;
}
