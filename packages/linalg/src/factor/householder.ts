import type { DenseMatrix } from "../memory/dense-matrix.ts";

/**
 * Step k of the factorisation M = LQ, without pivoting: the Householder reflection that folds row k into its diagonal
 * entry, applied to the rows below too. Afterwards row k holds no meaning right of the diagonal.
 */
export function foldRow(M: DenseMatrix, k: number): void {
  M.kernels.fold(M.addressOf(k + 1, k), M.pitch, M.rows - k - 1, M.columns - k, M.addressOf(k, k));
}
