import { choleskyInPlace, pivotedCholeskyInPlace } from "../factor/cholesky.ts";
import { copyIn, copyOut, withArrays } from "./loan.ts";
import { checkTolerance, LinalgError, type Matrix, type MatrixLike, readSymmetric } from "./matrix.ts";

/** The factor with LLᵀ = PᵀAP, up to the tolerance. */
export interface PivotedCholesky {
  /** n × rank and lower triangular, with a diagonal that falls. */
  L: Matrix;
  /** Row and column i of LLᵀ are row and column permutation[i] of A. */
  permutation: number[];
  rank: number;
}

/** The default tolerance, for each row of A: the rounding errors of the factorisation itself. */
const ROUNDING_PER_ROW = 4 * Number.EPSILON;

/** Rounding in a semidefinite matrix leaves a remainder far below this share of it; an indefinite one does not. */
const SEMIDEFINITE_TOLERANCE = 1e-10;

/**
 * The lower triangular L with A = LLᵀ.
 *
 * @throws {LinalgError} if A is not symmetric and positive definite.
 * @example
 * toRows(cholesky([[4, 2], [2, 10]])); // [[2, 0], [1, 3]]
 */
export function cholesky(A: MatrixLike): Matrix {
  const matrix = readSymmetric("A", A);
  const [n] = matrix.shape;
  return withArrays(
    (memory) => ({ L: memory.matrix(n, n) }),
    ({ L }) => {
      copyIn(matrix, L);
      const done = choleskyInPlace(L, n, 0);
      if (done < n) throw new LinalgError(`A is not positive definite: the pivot of row ${done} is not positive`);
      return copyOut(L, n, "lower");
    },
  );
}

/**
 * Cholesky with diagonal pivoting, which reveals the rank of a semidefinite matrix. It stops when no diagonal entry
 * that is left is above `tolerance` times A's largest; by default, 4n times the machine epsilon.
 *
 * @throws {LinalgError} if A is not symmetric and positive semidefinite.
 */
export function pivotedCholesky(A: MatrixLike, tolerance?: number): PivotedCholesky {
  const matrix = readSymmetric("A", A);
  const [n] = matrix.shape;
  const share = tolerance ?? n * ROUNDING_PER_ROW;
  checkTolerance(share);
  return withArrays(
    (memory) => ({ L: memory.matrix(n, n), scratch: memory.vector(n) }),
    ({ L, scratch }) => {
      copyIn(matrix, L);
      const { order, rank, remainder } = pivotedCholeskyInPlace(L, share, scratch);
      if (!(remainder <= 2 * share + SEMIDEFINITE_TOLERANCE)) throw new LinalgError("A is not positive semidefinite");
      return { L: copyOut(L, rank, "lower"), permutation: order, rank };
    },
  );
}
