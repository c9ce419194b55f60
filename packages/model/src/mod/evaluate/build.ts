import type { FlatModel } from "../../graph/flat-model.ts";
import type { Node } from "../../graph/graph.ts";
import { LIMITS, tooMany } from "../../limits.ts";
import { Cost } from "../budget.ts";
import { label } from "../labels.ts";
import { Mistake, type Position } from "../mistake.ts";
import { ABSENT, type Family, type Naming } from "../naming.ts";
import type { Reading } from "../reading.ts";
import type { Constraint, Declaration, Program, Tuple, Variable } from "../syntax/tree.ts";
import { isFormula, toNumber, type Value } from "./arithmetic.ts";
import { checkComputed, checkGiven, runCheck } from "./checks.ts";
import { runCommands } from "./commands.ts";
import { Context, instanceFrame } from "./context.ts";
import { evaluate } from "./expressions.ts";
import { boundsOf, contentOf, domainOf, forEachInstance, instanceCount, startOf } from "./instances.ts";

export interface BuiltModel {
  model: FlatModel;
  naming: Naming;
  /** The first variable or row whose lower bound is above its upper one. */
  crossed: Mistake | undefined;
}

/** The variables or the rows, with an array for each field. */
class Instances {
  readonly families: Family[] = [];
  readonly names: string[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  crossed: Mistake | undefined;

  /** Returns the new one's index. */
  add(name: string, lower: number, upper: number, at: Position): number {
    const isEmpty = lower === Infinity || upper === -Infinity;
    if (isEmpty || (lower > upper && !this.crossed)) {
      this.crossed = new Mistake(at, `no value of ${name} lies between its bounds, ${lower} and ${upper}`);
      if (isEmpty) throw this.crossed;
    }
    this.lower.push(lower);
    this.upper.push(upper);
    return this.names.push(name) - 1;
  }
}

/** Runs a program's commands, and writes out the model as it stands after them. */
export function buildModel(program: Program, reading: Reading): BuiltModel {
  const context = new Context(reading.budget);
  const { declarations, checks, laterChange } = program;
  if (runCommands(program, context) && laterChange !== undefined) {
    reading.notify(laterChange, "only the first solve is answered: the commands after it are not run");
  }
  for (const declaration of declarations) checkGiven(declaration, context);
  for (const check of checks) runCheck(check, context);
  const declared = declarations.filter((declaration) => declaration.kind === "variable");
  const free = declared.filter(({ definition }) => !definition?.final);
  const constraints = declarations.filter((declaration) => declaration.kind === "constraint");
  checkCount(free, context, "variables");
  checkCount(constraints, context, "rows");
  const { variables, start } = buildVariables(free, context);
  const objective = buildObjective(declarations, context, reading);
  const { rows, bodies } = buildRows(constraints, context);
  // A restriction can only compute earlier names, so going backwards misses none.
  for (const declaration of declarations.toReversed()) checkComputed(declaration, context);
  const { graph } = context.arithmetic;
  bodies.push(objective?.body ?? graph.constant(0));
  const defined = declared.filter(({ definition }) => definition?.final).flatMap((each) => buildDefined(each, context));
  const model: FlatModel = {
    nodes: graph,
    start,
    lower: variables.lower,
    upper: variables.upper,
    variableNames: variables.names,
    bodies: new Int32Array(bodies),
    bodyNames: (rows.names as (string | undefined)[]).concat([objective?.name]),
    rowLower: new Float64Array(rows.lower),
    rowUpper: new Float64Array(rows.upper),
    maximize: objective?.maximize ?? false,
    parameters: new Float64Array(0),
  };
  const naming = { variables: variables.families, defined, rows: rows.families };
  return { model, naming, crossed: variables.crossed ?? rows.crossed };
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

/** A name's instances, each with the index that `build` gives it. */
function buildFamily(declaration: Declaration, context: Context, build: (subscripts: Tuple) => number): Family {
  const indices: number[] = [];
  forEachInstance(context, declaration, (subscripts) => indices.push(build(subscripts)));
  return { name: declaration.name, domain: domainOf(context, declaration), indices: new Int32Array(indices) };
}

function buildVariables(declared: Variable[], context: Context): { variables: Instances; start: number[] } {
  const variables = new Instances();
  const starts: number[] = [];
  for (const declaration of declared) {
    const { formulas, suspended } = context.store.of(declaration);
    const { at } = declaration;
    const family = buildFamily(declaration, context, (subscripts) => {
      const name = nameInstance(context, declaration, subscripts);
      const start = startOf(context, declaration, subscripts, at);
      if (!Number.isFinite(start)) throw new Mistake(at, `${name} starts at ${start}, which is not finite`);
      const { lower, upper } = suspended.get(subscripts)
        ? { lower: start, upper: start }
        : boundsOf(context, declaration, subscripts);
      formulas.set(subscripts, { node: context.arithmetic.graph.variable(starts.length) });
      starts.push(start);
      return variables.add(name, lower, upper, at);
    });
    variables.families.push(family);
  }
  return { variables, start: starts };
}

/** The problem does not need those that are built only now, so one that has no value is left out and not refused. */
function buildDefined(declaration: Variable, context: Context): Family[] {
  const { arithmetic, budget, demands } = context;
  const { at } = declaration;
  const attempt = <T>(build: () => T): T | undefined => {
    try {
      return budget.isSpent ? undefined : build();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      demands.abandon();
      return undefined;
    }
  };
  const nodeOf = (subscripts: Tuple): Node =>
    arithmetic.toNode(contentOf(context, declaration, subscripts, true, at) as Value, at);
  const family = attempt(() =>
    buildFamily(declaration, context, (subscripts) => {
      const node = attempt(() => nodeOf(subscripts));
      if (node === undefined) budget.spend(Cost.interruption);
      return node ?? ABSENT;
    }),
  );
  return family ? [family] : [];
}

/** The objective that a command has chosen, or else the first that is not dropped. */
function buildObjective(
  declarations: Declaration[],
  context: Context,
  reading: Reading,
): { name: string; body: Node; maximize: boolean } | undefined {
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

function buildRows(constraints: Constraint[], context: Context): { rows: Instances; bodies: Node[] } {
  const rows = new Instances();
  const bodies: Node[] = [];
  for (const constraint of constraints) {
    const { suspended } = context.store.of(constraint);
    const family = buildFamily(constraint, context, (subscripts) => {
      if (suspended.get(subscripts)) return ABSENT;
      const name = nameInstance(context, constraint, subscripts);
      const { body, lower, upper } = buildRow(constraint, subscripts, context);
      bodies.push(body);
      return rows.add(name, lower, upper, constraint.at);
    });
    rows.families.push(family);
  }
  return { rows, bodies };
}

interface Row {
  body: Node;
  lower: number;
  upper: number;
}

/** A constant side becomes the bound. With variables on both sides, the body is the left minus the right. */
function buildRow(constraint: Constraint, subscripts: Tuple, context: Context): Row {
  const { relation, sides, at } = constraint;
  const { arithmetic } = context;
  const frame = instanceFrame(context, constraint, subscripts, true);
  const values = sides.map((side) => evaluate(side, frame));
  const row = (body: Value, lower: number, upper: number): Row => ({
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
  const oneSided = (body: Value, limit: number, isBelow: boolean): Row =>
    relation === "=" ? row(body, limit, limit) : isBelow ? row(body, -Infinity, limit) : row(body, limit, Infinity);
  const [left, right] = values;
  if (!isFormula(right)) return oneSided(left, bound(1), relation === "<=");
  if (!isFormula(left)) return oneSided(right, bound(0), relation === ">=");
  return oneSided(arithmetic.apply("-", left, right, at), 0, relation === "<=");
}
