// Loops over the Jacobian. Row i has the entries from starts[i] up to starts[i + 1], in the columns `indices`.
import type { Int, Ints, Reals } from "./platform.ts";

/** Each function is scaled down until its steepest slope at the start is about this. */
const STEEPEST = 141;

/** No function is scaled beyond these, since one point can mislead. */
const LEAST_SCALE = 1e-8;
const LARGEST_SCALE = 1e16;

/** A function whose slope and value are both below this is in tiny units, and is scaled up to about 1. */
const TINY = 1e-6;

/** The scale for a function with that slope and value: a power of two, which scales without rounding. */
export function scaleFor(slope: number, value: number): number {
  const size = Math.max(slope, Math.abs(value));
  let scale: number = 1;
  if (size < TINY && size > 0) while (2 * scale * size < 1 && scale < LARGEST_SCALE) scale *= 2;
  while (scale * slope > STEEPEST && scale / 2 > LEAST_SCALE) scale /= 2;
  return scale;
}

/** The larger of a row's value and the bound that it misses. */
function sizeOfRow(value: number, lower: number, upper: number): number {
  return Math.max(Math.abs(value), Math.abs(Math.min(Math.max(value, lower), upper)));
}

/** Chooses the rows' scales, and applies them to their bounds, which follow the n variables'. Returns how many are not 1. */
export function chooseRowScales(
  starts: Ints,
  indices: Ints,
  entries: Reals,
  values: Reals,
  lower: Reals,
  upper: Reals,
  n: Int,
  scales: Reals,
  count: Int,
): Int {
  let scaled = 0;
  for (let i = 0; i < count; i++) {
    let slope: number = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (lower[indices[k]] < upper[indices[k]]) slope = Math.max(slope, Math.abs(entries[k]));
    }
    // A row without bounds restricts nothing but the domain.
    const isFree = lower[n + i] === -Infinity && upper[n + i] === Infinity;
    scales[i] = isFree ? 0 : scaleFor(slope, sizeOfRow(values[i], lower[n + i], upper[n + i]));
    if (scales[i] !== 1) scaled++;
    if (isFree) continue;
    lower[n + i] *= scales[i];
    upper[n + i] *= scales[i];
  }
  return scaled;
}

export function scaleRows(starts: Ints, entries: Reals, scales: Reals, count: Int): void {
  for (let i = 0; i < count; i++) {
    if (scales[i] === 1) continue;
    for (let k = starts[i]; k < starts[i + 1]; k++) entries[k] *= scales[i];
  }
}

/** out ← out + Aᵀy. */
export function addTransposed(starts: Ints, indices: Ints, entries: Reals, y: Reals, out: Reals, count: Int): void {
  for (let i = 0; i < count; i++) {
    const weight = y[i];
    if (weight === 0) continue;
    const end = starts[i + 1];
    for (let k = starts[i]; k < end; k++) out[indices[k]] += weight * entries[k];
  }
}

/** Each row's change over a step of the variables' sizes, unscaled, and the most that this has been. */
export function measureRows(
  starts: Ints,
  indices: Ints,
  entries: Reals,
  scales: Reals,
  variables: Reals,
  sizes: Reals,
  peaks: Reals,
  count: Int,
): void {
  for (let i = 0; i < count; i++) {
    let squares: number = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const change = entries[k] * variables[indices[k]];
      if (variables[indices[k]] > 0) squares += change * change;
    }
    // A tiny row without a slope has only its value to show its units.
    if (squares === 0 && peaks[i] === 0 && scales[i] > 1) peaks[i] = 1 / scales[i];
    if (!(squares > 0)) continue;
    sizes[i] = Math.sqrt(squares) / scales[i];
    peaks[i] = Math.max(peaks[i], sizes[i]);
  }
}

/** Σ |yᵢ| · Σ |Aᵢⱼ·xⱼ|: the size of the terms whose rounding is in yᵀc. A long sum has more of it. */
export function termsOfRows(starts: Ints, indices: Ints, entries: Reals, x: Reals, y: Reals, count: Int): number {
  let total: number = 0;
  for (let i = 0; i < count; i++) {
    let terms: number = 0;
    let length: number = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const term = Math.abs(entries[k] * x[indices[k]]);
      if (term < Infinity) terms += term;
      length += 1;
    }
    total += Math.abs(y[i]) * terms * Math.sqrt(length);
  }
  return total;
}
