// Loops over the variables or the slacks, and their bounds.
import type { Int, Ints, Reals } from "./platform.ts";

/** Modelling systems write a bound this large for none. */
const NO_BOUND = 1e19;

/** Drops the bounds that stand for none, and lists the entries whose bounds are equal. Returns how many those are. */
export function sortOutBounds(lower: Reals, upper: Reals, fixed: Ints, count: Int): Int {
  let found = 0;
  for (let j = 0; j < count; j++) {
    if (lower[j] === upper[j]) {
      fixed[found] = j;
      found++;
      continue;
    }
    if (lower[j] <= -NO_BOUND) lower[j] = -Infinity;
    if (upper[j] >= NO_BOUND) upper[j] = Infinity;
  }
  return found;
}

/** Moves each entry at least `margin` inside its bounds, as a share of the bound's size or of the interval. */
export function pushInside(v: Reals, lower: Reals, upper: Reals, margin: number, count: Int): void {
  for (let j = 0; j < count; j++) {
    const width = upper[j] - lower[j];
    if (lower[j] > -Infinity)
      v[j] = Math.max(v[j], lower[j] + margin * Math.min(Math.max(1, Math.abs(lower[j])), width));
    if (upper[j] < Infinity)
      v[j] = Math.min(v[j], upper[j] - margin * Math.min(Math.max(1, Math.abs(upper[j])), width));
  }
}

/** The typical size of each variable: its value, but at least 1 unless the bounds rule that out. 0 if it is fixed. */
export function measureVariables(x: Reals, lower: Reals, upper: Reals, sizes: Reals, count: Int): void {
  for (let j = 0; j < count; j++) {
    const reach = Math.max(Math.abs(lower[j]), Math.abs(upper[j]));
    sizes[j] = lower[j] === upper[j] ? 0 : Math.max(Math.abs(x[j]), Math.min(reach, 1));
  }
}

/** The largest amount by which a value is outside its bounds, over max(1, |bound|). */
export function violation(values: Reals, lower: Reals, upper: Reals, count: Int): number {
  let largest: number = 0;
  for (let i = 0; i < count; i++) {
    if (values[i] >= lower[i] && values[i] <= upper[i]) continue;
    const bound = values[i] < lower[i] ? lower[i] : upper[i];
    largest = Math.max(largest, Math.abs(values[i] - bound) / Math.max(1, Math.abs(bound)));
  }
  return largest;
}
