// The loops over contiguous numbers. Their twins in assembly/dense.ts are SIMD.
import type { Int, Ints, Reals } from "./platform.ts";

export function clear(x: Reals, at: Int, count: Int): void {
  x.fill(0, at, at + count);
}

export function copy(from: Reals, source: Int, to: Reals, target: Int, count: Int): void {
  for (let i = 0; i < count; i++) to[target + i] = from[source + i];
}

/** Writes the entries of `from` at these places to `to`, and returns whether all are finite. */
export function gather(from: Reals, places: Ints, to: Reals, count: Int): boolean {
  let poison = 0;
  for (let i = 0; i < count; i++) {
    to[i] = from[places[i]];
    poison += 0 * to[i];
  }
  return poison === 0;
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

/** a[target…] −= factor·a[source…] + otherFactor·a[other…] */
export function subtractTwo(
  a: Reals,
  target: Int,
  source: Int,
  factor: number,
  other: Int,
  otherFactor: number,
  count: Int,
): void {
  for (let i = 0; i < count; i++) a[target + i] -= factor * a[source + i] + otherFactor * a[other + i];
}

/** a[target + places[i]] −= factor·x[source + i], for i in [from, to), which is not empty. */
export function subtractScattered(
  a: Reals,
  target: Int,
  places: Ints,
  from: Int,
  to: Int,
  x: Reals,
  source: Int,
  factor: number,
): void {
  for (let i = from; i < to; i++) a[target + places[i]] -= factor * x[source + i];
}

/** Copies a column into a panel, which is in strips of four rows: entry (i, k) is at ⌊i/4⌋·pitch + 4k + i mod 4. */
export function pack(a: Reals, column: Int, count: Int, panel: Int, pitch: Int): void {
  for (let i = 0; i < count; i++) a[panel + (i >> 2) * pitch + (i & 3)] = a[column + i];
}

/** Writes factor·w + otherFactor·other, of two packed columns, both to the packed column l and to `column`. */
export function combinePacked(
  a: Reals,
  column: Int,
  count: Int,
  l: Int,
  w: Int,
  factor: number,
  other: Int,
  otherFactor: number,
  pitch: Int,
): void {
  for (let i = 0; i < count; i++) {
    const place = (i >> 2) * pitch + (i & 3);
    a[column + i] = a[l + place] = factor * a[w + place] + otherFactor * a[other + place];
  }
}

/** C −= LWᵀ, for the packed lower triangle C of this order at `target`, and two panels of `rank` columns. */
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

/** Overwrites the first column of a strip of L with Σₖ |lₖ·wₖ| for each of its rows. */
export function sumMagnitudes(a: Reals, l: Int, w: Int, rank: Int): void {
  for (let i = 0; i < 4; i++) {
    let sum = 0;
    for (let k = i; k < 4 * rank; k += 4) sum += Math.abs(a[l + k] * a[w + k]);
    a[l + i] = sum;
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
