import type { DenseMatrix } from "../memory/dense-matrix.ts";

/**
 * Overwrites the lower triangle of a symmetric matrix with L, where A = LLᵀ. Stops at the first row whose pivot is
 * not above `tolerance` times its diagonal entry, and returns how many rows were completed.
 */
export function choleskyInPlace(A: DenseMatrix, size: number, tolerance: number): number {
  const { kernels, data, stride } = A;
  for (let i = 0; i < size; i++) {
    const row = A.addressOf(i, 0);
    kernels.solveLower(A.address, A.pitch, i, row);
    const diagonal = data[i * stride + i];
    const pivot = diagonal - kernels.dot(row, row, i);
    if (!(pivot > tolerance * diagonal && pivot > 0)) return i;
    data[i * stride + i] = Math.sqrt(pivot);
  }
  return size;
}

/** J ← L⁻ᵀ, where L is the leading lower triangle of J's size. */
export function invertTransposed(L: DenseMatrix, J: DenseMatrix): void {
  J.data.fill(0);
  for (let i = 0; i < J.rows; i++) {
    J.data[i * J.stride + i] = 1;
    L.kernels.solveLower(L.addressOf(i, i), L.pitch, J.rows - i, J.addressOf(i, i));
  }
}
