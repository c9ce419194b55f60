import type { CompressedColumns } from "@karush/sparse";

/** The lower triangle of [H, Aᵀ; A, 0]. Each column is led by its diagonal entry, which is left zero. */
export function lowerTriangle(H: CompressedColumns, A?: CompressedColumns): CompressedColumns {
  const [n] = H.shape;
  const size = n + (A?.shape[0] ?? 0);
  const starts = new Int32Array(size + 1);
  const rows = new Int32Array(size + (H.starts[n] >> 1) + (A?.starts[n] ?? 0));
  const values = new Float64Array(rows.length);
  let count = 0;
  const appendBelow = (matrix: CompressedColumns, j: number, offset: number): void => {
    for (let k = matrix.starts[j]; k < matrix.starts[j + 1]; k++) {
      if (offset + matrix.rows[k] <= j) continue;
      rows[count] = offset + matrix.rows[k];
      values[count++] = matrix.values[k];
    }
  };
  for (let j = 0; j < size; starts[++j] = count) {
    rows[count++] = j;
    if (j < n) appendBelow(H, j, 0);
    if (j < n && A) appendBelow(A, j, n);
  }
  return { shape: [size, size], starts, rows: rows.subarray(0, count), values: values.subarray(0, count) };
}
