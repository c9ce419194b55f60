export type { SparseQpMatrix, SparseQpProblem } from "./qp/problem.ts";
export { solveSparseQp } from "./qp/solve-sparse-qp.ts";
