import type { RowPattern } from "@karush/problem/internal";
import { kernels } from "./kernels.ts";

export function dot(a: Float64Array, b: Float64Array): number {
  return kernels.dot(a, b, a.length);
}

/** ‖a‖∞, or NaN if an entry is. */
export function maxNorm(a: Float64Array): number {
  return kernels.maxNorm(a, a.length);
}

export function sumNorm(a: Float64Array): number {
  return kernels.sumNorm(a, a.length);
}

/** out ← a + t·b. */
export function addScaled(a: Float64Array, t: number, b: Float64Array, out: Float64Array): void {
  kernels.addScaled(a, t, b, out, out.length);
}

/** out ← t·a. */
export function scale(t: number, a: Float64Array, out: Float64Array = a): void {
  kernels.scale(a, t, out, out.length);
}

/** out ← out + Aᵀy. */
export function addTransposed(pattern: RowPattern, entries: Float64Array, y: Float64Array, out: Float64Array): void {
  kernels.addTransposed(pattern.starts, pattern.indices, entries, y, out, y.length);
}

/** out[slots[k]] ← entries[k]. */
export function scatter(entries: Float64Array, slots: Int32Array, out: Float64Array): void {
  kernels.scatter(entries, slots, out, slots.length);
}
