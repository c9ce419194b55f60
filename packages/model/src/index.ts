export { ModelError, type Notice } from "./errors.ts";
export type { ModelFunction, ModelProblem } from "./graph/problem.ts";
export type { ModAnswer } from "./mod/answer.ts";
export { type ModDataOptions, type ModOptions, type ModProblem, readMod } from "./mod/read.ts";
export type {
  Expression,
  ModelAnswer,
  ModelConstraint,
  Parameter,
  Relation,
  Variable,
  VariableOptions,
  VariablesOptions,
} from "./modelling/api.ts";
export { math, sum } from "./modelling/math.ts";
export { Model } from "./modelling/model.ts";
export { type NlOptions, type NlProblem, readNl } from "./nl/read.ts";
export { formatSol } from "./nl/sol.ts";
export type { QpFile } from "./qp/file.ts";
export { readQpJson } from "./qp/json.ts";
export { readMps } from "./qp/mps.ts";
