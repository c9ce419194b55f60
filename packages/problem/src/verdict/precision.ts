import type { Precisions, Tolerances } from "../input/common-options.ts";
import type { Assessment } from "./assessment.ts";
import { magnitude, type Sizes } from "./evidence.ts";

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

/** Within this relative distance, two values of f may differ by nothing but the noise of a long sum. */
export const SAME_VALUE = 1e-10;

/** What a solver knows where its steps have stopped, at a feasible point that is not stationary within tolerance. */
export interface PrecisionEvidence {
  /** f at that point, and the noise in it. */
  f: number;
  noise: number;
  /** The `error` of that point's assessment. */
  error: number;
  /** The largest error in a derivative for a unit error in the values; 0 without differences. */
  noiseGain: number;
  hasDifferences: boolean;
  /** Newton's step, if the curvature is positive and f has stopped falling: its predicted gain and scaled length. */
  newtonStep: { gain: number; length: number } | undefined;
}

/** Whether the best point, with objective `bestF`, is shown to be as good as the functions' precision allows. */
export function isAsGoodAsPrecisionAllows(
  bestF: number,
  best: Readonly<Assessment>,
  evidence: PrecisionEvidence,
  sizes: Sizes,
  settings: Tolerances & Precisions,
): boolean {
  const { f, newtonStep } = evidence;
  const noise = Math.max(SAME_VALUE * magnitude(f, sizes), NOISE_MARGIN * evidence.noise);
  if (Math.abs(bestF - f) > noise) return false;
  if (isWithinDeclaredNoise(best, evidence, settings)) return true;
  const isSettled = newtonStep !== undefined && (newtonStep.gain <= noise || newtonStep.length <= IN_PLACE);
  return isSettled && isWithinRounding(best, evidence, sizes, settings);
}

/** Whether `functionPrecision` or `gradientPrecision` explains the slope that is left. */
function isWithinDeclaredNoise(best: Readonly<Assessment>, evidence: PrecisionEvidence, declared: Precisions): boolean {
  const fromValues = declared.functionPrecision > Number.EPSILON ? evidence.noiseGain * evidence.noise : 0;
  const gradientNoise = fromValues + declared.gradientPrecision * Math.max(1, best.gradientNorm);
  return best.residualNorm <= NOISE_MARGIN * gradientNoise && evidence.error < 1 / NOISE_MARGIN;
}

/** Whether rounding explains the slope that is left. */
function isWithinRounding(
  best: Readonly<Assessment>,
  evidence: PrecisionEvidence,
  sizes: Sizes,
  { tolerance }: Tolerances,
): boolean {
  const f = Math.abs(evidence.f);
  if (f <= Math.min(1, ROUNDING.value * sizes.firstSlope)) return true;
  // With a huge objective, rounding keeps the slope large in the caller's units, but only in those.
  if (f >= HUGE && best.scaledResidual <= ROUNDING.slope * f) return true;
  // Differences that are this much in doubt may understate the error severalfold.
  return !evidence.hasDifferences && best.optimality <= VOUCHED_FACTOR * tolerance;
}
