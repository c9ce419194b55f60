import { Op } from "../../graph/operators.ts";
import type { Expression, ExpressionOf, Member, Tuple } from "../syntax/tree.ts";
import { type Formula, isFormula, toMember, toNumber, type Value } from "./arithmetic.ts";
import type { Frame } from "./context.ts";
import { FUNCTIONS } from "./functions.ts";
import { boundsOf, checkSubscripts, lookUpValue } from "./instances.ts";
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

export function evaluate(expression: Expression, frame: Frame): Value {
  const { budget, demands } = frame.context;
  budget.spend(1);
  if (expression.kind === "dummy") return frame.dummies[expression.slot];
  if (expression.kind === "literal") return expression.value;
  demands.depth++;
  const value = evaluateCompound(expression, frame);
  demands.depth--;
  return value;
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

function evaluateCompound(expression: Exclude<Expression, { kind: "dummy" | "literal" }>, frame: Frame): Value {
  const { arithmetic, random } = frame.context;
  const { at } = expression;
  switch (expression.kind) {
    case "reference":
      return lookUpValue(expression, frame);
    case "chain":
      return evaluateChain(expression, frame);
    case "negate":
    case "not":
      return arithmetic.unary(Op[expression.kind], evaluate(expression.operand, frame), at);
    case "call": {
      const operands = expression.operands.map((operand) => evaluate(operand, frame));
      return FUNCTIONS[expression.name](operands, { at, arithmetic, random });
    }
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

function evaluateChain({ first, links }: ExpressionOf<"chain">, frame: Frame): Value {
  const { arithmetic, budget } = frame.context;
  let value = evaluate(first, frame);
  for (const { operator, operand, at } of links) {
    if (settles(operator, value)) {
      budget.spend(1);
      value = Number(value !== 0);
    } else value = arithmetic.apply(operator, value, evaluate(operand, frame), at);
  }
  return value;
}

function evaluateReduction({ operator, indexing, body }: ExpressionOf<"reduction">, frame: Frame): Value {
  const { arithmetic } = frame.context;
  const { op, empty } = REDUCTIONS[operator];
  let total: Value = empty;
  iterate(indexing, frame, () => {
    const term = evaluate(body, frame);
    // The infinite start of min and max is kept out of the graph.
    const isFirst = total === empty && !Number.isFinite(empty) && isFormula(term);
    total = isFirst ? term : arithmetic.binary(op, total, term, body.at);
    return settles(operator, total);
  });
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

function evaluateSuffix(expression: ExpressionOf<"suffix">, frame: Frame): Value {
  if (expression.suffix === "val") return lookUpValue(expression, { ...frame, symbolic: false });
  const subscripts = evaluateTuple(expression.subscripts, frame);
  checkSubscripts(frame.context, expression.declaration, subscripts, expression.at);
  const { lower, upper } = boundsOf(frame.context, expression.declaration, subscripts);
  return expression.suffix === "lb" ? lower : upper;
}
