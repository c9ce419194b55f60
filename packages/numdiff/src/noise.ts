import type { Sampler } from "./sampler.ts";

/** The table has this many points beyond the first, which gives three differences of the fourth order. */
const POINTS = 6;
const HIGHEST_ORDER = 4;

/** Spacings run from some fifty roundings of x, where little but noise can bend a function, up to a coarse rounding. */
const SPACING = { first: 1e-14, growth: 100, last: 0.02 };

function changesSign(values: number[]): boolean {
  return values.some((value) => value > 0) && values.some((value) => value < 0);
}

function differencesOf(values: number[]): number[] {
  return values.slice(1).map((value, k) => value - values[k]);
}

/**
 * The standard deviation of the noise in values at equal spacing, from their table of differences (Moré and Wild).
 * It is 0 if no noise shows, and NaN if the values cannot tell: one is not finite, or they are steps of a staircase
 * that the spacing is too fine to climb.
 */
export function noiseIn(values: ArrayLike<number>): number {
  let column = differencesOf(Array.from(values));
  const unchanged = column.filter((difference) => difference === 0).length;
  if (!column.every(Number.isFinite) || (2 * unchanged >= column.length && !changesSign(column))) return NaN;
  let least = Infinity;
  // Independent errors of variance 1 give a k-th difference the variance C(2k, k).
  for (let order = 2, variance = 6; order <= HIGHEST_ORDER; order++, variance *= 4 - 2 / order) {
    column = differencesOf(column);
    // Differences of one sign are the function's own curvature, and the next order is rid of it.
    if (changesSign(column)) least = Math.min(least, Math.hypot(...column) / Math.sqrt(variance * column.length));
  }
  return least < Infinity ? least : 0;
}

/**
 * The noise in each of some functions, from the finest spacing at which it changes at all. They are sampled on a line
 * on which 0 is the point where they have `values`, and 1 is about as far as x is large.
 */
export function* measureNoise<Wait>(sample: Sampler<Wait>, values: ArrayLike<number>): Generator<Wait, number[], void> {
  const noise = Array.from(values, () => NaN);
  for (let spacing = SPACING.first; Math.abs(spacing) < SPACING.last; spacing *= SPACING.growth) {
    const open = Array.from(noise.keys()).filter((i) => Number.isNaN(noise[i]));
    if (open.length === 0) break;
    const [first] = yield* sample([spacing]);
    if (open.some((i) => !Number.isFinite(first[i]))) spacing = -spacing;
    else if (open.some((i) => first[i] !== values[i])) {
      const rest = yield* sample(Array.from({ length: POINTS - 1 }, (_, k) => (k + 2) * spacing));
      for (const i of open) noise[i] = noiseIn([values, first, ...rest].map((point) => point[i]));
    }
  }
  return noise.map((level) => level || 0);
}
