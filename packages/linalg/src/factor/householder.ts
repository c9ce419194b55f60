import type { DenseMatrix } from "../memory/dense-matrix.ts";

/**
 * Step k of the factorisation M = LQ, without pivoting: the Householder reflection that zeroes row k right of its
 * diagonal, applied to the rows below too. Afterwards row k holds no meaning right of the diagonal.
 */
export function reflectRow(M: DenseMatrix, k: number): void {
  M.kernels.householder(M.addressOf(k + 1, k), M.pitch, M.rows - k - 1, M.columns - k, M.addressOf(k, k));
}
