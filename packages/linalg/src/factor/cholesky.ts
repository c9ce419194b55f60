import { addressOf } from "../memory/address.ts";
import { type DenseMatrix, swapRows } from "../memory/dense-matrix.ts";

/**
 * Overwrites the lower triangle of a symmetric matrix with L, where A = LLᵀ. Stops at the first row whose pivot is
 * not above `tolerance` times its diagonal entry, and returns how many rows were completed; the lower part of
 * that row and of the next three then holds no meaning.
 */
export function choleskyInPlace(A: DenseMatrix, size: number, tolerance: number): number {
  return A.kernels.cholesky(A.address, A.pitch, size, tolerance);
}

/** J ← L⁻ᵀ, where L is the leading lower triangle of J's size. */
export function invertTransposed(L: DenseMatrix, J: DenseMatrix): void {
  L.kernels.invertTransposed(L.address, L.pitch, J.rows, J.address, J.pitch);
}

/**
 * Cholesky with diagonal pivoting of a symmetric matrix given in full. Leaves L in the first `rank` columns, on and
 * below the diagonal, and stops at pivots not above `tolerance` times the largest. `remainder` is the largest entry
 * that L does not account for, over the largest pivot. `products` is scratch.
 */
export function pivotedCholeskyInPlace(
  A: DenseMatrix,
  tolerance: number,
  products: Float64Array,
): { order: number[]; rank: number; remainder: number } {
  const { kernels, data, stride, rows: n } = A;
  const order = Array.from({ length: n }, (_, i) => i);
  const pivots = order.map((i) => data[i * stride + i]);
  const largest = pivots.reduce((most, pivot) => Math.max(most, pivot), 0);
  /** Entry i − k of `products` becomes what L's first `columns` columns give for entry (i, k). */
  const accountFor = (k: number, columns: number): void =>
    kernels.multiply(A.addressOf(k, 0), A.pitch, n - k, columns, A.addressOf(k, 0), addressOf(products));

  let rank = 0;
  for (; rank < n; rank++) {
    const k = rank;
    let best = k;
    for (let i = k + 1; i < n; i++) if (pivots[i] > pivots[best]) best = i;
    if (!(pivots[best] > tolerance * largest)) break;
    const root = Math.sqrt(pivots[best]);
    swapRows(A, k, best);
    for (let at = k * stride; at < n * stride; at += stride) {
      const entry = data[at + k];
      data[at + k] = data[at + best];
      data[at + best] = entry;
    }
    [order[k], order[best]] = [order[best], order[k]];
    pivots[best] = pivots[k];
    accountFor(k, k);
    data[k * stride + k] = root;
    for (let i = k + 1; i < n; i++) {
      data[i * stride + k] = (data[i * stride + k] - products[i - k]) / root;
      pivots[i] -= data[i * stride + k] ** 2;
    }
  }
  let left = 0;
  for (let k = rank; k < n; k++) {
    accountFor(k, rank);
    for (let i = k; i < n; i++) left = Math.max(left, Math.abs(data[i * stride + k] - products[i - k]));
  }
  return { order, rank, remainder: left === 0 ? 0 : left / largest };
}
