import type { CheckedFunction } from "./checked-problem.ts";
import { ProblemError } from "./problem-error.ts";
import { lookAlike } from "./spelling.ts";

/** The fields of one kind of object. */
export interface FieldNames {
  owner: string;
  known: ReadonlySet<string>;
  /** What other solvers call things, or what belongs elsewhere, and what to write here. */
  foreign: ReadonlyMap<string, string>;
}

function allMean(meant: string, ...names: string[]): [string, string][] {
  return names.map((name) => [name, meant]);
}

/** The fields of a problem. */
export const PROBLEM_NAMES: FieldNames = {
  owner: "a problem",
  known: new Set([
    ...["x0", "objective", "equalities", "inequalities", "constraints", "evaluate", "lower", "upper"],
    ...["A", "lowerA", "upperA", "maximize", "name", "variableNames", "scale"],
    // These belong to problem modules and model readers.
    ...["onFinish", "options", "source", "notices"],
  ]),
  foreign: new Map([
    ...allMean("lower and upper", "bounds", "lb", "ub"),
    ...allMean("lowerA and upperA", "b", "Aeq", "beq"),
    ...allMean("objective: { value, gradient }", "gradient", "grad", "jac"),
    ...allMean("an option, in the second argument", "tolerance", "maxIterations", "maxSeconds", "warmStart"),
  ]),
};

/** The fields of a function in the object form. */
export const FUNCTION_NAMES: FieldNames = {
  owner: "a function",
  known: new Set(["value", "gradient", "linear", "name", "lower", "upper"]),
  foreign: new Map([
    ...allMean("gradient", "grad", "jac", "jacobian"),
    ...allMean("lower and upper", "lb", "ub"),
    ...allMean("value", "fun"),
    ...allMean("equalities, inequalities or constraints", "type"),
  ]),
};

/** The fields of a black box's answer. */
export const EVALUATION_NAMES: FieldNames = {
  owner: "what evaluate returns",
  known: new Set(["objective", "equalities", "inequalities", "constraints", "gradients"]),
  foreign: new Map(),
};

/** An object may carry the caller's own data, but a misspelt field would drop a constraint in silence. */
export function checkFieldNames(object: object, { owner, known, foreign }: FieldNames, fn?: CheckedFunction): void {
  for (const field in object) {
    if (known.has(field)) continue;
    const meant = foreign.get(field) ?? lookAlike(field, known);
    if (meant) {
      throw new ProblemError(`${fn?.label ?? owner} has no field ${JSON.stringify(field)}; did you mean ${meant}?`);
    }
  }
}
