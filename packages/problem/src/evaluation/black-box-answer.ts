import { setSides } from "../input/check-problem.ts";
import { CheckedFunction } from "../input/checked-problem.ts";
import { checkFieldNames, EVALUATION_NAMES, FUNCTION_NAMES } from "../input/field-names.ts";
import { isRecord, isVector, ProblemError, refuse } from "../input/problem-error.ts";
import { checkLength } from "../input/vectors.ts";

/** The groups of functions in what `evaluate` returns. */
export const GROUPS = ["objective", "equalities", "inequalities", "constraints"] as const;
/** One of those. */
export type Group = (typeof GROUPS)[number];

/** A copy of what one call returned, since the caller may reuse its arrays. The objective is a group of one. */
export interface Answer {
  values: Record<Group, unknown[]>;
  gradients: Partial<Record<Group, unknown[][]>>;
  /** The two-sided rows, as they were returned. */
  constraints: Record<string, unknown>[];
}

function copyList(field: string, list: unknown = []): unknown[] {
  if (!isVector(list)) refuse(`${field} from evaluate`, "an array", list);
  return Array.from(list);
}

function copyConstraint(given: unknown, i: number): Record<string, unknown> {
  if (!isRecord(given)) refuse(`constraints[${i}] from evaluate`, "{ value, lower, upper }", given);
  const { value, lower, upper, name } = given;
  checkFieldNames(given, { ...FUNCTION_NAMES, owner: `constraints[${i}] from evaluate` });
  return { value, lower, upper, name };
}

/** The rows that a first answer has, still without their functions. */
export function rowsOf({ values, constraints }: Answer): CheckedFunction[] {
  const oneSided = (group: "equalities" | "inequalities", upper: number): CheckedFunction[] =>
    values[group].map((_, i) => Object.assign(new CheckedFunction(group, i), { lower: 0, upper }));
  const twoSided = constraints.map(({ lower, upper, name }, i) => {
    const row = new CheckedFunction("constraints", i);
    if (name !== undefined && typeof name !== "string") refuse(`${row.field}.name from evaluate`, "a string", name);
    row.givenName = name;
    if (lower === undefined && upper === undefined) throw new ProblemError(`${row.label} needs a lower or an upper`);
    setSides(row, lower, upper);
    return row;
  });
  return [...oneSided("equalities", 0), ...oneSided("inequalities", Infinity), ...twoSided];
}

/** Throws if a later answer has other bounds than the first. The solver would go on with the old ones. */
export function checkSameSides({ constraints }: Answer, first: Answer): void {
  const i = constraints.findIndex(({ lower, upper }, k) => {
    return lower !== first.constraints[k].lower || upper !== first.constraints[k].upper;
  });
  if (i >= 0) throw new ProblemError(`the bounds of constraints[${i}] from evaluate have changed since the start`);
}

/** Checks what a call returned, and copies it. */
export function copyAnswer(returned: unknown, withGradients: boolean): Answer {
  if (!isRecord(returned)) refuse("what evaluate returns", "{ objective, equalities, inequalities }", returned);
  checkFieldNames(returned, EVALUATION_NAMES);
  const constraints = copyList("constraints", returned.constraints).map(copyConstraint);
  const values = {
    objective: [returned.objective],
    equalities: copyList("equalities", returned.equalities),
    inequalities: copyList("inequalities", returned.inequalities),
    constraints: constraints.map(({ value }) => value),
  };
  const answer: Answer = { values, gradients: {}, constraints };
  const given = withGradients ? returned.gradients : undefined;
  if (given === undefined) return answer;
  if (!isRecord(given)) refuse("gradients from evaluate", "{ objective, equalities, inequalities }", given);
  for (const group of GROUPS) {
    if (given[group] === undefined) continue;
    const field = `gradients.${group}`;
    const rows = group === "objective" ? [given[group]] : given[group];
    checkLength(`${field} from evaluate`, rows, values[group].length, `${group} has`);
    answer.gradients[group] = Array.from(rows, (row) => copyList(field, row));
  }
  return answer;
}
