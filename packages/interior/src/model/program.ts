import type { AsyncProblem } from "@karush/problem";
import {
  type CheckedVariables,
  checkVariables,
  ProblemError,
  type SparseFunctions,
  type SparseModel,
} from "@karush/problem/internal";

/** A model's problem, checked, with its functions in sparse form. */
export interface SparseProgram extends CheckedVariables {
  m: number;
  rowLower: Float64Array;
  rowUpper: Float64Array;
  functions: SparseFunctions;
  /** The solve neither takes the layout of the KKT matrix from the model's other solves, nor leaves its own. */
  isIndependent: boolean;
  /** The name of a row, or with m of the objective, and where it stands in the problem. */
  nameOf(index: number): { name: string; label: string };
}

/** Checks the problem in O(n + m), and builds the model's derivatives if this is its first use. */
export function checkProgram(problem: AsyncProblem, model: SparseModel, isIndependent: boolean): SparseProgram {
  const { rowLower, rowUpper } = model;
  const m = rowLower.length;
  const nameOf = (index: number): { name: string; label: string } => {
    const field = index === m ? "objective" : `constraints[${index}]`;
    const given = index === m ? problem.objective?.name : model.rowName(index);
    return given === undefined
      ? { name: field, label: field }
      : { name: given, label: `${field} (${JSON.stringify(given)})` };
  };
  for (let i = 0; i < m; i++) {
    if (rowLower[i] <= rowUpper[i] && rowLower[i] < Infinity && rowUpper[i] > -Infinity) continue;
    throw new ProblemError(
      `${nameOf(i).label} has lower = ${rowLower[i]} and upper = ${rowUpper[i]}, which no value meets`,
    );
  }
  return { ...checkVariables(problem), m, rowLower, rowUpper, functions: model.functions(), isIndependent, nameOf };
}
