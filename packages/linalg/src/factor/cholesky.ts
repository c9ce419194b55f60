import type { DenseMatrix } from "../memory/dense-matrix.ts";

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
