export { ModelError } from "./errors.ts";
export type { ModelFunction, ModelProblem } from "./graph/problem.ts";
export { type ModOptions, readMod } from "./mod/read.ts";
export { type NlOptions, type NlProblem, readNl } from "./nl/read.ts";
export { formatSol } from "./nl/sol.ts";
