import type { Scaling } from "./scaling.ts";

/** The damping as a share of the problem's own curvature: long steps, for which J loses under four digits. */
const USUAL_SHARE = 1e-7;
/** Below this share, J can no longer tell which normals are dependent. */
const LEAST_SHARE = 1e-11;
/** A change of the damping costs a factorisation, so it is by this factor or more. */
const CUT = 100;
/** This many rounds at one damping mean that its steps are too short. */
const SLOW_ROUNDS = 8;

/** When rounding defeats an attempt, the next takes the next of these multiples of the first damping. */
export const RETRY_FACTORS: readonly number[] = [1, 1e2, 1e4, 1e-2, 1e7, 1e12];

/** H's curvature, or that which would stop the linear term at a point of this size, whichever is more. */
function curvatureAt(scaling: Scaling, c: Float64Array, size: number): number {
  return Math.max(scaling.curvature(), scaling.slopeOf(c) / size);
}

/** The damping before any x is known, from the size that the bounds suggest. */
export function firstDamping(scaling: Scaling, c: Float64Array): number {
  const size = scaling.typicalSize();
  return USUAL_SHARE * (curvatureAt(scaling, c, size) || 1 / size);
}

/** The damping after a round: lower if x has proved much larger than was guessed, or if the rounds are many. */
export function nextDamping(
  damping: number,
  round: number,
  scaling: Scaling,
  c: Float64Array,
  x: Float64Array,
): number {
  const curvature = curvatureAt(scaling, c, scaling.sizeOf(x));
  if (!(curvature > 0)) return damping;
  if (round === 0 && damping > CUT * USUAL_SHARE * curvature) return USUAL_SHARE * curvature;
  const isSlow = (round + 1) % SLOW_ROUNDS === 0;
  return isSlow && damping / CUT >= (LEAST_SHARE * curvature) / 2 ? damping / CUT : damping;
}
