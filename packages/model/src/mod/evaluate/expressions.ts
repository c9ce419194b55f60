import { Op } from "../../graph/operators.ts";
import { Cost } from "../budget.ts";
import type { Expression, ExpressionOf, Member, Tuple } from "../syntax/tree.ts";
import { type Formula, isFormula, PLAIN_OPERATORS, toMember, toNumber, type Value } from "./arithmetic.ts";
import type { Context, Frame } from "./context.ts";
import { FUNCTIONS } from "./functions.ts";
import { boundsOf, checkSubscripts, contentOf, startOf } from "./instances.ts";
import { iterate } from "./iteration.ts";
import { evaluatePiecewise } from "./piecewise.ts";
import { applySetFunction, evaluateSet, findOutsider, membershipTest } from "./set-expressions.ts";

/** Each iterated operator, with its value over an empty set. */
const REDUCTIONS = {
  sum: { op: Op.add, empty: 0 },
  prod: { op: Op.multiply, empty: 1 },
  min: { op: Op.min, empty: Infinity },
  max: { op: Op.max, empty: -Infinity },
  forall: { op: Op.and, empty: 1 },
  exists: { op: Op.or, empty: 0 },
} as const;

/** An expression as a function. It spends its steps all at once, but for those of branches and loops. */
interface Compiled {
  run: Run;
  steps: number;
  /** Levels on the call stack. */
  depth: number;
}

export type Run = (frame: Frame) => Value;

/**
 * The body of a sum may be evaluated millions of times. So each expression is turned into nested functions once, and
 * its tree is not looked at again.
 */
export function compiled(expression: Expression, context: Context): Run {
  let run = context.compiled.get(expression);
  if (!run) {
    const { budget, demands } = context;
    const { run: inner, steps, depth } = compile(expression, context);
    run = (frame: Frame): Value => {
      budget.spend(steps);
      demands.depth += depth;
      const value = inner(frame);
      demands.depth -= depth;
      return value;
    };
    context.compiled.set(expression, run);
  }
  return run;
}

export function evaluate(expression: Expression, frame: Frame): Value {
  return compiled(expression, frame.context)(frame);
}

export function evaluateMember(expression: Expression, frame: Frame): Member {
  return toMember(evaluate(expression, frame), expression.at);
}

export function evaluateNumber(expression: Expression, frame: Frame): number {
  return toNumber(evaluate(expression, frame), expression.at);
}

export function evaluateTuple(expressions: readonly Expression[], frame: Frame): Tuple {
  const tuple = new Array<Member>(expressions.length);
  for (let i = 0; i < tuple.length; i++) tuple[i] = evaluateMember(expressions[i], frame);
  return tuple;
}

/** The truth of a condition that cannot depend on variables. */
export function holds(condition: Expression, frame: Frame): boolean {
  return evaluateNumber(condition, frame) !== 0;
}

function compile(expression: Expression, context: Context): Compiled {
  const { arithmetic, random } = context;
  const { at } = expression;
  const whole = { steps: 1, depth: 1 };
  const part = (operand: Expression): Run => {
    const { run, steps, depth } = compile(operand, context);
    whole.steps += steps;
    whole.depth = Math.max(whole.depth, depth + 1);
    return run;
  };
  const run = ((): Run => {
    switch (expression.kind) {
      case "literal": {
        const { value } = expression;
        return () => value;
      }
      case "dummy": {
        const { slot } = expression;
        return (frame) => frame.dummies[slot];
      }
      case "reference":
        whole.steps += Cost.lookUp;
        return compileReference(expression, expression.subscripts.map(part), context);
      case "chain":
        return compileChain(expression, part, context);
      case "negate":
      case "not": {
        const [op, operand] = [Op[expression.kind], part(expression.operand)];
        return (frame) => arithmetic.unary(op, operand(frame), at);
      }
      case "call": {
        const [apply, operands, call] = [
          FUNCTIONS[expression.name],
          expression.operands.map(part),
          { at, arithmetic, random },
        ];
        whole.steps += Cost.call;
        return (frame) =>
          apply(
            operands.map((operand) => operand(frame)),
            call,
          );
      }
      default:
        whole.steps += Cost.call;
        return (frame) => evaluateCompound(expression, frame);
    }
  })();
  return { run, steps: whole.steps, depth: whole.depth };
}

function compileReference(
  { declaration, subscripts, at }: ExpressionOf<"reference">,
  places: Run[],
  context: Context,
): Run {
  const entity = context.store.of(declaration);
  const isParam = declaration.kind === "param";
  const positions = subscripts.map((subscript) => subscript.at);
  // Most subscripts are dummies, which need no call.
  const slots = subscripts.map((subscript) => (subscript.kind === "dummy" ? subscript.slot : -1));
  const stack = context.subscripts;
  return (frame) => {
    const from = stack.top;
    const to = from + places.length;
    stack.top = to;
    for (let k = 0; k < places.length; k++) {
      stack.members[from + k] = slots[k] >= 0 ? frame.dummies[slots[k]] : toMember(places[k](frame), positions[k]);
    }
    stack.top = from;
    const symbolic = frame.symbolic && !isParam;
    const known = entity.known(stack.members, from, to, symbolic);
    // Only the declaration of a set yields sets.
    return (known ?? contentOf(context, declaration, stack.members.slice(from, to), symbolic, at)) as Value;
  };
}

function compileChain(
  { first, links }: ExpressionOf<"chain">,
  part: (operand: Expression) => Run,
  { arithmetic }: Context,
): Run {
  const start = part(first);
  const steps = links.map(({ operator, operand, at }) => {
    return { operator, op: PLAIN_OPERATORS.get(operator), operand: part(operand), at };
  });
  return (frame) => {
    let value = start(frame);
    for (let k = 0; k < steps.length; k++) {
      const { operator, op, operand, at } = steps[k];
      if (op !== undefined) value = arithmetic.binary(op, value, operand(frame), at);
      else if (settles(operator, value)) value = Number(value !== 0);
      else value = arithmetic.apply(operator, value, operand(frame), at);
    }
    return value;
  };
}

type Compound = Exclude<Expression, { kind: "literal" | "dummy" | "reference" | "chain" | "negate" | "not" | "call" }>;

function evaluateCompound(expression: Compound, frame: Frame): Value {
  switch (expression.kind) {
    case "reduction":
      return evaluateReduction(expression, frame);
    case "if":
      return evaluateIf(expression, frame);
    case "suffix":
      return evaluateSuffix(expression, frame);
    case "piecewise":
      return evaluatePiecewise(expression, frame);
    case "set function":
      return applySetFunction(expression, frame);
    case "in":
      return Number(membershipTest(expression.set, frame)(evaluateTuple(expression.tuple, frame)));
    case "within":
      return Number(!findOutsider(evaluateSet(expression.subset, frame), expression.set, frame));
  }
}

/** Whether the left operand alone settles an `and` or an `or`. The right one may then have no value. */
function settles(operator: string, left: Value): boolean {
  if (typeof left !== "number") return false;
  return left === 0 ? operator === "and" || operator === "forall" : operator === "or" || operator === "exists";
}

function evaluateReduction({ operator, indexing, body }: ExpressionOf<"reduction">, frame: Frame): Value {
  const { arithmetic } = frame.context;
  const { op, empty } = REDUCTIONS[operator];
  const termOf = compiled(body, frame.context);
  const { at } = body;
  const mayEnd = op === Op.and || op === Op.or;
  let total: Value = empty;
  const visit = (): boolean => {
    const term = termOf(frame);
    // The infinite start of min and max is kept out of the graph.
    const isFirst = isFormula(term) && total === empty && !Number.isFinite(empty);
    total = isFirst ? term : arithmetic.binary(op, total, term, at);
    return mayEnd && settles(operator, total);
  };
  iterate(indexing, frame, visit, mayEnd);
  return total;
}

/** A constant condition picks its branch now, and the others are never evaluated. Any other goes into the graph. */
function evaluateIf({ branches, otherwise, at }: ExpressionOf<"if">, frame: Frame): Value {
  const open: { test: Formula; value: Value }[] = [];
  let chosen = otherwise;
  for (const { condition, result } of branches) {
    const test = evaluate(condition, frame);
    if (isFormula(test)) open.push({ test, value: evaluate(result, frame) });
    else if (toNumber(test, condition.at) !== 0) {
      chosen = result;
      break;
    }
  }
  const last = chosen ? evaluate(chosen, frame) : 0;
  return open.reduceRight(
    (rest: Value, { test, value }) => frame.context.arithmetic.choose(test, value, rest, at),
    last,
  );
}

function evaluateSuffix({ declaration, subscripts, suffix, at }: ExpressionOf<"suffix">, frame: Frame): Value {
  const tuple = evaluateTuple(subscripts, frame);
  if (suffix === "val") return startOf(frame.context, declaration, tuple, at);
  checkSubscripts(frame.context, declaration, tuple, at);
  const { lower, upper } = boundsOf(frame.context, declaration, tuple);
  return suffix === "lb" ? lower : upper;
}
