import type { AsyncProblem, Evaluation } from "@karush/sqp";

/** The same problem with its own gradients dropped. Malformed parts pass through, for the solver to name. */
export function withoutGradients(problem: AsyncProblem): AsyncProblem {
  const { objective, equalities, inequalities, constraints, evaluate } = problem;
  return {
    ...problem,
    objective: valueOnly(objective),
    equalities: valuesOnly(equalities),
    inequalities: valuesOnly(inequalities),
    constraints: valuesOnly(constraints),
    evaluate:
      typeof evaluate === "function"
        ? async (x) => dropGradients(await evaluate.call(problem, x, { gradients: false }))
        : evaluate,
  };
}

function valueOnly<T>(described: T): T {
  const { value } = Object(described);
  // Bound, since it may be a method of a class, which the copy does not inherit.
  return typeof value === "function" ? { ...described, value: value.bind(described), gradient: undefined } : described;
}

function valuesOnly<T>(list: readonly T[] | undefined): readonly T[] | undefined {
  return Array.isArray(list) ? list.map(valueOnly) : list;
}

function dropGradients(evaluation: Evaluation): Evaluation {
  return evaluation?.gradients ? { ...evaluation, gradients: undefined } : evaluation;
}
