// To the solvers, a lower bound above an upper one is a caller's mistake. Modelling systems pass such bounds on, and to
// them and to the author of a file it is an infeasible model.
import type { ModelProblem } from "@karush/model";
import { Code, sparseModelOf } from "@karush/problem/internal";
import type { SolveResult } from "@karush/solve";

export interface Conflict {
  message: string;
  /** By how much a point at the lower bound misses the upper one, relative to that. */
  violation: number;
}

/** Raises each upper bound that is below its lower one, so that the start can be evaluated, and describes the first. */
export function uncross(problem: ModelProblem): Conflict | undefined {
  let conflict: Conflict | undefined;
  const note = (name: string, lower: number, upper: number): number => {
    const message = `the lower bound of ${name}, ${lower}, is above its upper bound, ${upper}`;
    conflict ??= { message, violation: (lower - upper) / Math.max(1, Math.abs(upper)) };
    return lower;
  };
  const { lower, upper } = problem;
  for (let j = 0; j < lower.length; j++) {
    if (lower[j] > upper[j]) upper[j] = note(problem.variableNames?.[j] ?? `x[${j}]`, lower[j], upper[j]);
  }
  // The rows as objects are slow to make, and seldom needed.
  const { rowLower = [], rowUpper = [] } = sparseModelOf(problem) ?? {};
  for (let i = 0; i < rowLower.length; i++) {
    if (!(rowLower[i] > rowUpper[i])) continue;
    const row = problem.constraints[i];
    row.upper = note(row.name ?? `constraints[${i}]`, row.lower, row.upper);
  }
  return conflict;
}

/** The answer to a file with a conflict, from a solve that took no step. */
export function asInfeasible<R extends Pick<SolveResult, "violation">>(
  atStart: R,
  { message, violation }: Conflict,
): R {
  const termination = { code: Code.infeasibleStationary, message, advice: "Correct one of the two." };
  return {
    ...atStart,
    status: "infeasible",
    success: false,
    violation: Math.max(violation, atStart.violation),
    termination,
  };
}
