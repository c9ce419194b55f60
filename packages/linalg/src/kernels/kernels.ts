/**
 * The tuned loops. Operands are byte addresses in one arena; matrices are row-major, with `pitch` bytes from
 * row to row. There are two implementations: WebAssembly SIMD (assembly/) and its JavaScript twin.
 */
export interface Kernels {
  /** xᵀy */
  dot(x: number, y: number, count: number): number;
  /** y ← y + αx */
  axpy(alpha: number, x: number, y: number, count: number): void;
  /** y ← αx; y may be x. */
  scale(alpha: number, x: number, y: number, count: number): void;
  /** y ← y + α·(the column of a matrix that starts at `a`) */
  addColumn(alpha: number, a: number, pitch: number, rows: number, y: number): void;
  /** y ← Aᵀx. A row whose entry of x is zero is not read. */
  multiplyTransposed(a: number, pitch: number, rows: number, columns: number, x: number, y: number): void;
  /** y ← Ax */
  multiply(a: number, pitch: number, rows: number, columns: number, x: number, y: number): void;
  /** y[k] ← (row list[k] of A)·x, for a list of 32-bit integers. */
  multiplyRows(a: number, pitch: number, list: number, rows: number, columns: number, x: number, y: number): void;
  /** y[i] ← the length of row i of A·diag(x): also the size of the terms that are summed in (Ax)[i]. */
  rowLengths(a: number, pitch: number, rows: number, columns: number, x: number, y: number): void;
  /** y ← y + αAᵀx. A row whose entry of x is zero is not read. */
  addTransposed(alpha: number, a: number, pitch: number, rows: number, columns: number, x: number, y: number): void;
  /** A ← A + uvᵀ. A row whose entry of u is zero is not touched. */
  rankOne(a: number, pitch: number, rows: number, columns: number, u: number, v: number): void;
  /** A ← A(I − βvvᵀ) */
  reflectRows(a: number, pitch: number, rows: number, columns: number, v: number, beta: number): void;
  /** `reflectRows` with the reflection that zeroes all of v but its first entry, which it replaces. See `reflectRow`. */
  householder(a: number, pitch: number, rows: number, columns: number, v: number): void;
  /** For k = 0 … count − 1 in turn, rotates columns k and k + 1 by the k-th (cosine, sine) pair of `rotations`. */
  rotateColumns(a: number, pitch: number, rows: number, count: number, rotations: number): void;
  /**
   * Deletes a row of a lower triangle, and makes the rest triangular again by rotating columns from `position` on.
   * The size − 1 − position rotations are left in `rotations`, for `rotateColumns`.
   */
  deleteRow(l: number, pitch: number, size: number, position: number, rotations: number): void;
  /** As `choleskyInPlace`. */
  cholesky(a: number, pitch: number, size: number, tolerance: number): number;
  /** J ← L⁻ᵀ, where J's rows are `jPitch` bytes apart. */
  invertTransposed(l: number, pitch: number, size: number, j: number, jPitch: number): void;
  /** x ← L⁻¹x */
  solveLower(l: number, pitch: number, size: number, x: number): void;
  /** x ← L⁻ᵀx */
  solveLowerTransposed(l: number, pitch: number, size: number, x: number): void;

  // The scans of an active-set method. `intervals` has three numbers for each index: least, greatest and a weight.

  /** y[list[k]] ← y[list[k]] + α·x[k] */
  scatterAdd(alpha: number, x: number, list: number, count: number, y: number): void;
  /**
   * Keeps each list[k] whose interval values[k] is outside, and returns how many. The one that is furthest out, by a
   * positive weight, comes first, with its value in values[0].
   */
  keepOutside(list: number, count: number, values: number, intervals: number): number;
  /**
   * The k for which values[list[k]] + t·rates[k] first leaves interval list[k] as t goes from 0 to `step`, of either
   * sign, or −1. A rate counts only if its size, by weight, is above `floor`.
   */
  firstToLeave(
    list: number,
    count: number,
    values: number,
    intervals: number,
    rates: number,
    step: number,
    floor: number,
  ): number;
}
