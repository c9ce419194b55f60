/** A dense matrix as plain data: entry (i, j) is `data[i * shape[1] + j]`. */
export interface Matrix {
  readonly shape: readonly [rows: number, columns: number];
  readonly data: Float64Array;
}

/** What every function accepts: an array of rows, or row-major data with its shape. Inputs are never changed. */
export type MatrixLike =
  readonly ArrayLike<number>[] | { readonly shape: readonly number[]; readonly data: ArrayLike<number> };

/** Input that an operation cannot take: a wrong shape, an entry that is not finite, a matrix of the wrong kind. */
export class LinalgError extends Error {
  override readonly name: string = "LinalgError";
}

/** Products come out this far from symmetric by rounding; a mistake, such as one triangle alone, is far more. */
const SYMMETRY_TOLERANCE = 1e-8;

/** A matrix of zeros. */
export function zeros(rows: number, columns: number): Matrix {
  return { shape: [rows, columns], data: new Float64Array(rows * columns) };
}

function checkLength(name: string, list: ArrayLike<number>, length: number): void {
  if (typeof list !== "object" || !Number.isInteger(list?.length)) {
    throw new LinalgError(`${name} must be an array of numbers`);
  }
  if (list.length !== length) throw new LinalgError(`${name} has length ${list.length}, not ${length}`);
}

/** A checked copy. */
export function readVector(name: string, source: ArrayLike<number>, length: number): Float64Array {
  checkLength(name, source, length);
  for (let k = 0; k < length; k++) {
    if (!Number.isFinite(source[k])) throw new LinalgError(`${name}[${k}] is not a finite number`);
  }
  return new Float64Array(source);
}

/** A checked copy. */
export function readMatrix(name: string, source: MatrixLike): Matrix {
  const flat = Array.isArray(source) ? undefined : (source as Exclude<MatrixLike, readonly unknown[]>);
  const list = source as readonly ArrayLike<number>[];
  const shape = Array.isArray(source) ? [list.length, list[0]?.length ?? 0] : flat?.shape;
  if (!Array.isArray(shape) || shape.length !== 2 || !shape.every((size) => Number.isInteger(size) && size >= 0)) {
    throw new LinalgError(`${name} must be an array of rows, or { shape: [rows, columns], data }`);
  }
  const [rows, columns] = shape;
  if (flat) checkLength(`${name}.data`, flat.data, rows * columns);
  else for (let i = 0; i < rows; i++) checkLength(`${name}[${i}]`, list[i], columns);
  const { data } = zeros(rows, columns);
  for (let i = 0; i < rows; i++) {
    const row = flat ? flat.data : list[i];
    for (let j = 0, from = flat ? i * columns : 0; j < columns; j++) {
      const entry = row[from + j];
      if (!Number.isFinite(entry)) throw new LinalgError(`${name}[${i}][${j}] is not a finite number`);
      data[i * columns + j] = entry;
    }
  }
  return { shape: [rows, columns], data };
}

/** A checked copy of a square matrix. */
export function readSquare(name: string, source: MatrixLike): Matrix {
  const A = readMatrix(name, source);
  if (A.shape[0] !== A.shape[1]) throw new LinalgError(`${name} is ${A.shape.join(" × ")}; it must be square`);
  return A;
}

/** A checked copy of a matrix that is symmetric but for rounding. */
export function readSymmetric(name: string, source: MatrixLike): Matrix {
  const A = readSquare(name, source);
  const { data } = A;
  const [n] = A.shape;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const difference = Math.abs(data[i * n + j] - data[j * n + i]);
      if (difference === 0) continue;
      const size = Math.sqrt(Math.abs(data[i * n + i])) * Math.sqrt(Math.abs(data[j * n + j]));
      if (difference <= SYMMETRY_TOLERANCE * Math.max(size, Math.abs(data[i * n + j]))) continue;
      throw new LinalgError(`${name} is not symmetric: ${name}[${j}][${i}] differs from ${name}[${i}][${j}]`);
    }
  }
  return A;
}

/** Whether the entries right of the diagonal are all zero. */
export function isLowerTriangular({ shape: [rows, columns], data }: Matrix): boolean {
  for (let i = 0; i < rows; i++) for (let j = i + 1; j < columns; j++) if (data[i * columns + j] !== 0) return false;
  return true;
}

/** The transpose of a matrix that is already checked. */
export function transposeOf({ shape: [rows, columns], data }: Matrix): Matrix {
  const T = zeros(columns, rows);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) T.data[j * rows + i] = data[i * columns + j];
  return T;
}

/** Throws unless a tolerance on the rank is in [0, 1). */
export function checkTolerance(tolerance: number): void {
  if (typeof tolerance !== "number" || !(tolerance >= 0 && tolerance < 1)) {
    throw new LinalgError("the tolerance must be a number from 0 up to 1");
  }
}
