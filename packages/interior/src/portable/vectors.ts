import type { Int, Ints, Reals } from "./platform.ts";

export function dot(a: Reals, b: Reals, count: Int): number {
  let sum: number = 0;
  for (let i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}

/** aᵀb, to which a zero of a adds nothing even if its partner is infinite. */
export function guardedDot(a: Reals, b: Reals, count: Int): number {
  let sum: number = 0;
  for (let i = 0; i < count; i++) if (a[i] !== 0) sum += a[i] * b[i];
  return sum;
}

/** The same for Σ |aᵢ·bᵢ|. */
export function weightedNorm(a: Reals, b: Reals, count: Int): number {
  let sum: number = 0;
  for (let i = 0; i < count; i++) if (a[i] !== 0) sum += Math.abs(a[i] * b[i]);
  return sum;
}

/** The same for the 2-norm. */
export function weightedLength(a: Reals, b: Reals, count: Int): number {
  let sum: number = 0;
  for (let i = 0; i < count; i++) if (a[i] !== 0) sum += a[i] * b[i] * (a[i] * b[i]);
  return Math.sqrt(sum);
}

/** ‖a‖∞, or NaN if an entry is. */
export function maxNorm(a: Reals, count: Int): number {
  let largest: number = 0;
  let sum: number = 0;
  for (let i = 0; i < count; i++) {
    const size = Math.abs(a[i]);
    sum += size;
    if (size > largest) largest = size;
  }
  return sum >= 0 ? largest : sum;
}

export function sumNorm(a: Reals, count: Int): number {
  let sum: number = 0;
  for (let i = 0; i < count; i++) sum += Math.abs(a[i]);
  return sum;
}

/** The number of entries at which |aᵢ| > share·|bᵢ| + floor, counted up to 1. */
export function exceeds(a: Reals, share: number, b: Reals, floor: number, count: Int): Int {
  for (let i = 0; i < count; i++) if (Math.abs(a[i]) > share * Math.abs(b[i]) + floor) return 1;
  return 0;
}

/** out ← a + t·b. */
export function addScaled(a: Reals, t: number, b: Reals, out: Reals, count: Int): void {
  for (let i = 0; i < count; i++) out[i] = a[i] + t * b[i];
}

/** out ← t·a. */
export function scale(a: Reals, t: number, out: Reals, count: Int): void {
  for (let i = 0; i < count; i++) out[i] = t * a[i];
}

/** outᵢ ← t·aᵢ·bᵢ. */
export function multiply(a: Reals, t: number, b: Reals, out: Reals, count: Int): void {
  for (let i = 0; i < count; i++) out[i] = t * a[i] * b[i];
}

/** outᵢ ← t·aᵢ / bᵢ, or 0 where bᵢ is. */
export function divide(a: Reals, t: number, b: Reals, out: Reals, count: Int): void {
  for (let i = 0; i < count; i++) out[i] = b[i] === 0 ? 0 : (t * a[i]) / b[i];
}

/** out[slots[k]] ← entries[k]. */
export function scatter(entries: Reals, slots: Ints, out: Reals, count: Int): void {
  for (let k = 0; k < count; k++) out[slots[k]] = entries[k];
}

/** out[slots[k]] ← 0. */
export function clear(out: Reals, slots: Ints, count: Int): void {
  for (let k = 0; k < count; k++) out[slots[k]] = 0;
}
