import type { Sampler } from "./sampler.ts";

/** The table has this many points beyond the first, which gives three differences of the fourth order. */
const POINTS = 6;
const HIGHEST_ORDER = 4;

/** Spacings run from some fifty roundings of x, where little but noise can bend a function, up to a coarse rounding. */
const SPACING = { first: 1e-14, growth: 100, last: 0.02 };

/** Replaces a column by the differences of its entries. Returns whether those change sign. */
function difference(column: number[]): boolean {
  let [rises, falls] = [false, false];
  for (let k = 0; k + 1 < column.length; k++) {
    column[k] = column[k + 1] - column[k];
    rises ||= column[k] > 0;
    falls ||= column[k] < 0;
  }
  column.pop();
  return rises && falls;
}

/**
 * The standard deviation of the noise in values at equal spacing, from their table of differences (Moré and Wild).
 * It is 0 if no noise shows, and NaN if the values cannot tell: one is not finite, or they are steps of a staircase
 * that the spacing is too fine to climb.
 */
export function noiseIn(values: readonly number[]): number {
  const column = values.slice();
  const isRough = difference(column);
  const unchanged = column.reduce((count, entry) => count + Number(entry === 0), 0);
  if (!column.every(Number.isFinite) || (2 * unchanged >= column.length && !isRough)) return NaN;
  let least = Infinity;
  // Independent errors of variance 1 give a k-th difference the variance C(2k, k).
  for (let order = 2, variance = 6; order <= HIGHEST_ORDER; order++, variance *= 4 - 2 / order) {
    // Differences of one sign are the function's own curvature, and the next order is rid of it.
    if (difference(column)) {
      least = Math.min(least, Math.hypot(...column) / Math.sqrt(variance * column.length));
    }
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
      const table = [values, first, ...rest];
      for (const i of open) noise[i] = noiseIn(table.map((point) => point[i]));
    }
  }
  return noise.map((level) => level || 0);
}
