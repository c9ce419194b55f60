export type { ElasticQpOptions, QpInput, QpMatrix, QpOptions, QpProblem, QpVectors } from "./api/problem.ts";
export type { ElasticQpResult, QpMultipliers, QpResult, QpStatus } from "./api/result.ts";
export { QpError } from "./input/qp-error.ts";
export { QpSolver } from "./qp-solver.ts";
export { solveElasticQp } from "./solve-elastic-qp.ts";
export { solveQp } from "./solve-qp.ts";
