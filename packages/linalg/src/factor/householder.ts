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
  const { kernels, data } = source;
  const at = row * source.stride + first;
  const tail = source.addressOf(row, first);
  const count = source.columns - first;
  const head = data[at];
  const rest = kernels.dot(tail + 8, tail + 8, count - 1);
  if (rest === 0) return head;
  // The sign that avoids cancellation in head − folded.
  const folded = (head > 0 ? -1 : 1) * Math.sqrt(head * head + rest);
  data[at] = head - folded;
  const beta = 1 / (folded * (folded - head));
  kernels.reflectRows(target.addressOf(firstRow, first), target.pitch, target.rows - firstRow, count, tail, beta);
  data[at] = folded;
  return folded;
}
