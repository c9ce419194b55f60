import type { DenseMatrix } from "@karush/linalg/internal";
import type { QpInput, QpMatrix } from "../api/problem.ts";
import { describe } from "./describe.ts";
import { QpError } from "./qp-error.ts";

/** Products and inverses come out this far from symmetric by rounding; a mistake, such as one triangle, is far more. */
const SYMMETRY_TOLERANCE = 1e-8;

/** Whether a value is a plain or a typed array, or like one. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return typeof value === "object" && value !== null && Number.isInteger((value as ArrayLike<unknown>).length);
}

/** `reason` says where the expected length comes from. */
export function checkLength(name: string, list: unknown, length: number, reason: string): void {
  if (!isList(list)) throw new QpError(`${name} must be an array of numbers, not ${describe(list)}`);
  if (list.length !== length) throw new QpError(`${name} has length ${list.length}, but ${reason} ${length}`);
}

/** Checks the shape of a matrix with n columns, and returns its number of rows. */
export function countRows(name: string, matrix: QpMatrix, n: number): number {
  if (isList(matrix)) {
    for (let i = 0; i < matrix.length; i++) {
      const row = matrix[i];
      if (!Array.isArray(row) || row.length !== n) checkLength(`${name}[${i}]`, row, n, "c has length");
    }
    return matrix.length;
  }
  const { shape, data } = matrix as Exclude<QpMatrix, readonly unknown[]>;
  if (!isList(shape) || shape.length !== 2 || !Number.isInteger(shape[0]) || shape[0] < 0) {
    throw new QpError(`${name} must be an array of rows, or { shape: [rows, columns], data }`);
  }
  if (data === undefined && "values" in matrix) throw new QpError(`${name} is sparse; solveSparseQp takes that form`);
  if (shape[1] !== n) throw new QpError(`${name}.shape[1] is ${describe(shape[1])}, but c has length ${n}`);
  checkLength(`${name}.data`, data, shape[0] * n, "its shape needs");
  return shape[0];
}

/** Copies `count` entries, and returns how many came before the first that is not a finite number. */
function copyFinite(source: ArrayLike<number>, from: number, count: number, target: Float64Array, to: number): number {
  let k = 0;
  // Four at a time share the loop's own checks, which cost as much as the copying. v − v is 0 only for a finite v.
  for (; k + 4 <= count; k += 4) {
    const a = source[from + k];
    const b = source[from + k + 1];
    const c = source[from + k + 2];
    const d = source[from + k + 3];
    if (typeof a !== "number" || typeof b !== "number" || typeof c !== "number" || typeof d !== "number") break;
    const sum = a + b + (c + d);
    if (sum - sum !== 0) break;
    target[to + k + 3] = d;
    target[to + k + 2] = c;
    target[to + k + 1] = b;
    target[to + k] = a;
  }
  for (; k < count; k++) {
    const value = source[from + k];
    if (!Number.isFinite(value)) return k;
    target[to + k] = value;
  }
  return count;
}

function notFinite(entry: string, value: unknown): QpError {
  return new QpError(`${entry} is ${describe(value)}; it must be a finite number`);
}

/** Copies finite numbers, and names the first entry that is none. The length must be right. */
export function readVector(name: string, source: ArrayLike<number>, target: Float64Array): void {
  const j = copyFinite(source, 0, target.length, target, 0);
  if (j < target.length) throw notFinite(`${name}[${j}]`, source[j]);
}

/** The shape must have passed `countRows`. */
export function readMatrix(name: string, source: QpMatrix, target: DenseMatrix): void {
  const { rows, columns, data, stride } = target;
  const flat = isList(source) ? undefined : (source as { data: ArrayLike<number> }).data;
  for (let i = 0; i < rows; i++) {
    const row = flat ?? (source as ArrayLike<number>[])[i];
    const from = flat === undefined ? 0 : i * columns;
    const j = copyFinite(row, from, columns, data, i * stride);
    if (j < columns) throw notFinite(`${name}[${i}][${j}]`, row[from + j]);
  }
}

/** One value for H[i][j] and H[j][i], given H[i][i] and H[j][j]. Refuses a difference that is more than rounding. */
export function meanOfTwins(i: number, j: number, ij: number, ji: number, ii: number, jj: number): number {
  const size = Math.max(Math.sqrt(Math.abs(ii)) * Math.sqrt(Math.abs(jj)), Math.abs(ij), Math.abs(ji));
  if (Math.abs(ij - ji) <= SYMMETRY_TOLERANCE * size) return ij / 2 + ji / 2;
  throw new QpError(`H is not symmetric: H[${j}][${i}] is ${ji}, but H[${i}][${j}] is ${ij}`);
}

/** Evens out the differences between the triangles. */
export function symmetrize({ data, stride, rows }: DenseMatrix): void {
  for (let i = 1; i < rows; i++) {
    for (let j = 0, at = i * stride, mirror = i; j < i; j++, at++, mirror += stride) {
      const below = data[at];
      const above = data[mirror];
      if (below === above) continue;
      data[at] = data[mirror] = meanOfTwins(i, j, below, above, data[i * stride + i], data[j * stride + j]);
    }
  }
}

/** Writes `count` bounds from position `first` on. `absent` is the infinity that does not bind. */
export function readBounds(
  name: string,
  source: QpInput["lower"],
  absent: number,
  target: Float64Array,
  first: number,
  count: number,
): void {
  if (source === undefined || source === null || typeof source === "number") {
    const bound = source ?? absent;
    if (bound !== absent && !Number.isFinite(bound)) throw notBound(name, bound, absent);
    for (let k = 0; k < count; k++) target[first + k] = bound;
    return;
  }
  checkLength(name, source, count, first === 0 ? "c has length" : "the number of rows of A is");
  for (let k = 0; k < count; k++) {
    const value = source[k];
    if (Number.isFinite(value)) target[first + k] = value as number;
    else if (value === absent || value === null) target[first + k] = absent;
    else throw notBound(`${name}[${k}]`, value, absent);
  }
}

function notBound(entry: string, value: unknown, absent: number): QpError {
  return new QpError(`${entry} is ${describe(value)}; it must be a finite number, ${absent} or null`);
}
