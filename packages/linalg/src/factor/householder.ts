import type { DenseMatrix } from "../memory/dense-matrix.ts";

/**
 * Finds the Householder reflection that folds row `row` of `source`, from column `first` on, into that column, and
 * applies it to the same columns of `target`, from row `firstRow` on. Returns the folded entry, ± the tail's length.
 * Afterwards that entry is in place, and the rest of the row holds no meaning.
 */
export function foldRow(
  source: DenseMatrix,
  row: number,
  first: number,
  target: DenseMatrix,
  firstRow: number,
): number {
  const tail = source.addressOf(row, first);
  const rows = target.rows - firstRow;
  source.kernels.fold(target.addressOf(firstRow, first), target.pitch, rows, source.columns - first, tail);
  return source.data[row * source.stride + first];
}
