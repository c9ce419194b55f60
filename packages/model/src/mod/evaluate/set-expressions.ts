import { Cost } from "../budget.ts";
import { showMember, showTuple } from "../labels.ts";
import { Mistake, type Position } from "../mistake.ts";
import type {
  ExpressionOf,
  Indexing,
  Member,
  SetDeclaration,
  SetExpression,
  SetOperator,
  Tuple,
} from "../syntax/tree.ts";
import type { Frame } from "./context.ts";
import { evaluateMember, evaluateNumber, evaluateTuple, holds } from "./expressions.ts";
import { lookUpSet } from "./instances.ts";
import { boundTuple, iterate } from "./iteration.ts";
import { ListSet, ProductSet, RangeSet, type TupleSet } from "./sets.ts";

export function evaluateSet(expression: SetExpression, frame: Frame): TupleSet {
  const { budget, demands } = frame.context;
  budget.spend(Cost.call);
  demands.depth++;
  const set = computeSet(expression, frame);
  demands.depth--;
  return set;
}

function computeSet(expression: SetExpression, frame: Frame): TupleSet {
  const { at, dimension } = expression;
  const { budget } = frame.context;
  switch (expression.kind) {
    case "set reference":
      return lookUpSet(expression, frame);
    case "range": {
      const { from, to, step } = expression;
      return new RangeSet(
        evaluateNumber(from, frame),
        evaluateNumber(to, frame),
        step ? evaluateNumber(step, frame) : 1,
        at,
      );
    }
    case "interval":
      throw new Mistake(at, "an interval can follow in or within, but its members cannot be listed");
    case "list": {
      const set = new ListSet(dimension, budget, at);
      for (const member of expression.members) set.add(evaluateTuple(member, frame));
      return set;
    }
    case "setof": {
      const set = new ListSet(dimension, budget, at);
      iterate(expression.indexing, frame, () => void set.add(evaluateTuple(expression.tuple, frame)));
      return set;
    }
    case "indexing":
      return evaluateIndexing(expression.indexing, frame);
    case "set if":
      return evaluateSet(
        expression.branches.find(({ condition }) => holds(condition, frame))?.result ?? expression.otherwise,
        frame,
      );
    case "set chain":
      return expression.links.reduce(
        (left, link) => combine(link.operator, left, evaluateSet(link.operand, frame), frame, link.at),
        evaluateSet(expression.first, frame),
      );
    case "set reduction":
      return reduceSets(expression, frame);
  }
}

/** The tuples that an indexing runs over. */
export function evaluateIndexing(indexing: Indexing, frame: Frame): TupleSet {
  if (indexing.isProduct) {
    return indexing.components
      .map(({ set }) => evaluateSet(set, frame))
      .reduce((left, right) => new ProductSet(left, right));
  }
  const set = new ListSet(indexing.slots.length, frame.context.budget, indexing.at);
  iterate(indexing, frame, () => void set.add(boundTuple(indexing, frame)));
  return set;
}

function combine(operator: SetOperator, left: TupleSet, right: TupleSet, frame: Frame, at: Position): TupleSet {
  if (operator === "cross") return new ProductSet(left, right);
  const result = new ListSet(left.dimension, frame.context.budget, at);
  if (operator === "union") return result.addAll(left).addAll(right);
  if (operator === "inter") return result.addAll(left, (tuple) => right.has(tuple));
  result.addAll(left, (tuple) => !right.has(tuple));
  return operator === "diff" ? result : result.addAll(right, (tuple) => !left.has(tuple));
}

function reduceSets(
  { operator, indexing, body, dimension, at }: ExpressionOf<"set reduction">,
  frame: Frame,
): TupleSet {
  if (operator === "union") {
    const union = new ListSet(dimension, frame.context.budget, at);
    iterate(indexing, frame, () => void union.addAll(evaluateSet(body, frame)));
    return union;
  }
  let common: TupleSet | undefined;
  iterate(indexing, frame, () => {
    const set = evaluateSet(body, frame);
    common = common ? combine("inter", common, set, frame, at) : set;
  });
  if (!common) throw new Mistake(at, "an intersection of no sets has no value");
  return common;
}

/** A test for the members of a set, which may be an interval. */
export function membershipTest(expression: SetExpression, frame: Frame): (tuple: Tuple) => boolean {
  if (expression.kind !== "interval") {
    const set = evaluateSet(expression, frame);
    return (tuple) => set.has(tuple);
  }
  const { open, integer } = expression;
  const from = evaluateNumber(expression.from, frame);
  const to = evaluateNumber(expression.to, frame);
  return ([x]) =>
    typeof x === "number" &&
    (open[0] ? x > from : x >= from) &&
    (open[1] ? x < to : x <= to) &&
    (!integer || Number.isInteger(x));
}

/** The first member of `subset` that is not in `superset`. */
export function findOutsider(subset: TupleSet, superset: SetExpression, frame: Frame): Tuple | undefined {
  const isInside = membershipTest(superset, frame);
  frame.context.budget.spend(subset.size * subset.dimension);
  for (let index = 0; index < subset.size; index++) {
    const tuple = subset.tuple(index);
    if (!isInside(tuple)) return tuple;
  }
  return undefined;
}

/** The members in the order that `ordered by` asks for. */
export function putInOrder({ name, order, at }: SetDeclaration, set: TupleSet, frame: Frame): TupleSet {
  if (!order) return set;
  const outsider = findOutsider(set, order.by, frame);
  if (outsider)
    throw new Mistake(order.by.at, `${showTuple(outsider)} is in ${name}, but not in the set that orders it`);
  const { budget } = frame.context;
  budget.spend(set.size * Cost.table);
  const ruler = order.by.kind === "interval" ? undefined : evaluateSet(order.by, frame);
  const ranked = Array.from({ length: set.size }, (_, index) => {
    const tuple = set.tuple(index);
    return { tuple, rank: ruler ? ruler.indexOf(tuple) : Number(tuple[0]) };
  });
  ranked.sort((a, b) => (order.reversed ? b.rank - a.rank : a.rank - b.rank));
  const ordered = new ListSet(set.dimension, budget, at);
  for (const { tuple } of ranked) ordered.add(tuple);
  return ordered;
}

/** `card`, and the functions of ordered sets, which count positions from 1. */
export function applySetFunction(call: ExpressionOf<"set function">, frame: Frame): Member {
  const { name, operands, at } = call;
  const set = evaluateSet(call.set, frame);
  const memberAt = (position: number): Member => {
    if (Number.isInteger(position) && position >= 1 && position <= set.size) return set.member(position - 1, 0);
    throw new Mistake(at, `${name} asks for member ${position} of a set that has ${set.size}`);
  };
  if (name === "card") return set.size;
  if (name === "first" || name === "last") return memberAt(name === "first" ? 1 : set.size);
  if (name === "member") return memberAt(evaluateNumber(operands[0], frame));
  const member = evaluateMember(operands[0], frame);
  const index = set.indexOf([member]);
  if (index < 0 && name !== "ord0")
    throw new Mistake(at, `${showMember(member)} is not in the set that ${name} looks in`);
  if (name === "ord" || name === "ord0") return index + 1;
  const distance = operands.length > 1 ? evaluateNumber(operands[1], frame) : 1;
  const target = name.startsWith("next") ? index + distance : index - distance;
  const wraps = name.endsWith("w") || (call.set.kind === "set reference" && call.set.declaration.circular);
  return memberAt(1 + (wraps ? ((target % set.size) + set.size) % set.size : target));
}
