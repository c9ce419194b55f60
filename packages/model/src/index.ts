export { ModelError } from "./errors.ts";
export type { ModelFunction, ModelProblem } from "./graph/problem.ts";
export { decodeText } from "./text/decode.ts";
