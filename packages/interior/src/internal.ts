// For the other Karush packages only, which pin this one's exact version. Nothing here is a public promise.

export type { QpProgress, QpWatcher } from "./qp/budget.ts";
export { sparseQpTask } from "./qp/solve-sparse-qp.ts";
export { solveModel } from "./solve-model.ts";
