import { type SparseQpProblem, solveSparseQp } from "@karush/interior";
import type { QpOptions, QpResult } from "@karush/qp";

type DenseQp = Omit<SparseQpProblem, "H" | "A"> & { H?: number[][]; A?: number[][] };

export function triplets(matrix: number[][], n: number) {
  const entries = matrix.flatMap((row, i) => row.flatMap((value, j) => (value === 0 ? [] : [[i, j, value]])));
  const [rows, cols, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return { shape: [matrix.length, n], rows, cols, values };
}

export function sparse(qp: DenseQp): SparseQpProblem {
  return { ...qp, H: qp.H && triplets(qp.H, qp.c.length), A: qp.A && triplets(qp.A, qp.c.length) };
}

export const solve = (qp: DenseQp, options?: QpOptions): QpResult => solveSparseQp(sparse(qp), options);
