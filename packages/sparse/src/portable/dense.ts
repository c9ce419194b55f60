// The loops over contiguous numbers. Their twins in assembly/dense.ts are SIMD.
import type { Int, Reals } from "./platform.ts";

export function clear(x: Reals, at: Int, count: Int): void {
  x.fill(0, at, at + count);
}

export function copy(from: Reals, source: Int, to: Reals, target: Int, count: Int): void {
  for (let i = 0; i < count; i++) to[target + i] = from[source + i];
}

export function largestMagnitude(x: Reals, at: Int, count: Int): number {
  let largest = 0;
  for (let i = 0; i < count; i++) largest = Math.max(largest, Math.abs(x[at + i]));
  return largest;
}

/** a[target…] −= factor·a[source…] */
export function subtractMultiple(a: Reals, target: Int, source: Int, factor: number, count: Int): void {
  for (let i = 0; i < count; i++) a[target + i] -= factor * a[source + i];
}

/**
 * C −= LWᵀ, for the packed lower triangle C of this order at `target`. L and W have `rank` columns, in strips of four
 * rows that lie `pitch` apart: entry (i, k) is at ⌊i/4⌋·pitch + 4k + i mod 4.
 */
export function updateTriangle(a: Reals, target: Int, order: Int, l: Int, w: Int, pitch: Int, rank: Int): void {
  for (let j = 0; j < order; j++) {
    const right = w + (j >> 2) * pitch + (j & 3);
    for (let i = j; i < order; i++) {
      const left = l + (i >> 2) * pitch + (i & 3);
      let sum = 0;
      for (let k = 0; k < 4 * rank; k += 4) sum += a[left + k] * a[right + k];
      a[target++] -= sum;
    }
  }
}

/** x ← L⁻¹x, for the first columns of a packed unit lower triangle of this order at `at`. */
export function substituteForward(a: Reals, at: Int, order: Int, columns: Int, x: Reals): void {
  for (let j = 0; j < columns; at += order - ++j) {
    for (let i = j + 1; i < order; i++) x[i] -= a[at + i] * x[j];
  }
}

/** x ← L⁻ᵀx, likewise. */
export function substituteBackward(a: Reals, at: Int, order: Int, columns: Int, x: Reals): void {
  for (let j = columns - 1; j >= 0; j--) {
    const column = at + j * order - ((j * (j + 1)) >> 1);
    for (let i = j + 1; i < order; i++) x[j] -= a[column + i] * x[i];
  }
}
