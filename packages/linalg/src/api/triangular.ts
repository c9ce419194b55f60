import { estimateTriangleCondition } from "../factor/condition.ts";
import { copyIn, withArrays } from "./loan.ts";
import {
  isLowerTriangular,
  LinalgError,
  type Matrix,
  type MatrixLike,
  readMatrix,
  readSquare,
  readVector,
  transposeOf,
} from "./matrix.ts";

/** A checked copy of a triangle, which is transposed if it is an upper one. */
function readTriangle(name: string, source: MatrixLike): { L: Matrix; isUpper: boolean } {
  const T = readSquare(name, source);
  if (isLowerTriangular(T)) return { L: T, isUpper: false };
  const L = transposeOf(T);
  if (!isLowerTriangular(L)) throw new LinalgError(`${name} is neither lower nor upper triangular`);
  return { L, isUpper: true };
}

function diagonalOf({ shape, data }: Matrix): number[] {
  return Array.from({ length: Math.min(...shape) }, (_, i) => Math.abs(data[i * shape[1] + i]));
}

function substitute(name: string, L: Matrix, b: ArrayLike<number>, forward: boolean, backward: boolean): number[] {
  const [n] = L.shape;
  const rightSide = readVector("b", b, n);
  const zero = diagonalOf(L).indexOf(0);
  if (zero >= 0) throw new LinalgError(`${name} is singular: ${name}[${zero}][${zero}] is 0`);
  return withArrays(
    (memory) => ({ triangle: memory.matrix(n, n), x: memory.vector(n) }),
    ({ triangle, x }) => {
      copyIn(L, triangle);
      x.set(rightSide);
      if (forward) triangle.solveLower(n, x);
      if (backward) triangle.solveLowerTransposed(n, x);
      return Array.from(x);
    },
  );
}

/** The x with Tx = b, for a lower or an upper triangular T. */
export function solveTriangular(T: MatrixLike, b: ArrayLike<number>): number[] {
  const { L, isUpper } = readTriangle("T", T);
  return substitute("T", L, b, !isUpper, isUpper);
}

/** The x with LLᵀx = b, for the L that `cholesky` returns. */
export function solveCholesky(L: MatrixLike, b: ArrayLike<number>): number[] {
  const factor = readTriangle("L", L);
  if (factor.isUpper) throw new LinalgError("L is not lower triangular");
  return substitute("L", factor.L, b, true, true);
}

/**
 * The largest diagonal entry over the smallest, in size. For a triangular factor it is a lower bound on the condition
 * number, and usually near it if the factorisation was pivoted.
 */
export function diagonalRatio(T: MatrixLike): number {
  const diagonal = diagonalOf(readMatrix("T", T)).sort((a, b) => a - b);
  if (diagonal.length === 0) return 1;
  return diagonal[0] === 0 ? Infinity : diagonal[diagonal.length - 1] / diagonal[0];
}

/**
 * Estimates ‖T‖₁‖T⁻¹‖₁ for a lower or an upper triangular T, in O(n²). The estimate is a lower bound, and seldom short
 * by more than a factor of three. It is Infinity for a singular T.
 */
export function estimateCondition(T: MatrixLike): number {
  const { L, isUpper } = readTriangle("T", T);
  const [n] = L.shape;
  if (n === 0) return 1;
  if (diagonalOf(L).includes(0)) return Infinity;
  return withArrays(
    (memory) => ({ triangle: memory.matrix(n, n), x: memory.vector(n) }),
    ({ triangle, x }) => {
      copyIn(L, triangle);
      return estimateTriangleCondition(triangle, isUpper, x);
    },
  );
}
