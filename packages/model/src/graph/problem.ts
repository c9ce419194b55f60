import type { Problem } from "@karush/sqp";
import { createFunctions } from "../evaluate/functions.ts";
import type { Model } from "./model.ts";

/** An objective or a row of a model, with its exact gradient. */
export interface ModelFunction {
  value: (x: ArrayLike<number>) => number;
  /** Writes the gradient's nonzeros into `out`, which must arrive zeroed. */
  gradient: (x: ArrayLike<number>, out: Float64Array) => void;
  /** The function is affine. */
  linear: boolean;
  name?: string;
}

/** A model as a problem for `minimize`. It may be solved any number of times, also in nested or interleaved solves. */
export interface ModelProblem extends Problem {
  x0: number[];
  lower: number[];
  upper: number[];
  /** As written, not negated for maximising. */
  objective: ModelFunction;
  maximize: boolean;
  /** Every row, in the model's order. */
  constraints: (ModelFunction & { lower: number; upper: number })[];
}

/** Turns a model into a problem, finding on the way which functions are affine. */
export function createProblem(model: Model): ModelProblem {
  const { graph, variables, rows } = model;
  const objective = model.objective ?? { body: graph.constant(0), maximize: false };
  const bodies = [objective.body, ...rows.map((row) => row.body)];
  const functions = createFunctions(graph, bodies, variables.length);
  const problem: ModelProblem = {
    x0: variables.map((variable) => variable.start),
    lower: variables.map((variable) => variable.lower),
    upper: variables.map((variable) => variable.upper),
    objective: functions[0],
    maximize: objective.maximize,
    constraints: rows.map(({ name, lower, upper }, i) => {
      const { value, gradient, linear } = functions[i + 1];
      return { value, gradient, linear, name, lower, upper };
    }),
  };
  if (objective.name !== undefined) problem.objective.name = objective.name;
  if (model.name !== undefined) problem.name = model.name;
  if (variables.some((variable) => variable.name !== undefined)) {
    problem.variableNames = variables.map((variable, j) => variable.name ?? `x[${j}]`);
  }
  return problem;
}
