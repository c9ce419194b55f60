import { checkLength, SparseError } from "./errors.ts";

/** Where a matrix has entries: column j has them in the rows `rows[starts[j] … starts[j + 1])`, counted from 0. */
export interface Pattern {
  starts: Int32Array;
  rows: Int32Array;
}

/** A sparse matrix, column by column. `shape` is [rows, columns]. */
export interface CompressedColumns extends Pattern {
  shape: readonly [number, number];
  values: Float64Array;
}

/** A sparse matrix as a list of entries, in any order. Entries in the same place add up. */
export interface Triplets {
  shape: readonly [number, number];
  rows: ArrayLike<number>;
  cols: ArrayLike<number>;
  values: ArrayLike<number>;
}

function checkIndices(name: string, indices: ArrayLike<number>, limit: number): void {
  for (let k = 0; k < indices.length; k++) {
    const index = indices[k];
    if (!(Number.isInteger(index) && index >= 0 && index < limit)) {
      throw new SparseError(`${name}[${k}] is ${index}, not an index from 0 to ${limit - 1}`);
    }
  }
}

/** Throws unless every value is a finite number. */
export function checkFinite(name: string, values: ArrayLike<number>): void {
  for (let k = 0; k < values.length; k++) {
    if (!Number.isFinite(values[k])) throw new SparseError(`${name}[${k}] is ${values[k]}, not a finite number`);
  }
}

/** Throws unless the pattern is one triangle of a symmetric matrix, with each entry once. */
export function checkTriangle({ starts, rows }: Pattern): void {
  const size = starts.length - 1;
  if (starts[0] !== 0) throw new SparseError(`starts[0] is ${starts[0]}, not 0`);
  const falls = starts.findIndex((start, j) => start < starts[j - 1]);
  if (falls > 0) throw new SparseError(`starts[${falls}] is less than starts[${falls - 1}]`);
  checkIndices("rows", rows.slice(0, starts[size]), size);
  const seen = new Set<number>();
  for (let j = 0; j < size; j++) {
    for (const i of rows.slice(starts[j], starts[j + 1])) {
      const key = Math.min(i, j) * size + Math.max(i, j);
      if (seen.has(key)) throw new SparseError(`entry (${i}, ${j}) is given twice; give one triangle, each entry once`);
      seen.add(key);
    }
  }
}

/** Where each group starts, when entries are sorted by these keys. */
function startsOf(keys: ArrayLike<number>, count: number, groups: number): Int32Array {
  const starts = new Int32Array(groups + 1);
  for (let k = 0; k < count; k++) starts[keys[k] + 1]++;
  for (let j = 0; j < groups; j++) starts[j + 1] += starts[j];
  return starts;
}

/**
 * The matrix by columns, each sorted by row, with entries in the same place added up. Zeros stay in the pattern.
 * @example compress({ shape: [2, 2], rows: [0, 1, 1], cols: [0, 0, 1], values: [4, 1, -3] })
 */
export function compress({ shape, rows, cols, values }: Triplets): CompressedColumns {
  if (!(shape?.length === 2 && shape.every((size) => Number.isInteger(size) && size >= 0))) {
    throw new SparseError(`shape is ${JSON.stringify(shape)}, not [rows, columns]`);
  }
  const count = values?.length ?? 0;
  checkLength("values", values, count);
  checkLength("rows", rows, count);
  checkLength("cols", cols, count);
  checkIndices("rows", rows, shape[0]);
  checkIndices("cols", cols, shape[1]);
  checkFinite("values", values);
  const starts = startsOf(rows, count, shape[0]);
  const next = starts.slice();
  const byRows = { starts, rows: new Int32Array(count), values: new Float64Array(count) };
  for (let k = 0; k < count; k++) {
    const at = next[rows[k]]++;
    byRows.rows[at] = cols[k];
    byRows.values[at] = values[k];
  }
  return sumDuplicates(transpose({ shape: [shape[1], shape[0]], ...byRows }));
}

/** Works in place, on sorted columns. */
function sumDuplicates({ shape, starts, rows, values }: CompressedColumns): CompressedColumns {
  let kept = 0;
  for (let j = 0, p = 0; j < shape[1]; j++) {
    for (const first = kept; p < starts[j + 1]; p++) {
      if (kept > first && rows[kept - 1] === rows[p]) values[kept - 1] += values[p];
      else {
        rows[kept] = rows[p];
        values[kept++] = values[p];
      }
    }
    starts[j + 1] = kept;
  }
  if (kept === rows.length) return { shape, starts, rows, values };
  return { shape, starts, rows: rows.slice(0, kept), values: values.slice(0, kept) };
}

/** Aᵀ, with each column sorted by row. */
export function transpose({ shape, starts, rows, values }: CompressedColumns): CompressedColumns {
  const count = starts[shape[1]];
  const newStarts = startsOf(rows, count, shape[0]);
  const next = newStarts.slice();
  const newRows = new Int32Array(count);
  const newValues = new Float64Array(count);
  for (let j = 0; j < shape[1]; j++) {
    for (let p = starts[j]; p < starts[j + 1]; p++) {
      const at = next[rows[p]]++;
      newRows[at] = j;
      newValues[at] = values[p];
    }
  }
  return { shape: [shape[1], shape[0]], starts: newStarts, rows: newRows, values: newValues };
}

function checkProduct(x: ArrayLike<number>, columns: number, y: Float64Array, rows: number): void {
  checkLength("x", x, columns);
  checkLength("y", y, rows);
  if (x === y) throw new SparseError("x and y must be different arrays");
}

/** Ax, written to `y` if that is given. */
export function multiply(
  A: CompressedColumns,
  x: ArrayLike<number>,
  y: Float64Array = new Float64Array(A.shape[0]),
): Float64Array {
  const { shape, starts, rows, values } = A;
  checkProduct(x, shape[1], y, shape[0]);
  y.fill(0);
  for (let j = 0; j < x.length; j++) {
    const factor = x[j];
    for (let p = starts[j], end = starts[j + 1]; p < end; p++) y[rows[p]] += values[p] * factor;
  }
  return y;
}

/** Aᵀx, written to `y` if that is given. */
export function multiplyTransposed(
  A: CompressedColumns,
  x: ArrayLike<number>,
  y: Float64Array = new Float64Array(A.shape[1]),
): Float64Array {
  const { shape, starts, rows, values } = A;
  checkProduct(x, shape[0], y, shape[1]);
  for (let j = 0; j < y.length; j++) {
    let sum = 0;
    for (let p = starts[j], end = starts[j + 1]; p < end; p++) sum += values[p] * x[rows[p]];
    y[j] = sum;
  }
  return y;
}

/** Ax for the symmetric matrix of which `triangle` is either half, written to `y` if that is given. */
export function multiplySymmetric(
  triangle: CompressedColumns,
  x: ArrayLike<number>,
  y: Float64Array = new Float64Array(triangle.shape[0]),
): Float64Array {
  const { shape, starts, rows, values } = triangle;
  checkProduct(x, shape[1], y, shape[0]);
  y.fill(0);
  for (let j = 0; j < x.length; j++) {
    const factor = x[j];
    let sum = 0;
    for (let p = starts[j], end = starts[j + 1]; p < end; p++) {
      const i = rows[p];
      sum += values[p] * x[i];
      if (i !== j) y[i] += values[p] * factor;
    }
    y[j] += sum;
  }
  return y;
}
