// As the first release declared it. This file is a record, and never changes.
export function multiply(A: MatrixLike, B: MatrixLike): Matrix;
export function multiplyVector(A: MatrixLike, x: ArrayLike<number>): number[];
export function toRows(A: MatrixLike): number[][];
export function transpose(A: MatrixLike): Matrix;
export function cholesky(A: MatrixLike): Matrix;
export interface PivotedCholesky {
  L: Matrix;
  permutation: number[];
  rank: number;
}
export function pivotedCholesky(A: MatrixLike, tolerance?: number): PivotedCholesky;
export class LinalgError extends Error {
  readonly name: string;
}
export interface Matrix {
  readonly shape: readonly [rows: number, columns: number];
  readonly data: Float64Array;
}
export type MatrixLike =
  | readonly ArrayLike<number>[]
  | {
      readonly shape: readonly number[];
      readonly data: ArrayLike<number>;
    };
export function leastSquares(
  A: MatrixLike,
  b: ArrayLike<number>,
  tolerance?: number,
): {
  x: number[];
  rank: number;
};
export interface PivotedQr {
  Q: Matrix;
  R: Matrix;
  permutation: number[];
  rank: number;
}
export function qr(A: MatrixLike, tolerance?: number): PivotedQr;
export function diagonalRatio(T: MatrixLike): number;
export function estimateCondition(T: MatrixLike): number;
export function solveCholesky(L: MatrixLike, b: ArrayLike<number>): number[];
export function solveTriangular(T: MatrixLike, b: ArrayLike<number>): number[];
export function downdateCholesky(L: MatrixLike, v: ArrayLike<number>): Matrix;
export function givens(a: number, b: number): Rotation;
export interface Rotation {
  cosine: number;
  sine: number;
  length: number;
}
export function updateCholesky(L: MatrixLike, v: ArrayLike<number>): Matrix;
export function updateQr(
  factors: {
    Q: MatrixLike;
    R: MatrixLike;
  },
  u: ArrayLike<number>,
  v: ArrayLike<number>,
): {
  Q: Matrix;
  R: Matrix;
};
export type Backend = "simd" | "javascript";
export function currentBackend(): Backend;
