// For the other Karush packages only, which pin this one's exact version. Nothing here is a public promise.
export { checkProgram, type SparseProgram } from "./model/program.ts";
export { interiorSettings, solveInterior } from "./nlp/solve-interior.ts";
export type { QpProgress, QpWatcher } from "./qp/budget.ts";
export { sparseQpTask } from "./qp/solve-sparse-qp.ts";
