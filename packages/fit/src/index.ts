export { ProblemError } from "@karush/problem";
export type { AsyncFitOptions, FitOptions, FitProgress } from "./api/options.ts";
export type { CurveProblem, LeastSquaresProblem, Loss } from "./api/problem.ts";
export type { FitResult } from "./api/result.ts";
export { fitCurve, leastSquares, leastSquaresAsync } from "./least-squares.ts";
