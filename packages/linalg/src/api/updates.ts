import { multiplyVector } from "./basics.ts";
import {
  isLowerTriangular,
  LinalgError,
  type Matrix,
  type MatrixLike,
  readMatrix,
  readSquare,
  readVector,
  transposeOf,
  zeros,
} from "./matrix.ts";
import { solveTriangular } from "./triangular.ts";

/** A plane rotation of (a, b): cosine·a + sine·b = length, and cosine·b − sine·a = 0. */
export interface Rotation {
  cosine: number;
  sine: number;
  length: number;
}

/** If projecting a vector a second time shortens it by more than this, it was rounding left from the first. */
const SURVIVING_SHARE = 0.5;

/** The Givens rotation that turns (a, b) into (length, 0), without overflow. */
export function givens(a: number, b: number): Rotation {
  const length = Math.hypot(a, b);
  return length === 0 ? { cosine: 1, sine: 0, length } : { cosine: a / length, sine: b / length, length };
}

function rowsOf({ shape: [rows, columns], data }: Matrix): Float64Array[] {
  return Array.from({ length: rows }, (_, i) => data.subarray(i * columns, (i + 1) * columns));
}

function rotate(x: Float64Array, y: Float64Array, { cosine, sine }: Rotation, first: number): void {
  for (let j = first; j < x.length; j++) {
    const entry = x[j];
    x[j] = cosine * entry + sine * y[j];
    y[j] = cosine * y[j] - sine * entry;
  }
}

function readFactor(source: MatrixLike): Matrix {
  const L = readSquare("L", source);
  if (!isLowerTriangular(L)) throw new LinalgError("L is not lower triangular");
  return L;
}

/** The Cholesky factor of LLᵀ + vvᵀ, in O(n²). */
export function updateCholesky(L: MatrixLike, v: ArrayLike<number>): Matrix {
  const R = transposeOf(readFactor(L));
  const extra = readVector("v", v, R.shape[0]);
  for (const [k, row] of rowsOf(R).entries()) rotate(row, extra, givens(row[k], extra[k]), k);
  return transposeOf(R);
}

/**
 * The Cholesky factor of LLᵀ − vvᵀ, in O(n²), by orthogonal rotations.
 *
 * @throws {LinalgError} if that matrix is not positive definite.
 */
export function downdateCholesky(L: MatrixLike, v: ArrayLike<number>): Matrix {
  const factor = readFactor(L);
  const [n] = factor.shape;
  const vector = readVector("v", v, n);
  const isRegular = rowsOf(factor).every((row, i) => row[i] !== 0);
  const p = isRegular ? solveTriangular(factor, vector) : [1];
  let rest = Math.sqrt(p.reduce((left, entry) => left - entry * entry, 1));
  if (!(rest > 0)) throw new LinalgError("LLᵀ − vvᵀ is not positive definite");
  // The rotations that rotate p into `rest` turn (0, Lᵀ) into (vᵀ, the new Lᵀ).
  const R = transposeOf(factor);
  const rows = rowsOf(R);
  const extra = new Float64Array(n);
  for (let k = n - 1; k >= 0; k--) {
    const rotation = givens(rest, p[k]);
    rotate(extra, rows[k], rotation, k);
    rest = rotation.length;
  }
  return transposeOf(R);
}

/** Leaves in u the unit vector along its part outside Q's columns, and returns u's coordinates in Q and along that. */
function extendBasis(Q: Matrix, u: Float64Array): number[] {
  const transposed = transposeOf(Q);
  const coordinates = new Array<number>(Q.shape[1]).fill(0);
  const lengths = [0, 0].map(() => {
    const along = multiplyVector(transposed, u);
    for (const [k, entry] of along.entries()) coordinates[k] += entry;
    for (const [i, entry] of multiplyVector(Q, along).entries()) u[i] -= entry;
    return u.reduce((length, entry) => Math.hypot(length, entry), 0);
  });
  const length = lengths[1] > SURVIVING_SHARE * lengths[0] ? lengths[1] : 0;
  for (let i = 0; i < u.length; i++) u[i] = length > 0 ? u[i] / length : 0;
  return [...coordinates, length];
}

/**
 * The factors of QR + uvᵀ, in O(k(m + n)), for the m × k Q and the k × n R that `qr` returns. The columns keep their
 * order, so v is in the order of R's columns, and the new R no longer reveals the rank.
 */
export function updateQr(
  factors: { Q: MatrixLike; R: MatrixLike },
  u: ArrayLike<number>,
  v: ArrayLike<number>,
): { Q: Matrix; R: Matrix } {
  const Q = readMatrix("Q", factors?.Q);
  const R = readMatrix("R", factors.R);
  const [m, k] = Q.shape;
  const n = R.shape[1];
  if (R.shape[0] !== k || k !== Math.min(m, n) || !isLowerTriangular(transposeOf(R))) {
    throw new LinalgError(
      `Q is ${m} × ${k} and R is ${R.shape.join(" × ")}, which are not the factors that qr returns`,
    );
  }
  const direction = readVector("u", u, m);
  const weights = readVector("v", v, n);
  const w = extendBasis(Q, direction);
  const transposed = transposeOf(Q);
  const basis = [...rowsOf(transposed), direction];
  const rows = [...rowsOf(R), zeros(1, n).data];
  const turn = (i: number, rotation: Rotation): void => {
    rotate(rows[i], rows[i + 1], rotation, i);
    rotate(basis[i], basis[i + 1], rotation, 0);
  };
  const last = w[k] === 0 ? k - 1 : k;
  // Folding w into its first entry leaves one more diagonal in R, which the second sweep removes.
  for (let i = last - 1; i >= 0; i--) {
    const rotation = givens(w[i], w[i + 1]);
    turn(i, rotation);
    w[i] = rotation.length;
  }
  for (let j = 0; j < n; j++) rows[0][j] += w[0] * weights[j];
  for (let i = 0; i < last; i++) {
    turn(i, givens(rows[i][i], rows[i + 1][i]));
    rows[i + 1][i] = 0;
  }
  return { Q: transposeOf(transposed), R };
}
