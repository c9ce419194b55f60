import type { ModelFunction, ModelProblem } from "@karush/model";

/** The same problem in other units, and the way back to the original x. */
export interface Rescaled {
  problem: ModelProblem;
  restore(x: number[]): number[];
}

function multiplied<T extends ModelFunction>(fn: T, factor: number): T {
  return {
    ...fn,
    value: (x: ArrayLike<number>): number => factor * fn.value(x),
    gradient(x: ArrayLike<number>, out: Float64Array): void {
      fn.gradient(x, out);
      for (let j = 0; j < out.length; j++) out[j] *= factor;
    },
  };
}

function rescaleObjective(problem: ModelProblem, factor: number): Rescaled {
  return { problem: { ...problem, objective: multiplied(problem.objective, factor) }, restore: (x) => x };
}

function rescaleFirstConstraint(problem: ModelProblem, factor: number): Rescaled {
  const constraints = problem.constraints.map((row, i) =>
    i > 0 ? row : { ...multiplied(row, factor), lower: factor * row.lower, upper: factor * row.upper },
  );
  return { problem: { ...problem, constraints }, restore: (x) => x };
}

function rescaleFirstVariable(problem: ModelProblem, factor: number): Rescaled {
  const stretch = (x: number[]): number[] => x.with(0, factor * x[0]);
  const restore = (x: ArrayLike<number>): number[] => Array.from(x).with(0, x[0] / factor);
  const composed = <T extends ModelFunction>(fn: T): T => ({
    ...fn,
    value: (x: ArrayLike<number>): number => fn.value(restore(x)),
    gradient(x: ArrayLike<number>, out: Float64Array): void {
      fn.gradient(restore(x), out);
      out[0] /= factor;
    },
  });
  const { x0, lower, upper, objective, constraints } = problem;
  const vectors = { x0: stretch(x0), lower: stretch(lower), upper: stretch(upper) };
  return {
    problem: { ...problem, ...vectors, objective: composed(objective), constraints: constraints.map(composed) },
    restore,
  };
}

/** Each multiplies one part of a problem by a positive factor. */
export const RESCALINGS: Record<string, (problem: ModelProblem, factor: number) => Rescaled> = {
  objective: rescaleObjective,
  "first constraint": rescaleFirstConstraint,
  "first variable": rescaleFirstVariable,
};
