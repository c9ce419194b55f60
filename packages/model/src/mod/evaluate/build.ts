import type { Model, ModelRow, ModelVariable } from "../../graph/model.ts";
import { LIMITS, tooMany } from "../../limits.ts";
import { Cost } from "../budget.ts";
import { label } from "../labels.ts";
import { Mistake, type Position } from "../mistake.ts";
import type { Reading } from "../reading.ts";
import type { Constraint, Declaration, Program, Tuple, Variable } from "../syntax/tree.ts";
import { isFormula, toNumber, type Value } from "./arithmetic.ts";
import { checkComputed, checkGiven, runCheck } from "./checks.ts";
import { runCommands } from "./commands.ts";
import { Context, instanceFrame } from "./context.ts";
import { evaluate } from "./expressions.ts";
import { boundsOf, contentOf, forEachInstance, instanceCount, startOf } from "./instances.ts";

/** Runs a program's commands, and writes out the model as it stands after them. */
export function buildModel(program: Program, reading: Reading): Model {
  const context = new Context(reading.budget);
  const { declarations, checks, laterChange } = program;
  if (runCommands(program, context) && laterChange !== undefined) {
    reading.notify(laterChange, "only the first solve is answered: the commands after it are not run");
  }
  for (const declaration of declarations) checkGiven(declaration, context);
  for (const check of checks) runCheck(check, context);
  const variables = buildVariables(declarations, context);
  const objective = buildObjective(declarations, context, reading);
  const rows = buildRows(declarations, context);
  // A restriction can only compute earlier names, so going backwards misses none.
  for (const declaration of declarations.toReversed()) checkComputed(declaration, context);
  return { graph: context.arithmetic.graph, variables, objective, rows };
}

/** Refuses too many instances before any of them is built. */
function checkCount(declarations: Declaration[], context: Context, what: "variables" | "rows"): void {
  let total = 0;
  for (const declaration of declarations) {
    context.budget.at = declaration.at;
    total += instanceCount(context, declaration);
    if (total > LIMITS[what]) throw new Mistake(declaration.at, tooMany(what, LIMITS[what]));
  }
}

function nameInstance({ budget }: Context, { name, at }: Declaration, subscripts: Tuple): string {
  const text = label(name, subscripts);
  budget.at = at;
  budget.spend(Cost.instance);
  budget.spendOnText(text);
  return text;
}

function checkBounds<T extends { name?: string; lower: number; upper: number }>(bounded: T, at: Position): T {
  const { name, lower, upper } = bounded;
  if (lower <= upper && lower < Infinity && upper > -Infinity) return bounded;
  throw new Mistake(at, `no value of ${name} lies between its bounds, ${lower} and ${upper}`);
}

function buildVariables(declarations: Declaration[], context: Context): ModelVariable[] {
  const declared = declarations.filter(
    (found): found is Variable => found.kind === "variable" && !found.definition?.final,
  );
  checkCount(declared, context, "variables");
  const variables: ModelVariable[] = [];
  for (const declaration of declared) {
    const { formulas, suspended } = context.store.of(declaration);
    const { at } = declaration;
    forEachInstance(context, declaration, (subscripts) => {
      const name = nameInstance(context, declaration, subscripts);
      const start = startOf(context, declaration, subscripts, at);
      if (!Number.isFinite(start)) throw new Mistake(at, `${name} starts at ${start}, which is not finite`);
      const bounds = suspended.get(subscripts)
        ? { lower: start, upper: start }
        : boundsOf(context, declaration, subscripts);
      formulas.set(subscripts, { node: context.arithmetic.graph.variable(variables.length) });
      variables.push(checkBounds({ name, start, ...bounds }, at));
    });
  }
  return variables;
}

/** The objective that a command has chosen, or else the first that is not dropped. */
function buildObjective(declarations: Declaration[], context: Context, reading: Reading): Model["objective"] {
  let chosen = context.store.objective;
  for (const declaration of declarations) {
    if (context.store.objective || declaration.kind !== "objective") continue;
    const { suspended } = context.store.of(declaration);
    forEachInstance(context, declaration, (subscripts) => {
      if (suspended.get(subscripts)) return;
      if (chosen)
        reading.notify(declaration.at, `of several objectives only the first, ${chosen.declaration.name}, counts`);
      chosen ??= { declaration, subscripts };
    });
  }
  if (!chosen) return undefined;
  const { declaration, subscripts } = chosen;
  const name = nameInstance(context, declaration, subscripts);
  const value = contentOf(context, declaration, subscripts, true, declaration.at) as Value;
  return { name, body: context.arithmetic.toNode(value, declaration.at), maximize: declaration.maximize };
}

function buildRows(declarations: Declaration[], context: Context): ModelRow[] {
  const constraints = declarations.filter((declaration) => declaration.kind === "constraint");
  checkCount(constraints, context, "rows");
  const rows: ModelRow[] = [];
  for (const constraint of constraints) {
    const { suspended } = context.store.of(constraint);
    forEachInstance(context, constraint, (subscripts) => {
      if (!suspended.get(subscripts)) rows.push(checkBounds(buildRow(constraint, subscripts, context), constraint.at));
    });
  }
  return rows;
}

/** A constant side becomes the bound. With variables on both sides, the body is the left minus the right. */
function buildRow(constraint: Constraint, subscripts: Tuple, context: Context): ModelRow {
  const { relation, sides, at } = constraint;
  const { arithmetic } = context;
  const name = nameInstance(context, constraint, subscripts);
  const frame = instanceFrame(context, constraint, subscripts, true);
  const values = sides.map((side) => evaluate(side, frame));
  const row = (body: Value, lower: number, upper: number): ModelRow => ({
    name,
    body: arithmetic.toNode(body, at),
    lower,
    upper,
  });
  const bound = (side: number): number => {
    if (!isFormula(values[side])) return toNumber(values[side], sides[side].at);
    throw new Mistake(
      sides[side].at,
      "the outer sides of a double inequality cannot depend on variables; write two constraints",
    );
  };
  if (sides.length === 3)
    return relation === "<=" ? row(values[1], bound(0), bound(2)) : row(values[1], bound(2), bound(0));
  const oneSided = (body: Value, limit: number, isBelow: boolean): ModelRow =>
    relation === "=" ? row(body, limit, limit) : isBelow ? row(body, -Infinity, limit) : row(body, limit, Infinity);
  const [left, right] = values;
  if (!isFormula(right)) return oneSided(left, bound(1), relation === "<=");
  if (!isFormula(left)) return oneSided(right, bound(0), relation === ">=");
  return oneSided(arithmetic.apply("-", left, right, at), 0, relation === "<=");
}
