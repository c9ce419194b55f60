import type { RowPattern } from "@karush/problem/internal";

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** ‖a‖∞, or NaN if an entry is. */
export function maxNorm(a: Float64Array): number {
  let largest = 0;
  let sum = 0;
  for (let i = 0; i < a.length; i++) {
    const size = Math.abs(a[i]);
    sum += size;
    if (size > largest) largest = size;
  }
  return Number.isNaN(sum) ? NaN : largest;
}

export function sumNorm(a: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i]);
  return sum;
}

/** Σ |weightᵢ · aᵢ|, to which a zero adds nothing even if its weight is infinite. */
export function weightedNorm(a: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) if (a[i] !== 0) sum += Math.abs(weights[i] * a[i]);
  return sum;
}

/** out ← a + t·b. */
export function addScaled(a: Float64Array, t: number, b: Float64Array, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] + t * b[i];
}

export function scale(t: number, a: Float64Array): void {
  for (let i = 0; i < a.length; i++) a[i] *= t;
}

/** out ← out + Aᵀy. */
export function addTransposed(pattern: RowPattern, entries: Float64Array, y: Float64Array, out: Float64Array): void {
  const { starts, indices } = pattern;
  for (let i = 0; i < y.length; i++) {
    const weight = y[i];
    if (weight === 0) continue;
    for (let k = starts[i], end = starts[i + 1]; k < end; k++) out[indices[k]] += weight * entries[k];
  }
}

/** out[slots[k]] ← entries[k]. */
export function scatter(entries: Float64Array, slots: Int32Array, out: Float64Array): void {
  for (let k = 0; k < slots.length; k++) out[slots[k]] = entries[k];
}
