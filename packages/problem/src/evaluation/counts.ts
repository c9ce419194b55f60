import type { Evaluations } from "../api/result.ts";
import type { CheckedProblem } from "../input/checked-problem.ts";
import type { Budget } from "./budget.ts";

/** What a solve has cost, by the points in its budget and the calls of each function. */
export function countEvaluations({ objective, rows }: CheckedProblem, budget: Budget): Evaluations {
  const evaluations: Evaluations = {
    values: budget.points,
    gradients: budget.gradientPoints,
    objective: { values: objective.valueCalls, gradients: objective.gradientCalls },
    equalities: [],
    inequalities: [],
    constraints: [],
  };
  for (const { group, valueCalls, gradientCalls } of rows) {
    if (group !== "objective" && group !== "A")
      evaluations[group].push({ values: valueCalls, gradients: gradientCalls });
  }
  return evaluations;
}
