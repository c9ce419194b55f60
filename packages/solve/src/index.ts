export type { AsyncSolveOptions, SolveEvent, SolveOptions, SolveResult } from "./api.ts";
export * from "./multistart/index.ts";
export { solve, solveAsync } from "./solve.ts";
