import { PivotedLq } from "../factor/pivoted-lq.ts";
import { copyIn, copyOut, withArrays } from "./loan.ts";
import { checkTolerance, type Matrix, type MatrixLike, readMatrix, readVector, transposeOf } from "./matrix.ts";

/** The factors QR = AP, for an m × n matrix A and k = min(m, n). */
export interface PivotedQr {
  /** m × k, with orthonormal columns. */
  Q: Matrix;
  /** k × n and upper triangular, with a diagonal that falls in size. */
  R: Matrix;
  /** Column j of QR is column permutation[j] of A. */
  permutation: number[];
  /** How many diagonal entries of R are above the tolerance times the first. */
  rank: number;
}

/** Of a finite power of two. The logarithm of the largest numbers rounds up to one more. */
const MAX_EXPONENT = 1023;

/** The rounding errors of the factorisation, as a share of the longest column. */
function defaultTolerance({ shape }: Matrix): number {
  return Math.max(...shape) * Number.EPSILON;
}

/** Divides by a power of two, which is exact, so that no square overflows. Returns that power. */
function normalize(data: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < data.length; k++) largest = Math.max(largest, Math.abs(data[k]));
  const unit = largest > 0 ? 2 ** Math.min(Math.floor(Math.log2(largest)), MAX_EXPONENT) : 1;
  for (let k = 0; k < data.length; k++) data[k] /= unit;
  return unit;
}

/**
 * Householder QR with column pivoting. `tolerance` decides the rank; by default it is max(m, n) times the machine
 * epsilon.
 *
 * @example
 * const { Q, R, permutation, rank } = qr([[1, 2], [2, 4], [3, 6]]); // rank 1
 */
export function qr(A: MatrixLike, tolerance?: number): PivotedQr {
  const columns = transposeOf(readMatrix("A", A));
  const [n, m] = columns.shape;
  if (tolerance !== undefined) checkTolerance(tolerance);
  const unit = normalize(columns.data);
  return withArrays(
    (memory) => ({ M: memory.matrix(n, m), basis: memory.matrix(Math.min(m, n), m) }),
    ({ M, basis }) => {
      copyIn(columns, M);
      const factor = new PivotedLq(M, n);
      const rank = factor.rank(tolerance ?? defaultTolerance(columns));
      for (let k = 0; k < factor.steps; k++) basis.data[k * basis.stride + k] = 1;
      factor.multiplyByQ(basis, true);
      M.scale(unit);
      const R = transposeOf(copyOut(M, factor.steps, "lower"));
      return { Q: transposeOf(copyOut(basis, m, "all")), R, permutation: factor.order, rank };
    },
  );
}

/**
 * The x that minimises ‖Ax − b‖, and the shortest such x when there are many. A may have any shape and rank;
 * `tolerance` is as in `qr`.
 *
 * @example
 * const { x } = leastSquares([[1, 0], [1, 1], [1, 2]], [1, 3, 5]); // [1, 2]
 */
export function leastSquares(A: MatrixLike, b: ArrayLike<number>, tolerance?: number): { x: number[]; rank: number } {
  const columns = transposeOf(readMatrix("A", A));
  const [n, m] = columns.shape;
  const target = readVector("b", b, m);
  if (tolerance !== undefined) checkTolerance(tolerance);
  const unit = normalize(target) / normalize(columns.data);
  return withArrays(
    (memory) => ({ M: memory.matrix(n + 1, m), R: memory.matrix(Math.min(m, n), n), solution: memory.matrix(1, n) }),
    ({ M, R, solution }) => {
      // With b as a last row, the factorisation leaves Qᵀb there.
      copyIn(columns, M);
      M.data.set(target, n * M.stride);
      const factor = new PivotedLq(M, n);
      const rank = factor.rank(tolerance ?? defaultTolerance(columns));
      const rotated = M.data.subarray(n * M.stride);
      if (rank === n) {
        solution.data.set(rotated.subarray(0, n));
        M.solveLowerTransposed(n, solution.data);
      } else {
        // R's leading rows are independent, and their own factorisation gives the shortest solution.
        for (let k = 0; k < rank; k++) for (let j = k; j < n; j++) R.data[k * R.stride + j] = M.data[j * M.stride + k];
        const rows = new PivotedLq(R, rank);
        for (let k = 0; k < rank; k++) solution.data[k] = rotated[rows.order[k]];
        R.solveLower(rank, solution.data);
        rows.multiplyByQ(solution, false);
      }
      const x = new Array<number>(n).fill(0);
      for (let k = 0; k < n; k++) x[factor.order[k]] = unit * solution.data[k];
      return { x, rank };
    },
  );
}
