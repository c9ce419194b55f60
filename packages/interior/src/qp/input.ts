import { QpError } from "@karush/qp";
import {
  checkLength,
  countVariables,
  describe,
  isList,
  meanOfTwins,
  readAllBounds,
  readVector,
} from "@karush/qp/internal";
import { type CompressedColumns, compress, transpose } from "@karush/sparse";
import type { SparseQpMatrix, SparseQpProblem } from "./problem.ts";
import { diagonalOf, type Program } from "./program/program.ts";

/** A checked copy of the caller's problem. */
export function readProgram(problem: SparseQpProblem): Program {
  const n = countVariables(problem);
  const H = readMatrix("H", problem.H ?? empty(n, n), n);
  if (H.shape[0] !== n) throw new QpError(`the number of rows of H is ${H.shape[0]}, but c has length ${n}`);
  const A = readMatrix("A", problem.A ?? empty(0, n), n);
  const m = A.shape[0];
  const c = new Float64Array(n);
  const lower = new Float64Array(n + m);
  const upper = new Float64Array(n + m);
  readVector("c", problem.c, c);
  readAllBounds(problem, n, lower, upper);
  return { n, m, H: symmetrized(H), A, c, lower, upper };
}

function empty(...shape: number[]): SparseQpMatrix {
  return { shape, rows: [], cols: [], values: [] };
}

function readMatrix(name: string, matrix: SparseQpMatrix, n: number): CompressedColumns {
  const { shape } = matrix;
  if (!isList(shape) || shape.length !== 2 || !isList(matrix.values) || !("cols" in matrix || "starts" in matrix)) {
    throw new QpError(
      `${name} must be { shape, rows, cols, values } or { shape, starts, rows, values }; solveQp takes dense matrices`,
    );
  }
  if (!(Number.isInteger(shape[0]) && shape[0] >= 0)) {
    throw new QpError(`${name}.shape[0] is ${describe(shape[0])}; it must be a whole number, 0 or more`);
  }
  if (shape[1] !== n) throw new QpError(`${name}.shape[1] is ${describe(shape[1])}, but c has length ${n}`);
  const values = new Float64Array(matrix.values.length);
  readVector(`${name}.values`, matrix.values, values);
  const entries = (field: string, indices: ArrayLike<number>, most: number): Int32Array => {
    checkLength(`${name}.${field}`, indices, values.length, `${name}.values has length`);
    return readIndices(`${name}.${field}`, indices, most);
  };
  const rows = entries("rows", matrix.rows, shape[0] - 1);
  const cols =
    "cols" in matrix
      ? entries("cols", matrix.cols, n - 1)
      : readStarts(`${name}.starts`, matrix.starts, n, values.length);
  return compress({ shape: [shape[0], n], rows, cols, values });
}

function readIndices(name: string, source: ArrayLike<number>, most: number): Int32Array {
  const indices = new Int32Array(source.length);
  for (let k = 0; k < indices.length; k++) {
    const index = source[k];
    if (!(Number.isInteger(index) && index >= 0 && index <= most)) {
      throw new QpError(`${name}[${k}] is ${describe(index)}; it must be a whole number from 0 to ${most}`);
    }
    indices[k] = index;
  }
  return indices;
}

/** The column of each entry. */
function readStarts(name: string, source: ArrayLike<number>, n: number, count: number): Int32Array {
  checkLength(name, source, n + 1, "its shape needs");
  const starts = readIndices(name, source, count);
  const cols = new Int32Array(count);
  for (let j = 0; j <= n; j++) {
    if (j === 0 ? starts[j] > 0 : starts[j] < (j === n ? count : starts[j - 1])) {
      throw new QpError(`${name}[${j}] is ${starts[j]}, but ${name} must rise from 0 to the ${count} entries`);
    }
    if (j > 0) cols.fill(j - 1, starts[j - 1], starts[j]);
  }
  return cols;
}

/** Evens out differences between the triangles that are due to rounding, and refuses others. */
function symmetrized(H: CompressedColumns): CompressedColumns {
  const [n] = H.shape;
  if (H.starts[n] === 0) return H;
  const mirror = transpose(H);
  const diagonal = diagonalOf(H);
  const starts = new Int32Array(n + 1);
  const rows = new Int32Array(2 * H.starts[n]);
  const values = new Float64Array(rows.length);
  let count = 0;
  for (let j = 0, p = 0, q = 0; j < n; starts[++j] = count) {
    for (;;) {
      const own = p < H.starts[j + 1] ? H.rows[p] : n;
      const other = q < mirror.starts[j + 1] ? mirror.rows[q] : n;
      const i = Math.min(own, other);
      if (i === n) break;
      const entry = own === i ? H.values[p++] : 0;
      const twin = other === i ? mirror.values[q++] : 0;
      rows[count] = i;
      values[count] = entry === twin ? entry : meanOfTwins(i, j, entry, twin, diagonal[i], diagonal[j]);
      if (values[count] !== 0) count++;
    }
  }
  return { shape: H.shape, starts, rows: rows.subarray(0, count), values: values.subarray(0, count) };
}
