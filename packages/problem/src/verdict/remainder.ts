/** A change within this many standard deviations of the noise cannot be told from none. */
const NOISE_MARGIN = 10;

/** Noise excuses no more than one of these shares. More than that is no noise, but a pole at the last digits of x. */
const MOST_NOISE = { ofRange: 1e-3, ofValue: 1e-5, ofVariation: 1e-9 };

/** A gain of this share of f is about all of it. */
const TO_ZERO = 0.1;

/** A move of this many tolerances is short even along a narrow valley, where steps creep. */
const NEARLY_IN_PLACE = 30;

/** What is still to come of a solve, in terms that hold in any units. */
export interface Remainder {
  /** By how much f may still change: Newton's decrement, plus Σ |multiplier · distance from its bound|. */
  gain: number;
  /** How far x may still move, as `relativeMove` gives it. */
  move: number;
  f: number;
  /** How far f has varied over the iterates. Unlike |f|, it ignores a constant. */
  range: number;
  /** The standard deviation of the noise in f. */
  noise: number;
  /** How much f changes over a step of the typical size, if that was looked at. A start at the answer has no range. */
  variation?: number;
}

/** The largest share by which a step changes a variable, of its value or its start; of `typical` if both are 0. */
export function relativeMove(
  step: Float64Array,
  x: Float64Array,
  x0: ArrayLike<number>,
  typical: Float64Array,
): number {
  let move = 0;
  for (let j = 0; j < step.length; j++) {
    if (step[j] === 0) continue;
    move = Math.max(move, Math.abs(step[j]) / Math.max(Math.abs(x[j]), Math.abs(x0[j]) || typical[j]));
  }
  return move;
}

/** The least change in f that is not lost in noise. */
export function resolution({ f, range, noise, variation = 0 }: Omit<Remainder, "gain" | "move">): number {
  const { ofRange, ofValue, ofVariation } = MOST_NOISE;
  return Math.min(NOISE_MARGIN * noise, Math.max(ofRange * range, ofValue * Math.abs(f), ofVariation * variation));
}

/** What a change in f is relative to: f itself, unless a constant has made that large beside its range. */
export function sizeOfObjective({ f, range }: Pick<Remainder, "f" | "range">): number {
  return Math.min(Math.abs(f), range);
}

/** The gain that is too small to matter beside f: the farther x would move for it, the less it may be. */
export function negligibleGain(remainder: Pick<Remainder, "f" | "range" | "move">, tolerance: number): number {
  const root = Math.sqrt(tolerance);
  return (remainder.move <= root ? tolerance : root * tolerance) * sizeOfObjective(remainder);
}

/** Whether f has fallen to nothing beside its range. It then has no digits to get right, and all of it may be left. */
export function isNothing({ f, range, move }: Pick<Remainder, "f" | "range" | "move">, tolerance: number): boolean {
  const share = move <= tolerance ? tolerance : move <= NEARLY_IN_PLACE * tolerance ? tolerance ** 2 : tolerance ** 4;
  return Math.abs(f) <= share * range;
}

/** Whether f is on its way to 0, by a gain of about its own size. */
export function tendsToZero({ gain, f }: Pick<Remainder, "gain" | "f">): boolean {
  return gain >= TO_ZERO * Math.abs(f);
}

/** Whether nothing worth having is left; or would be, with another `gain`. */
export function isNegligible(remainder: Remainder, tolerance: number, gain: number = remainder.gain): boolean {
  const { f, range, move, noise } = remainder;
  // Most points of a solve fail this, which is all that they pay for.
  if (!(gain <= tolerance * range || gain <= NOISE_MARGIN * noise)) return false;
  if (gain <= Math.max(resolution(remainder), negligibleGain(remainder, tolerance))) return true;
  return tendsToZero({ gain, f }) && isNothing({ f: Math.max(Math.abs(f), gain), range, move }, tolerance);
}
