import { Graph, type Node } from "../../graph/graph.ts";
import { applyOperator, Op, type Operator } from "../../graph/operators.ts";
import { type Budget, Cost } from "../budget.ts";
import { showMember } from "../labels.ts";
import { MOD_LIMITS } from "../limits.ts";
import { Mistake, type Position } from "../mistake.ts";
import type { BinaryOperator, Member } from "../syntax/tree.ts";

/** A value that depends on variables. */
export interface Formula {
  node: Node;
}

/** Truth is 1 or 0. */
export type Value = Member | Formula;

const OPERATORS = {
  "+": Op.add,
  "-": Op.subtract,
  "*": Op.multiply,
  "/": Op.divide,
  mod: Op.remainder,
  "^": Op.power,
  "<": Op.less,
  "<=": Op.lessEqual,
  "=": Op.equal,
  "!=": Op.notEqual,
  ">=": Op.greaterEqual,
  ">": Op.greater,
  and: Op.and,
  or: Op.or,
} as const;

/** The operators that go straight to `binary`: they take no strings, and always need both operands. */
export const PLAIN_OPERATORS: ReadonlyMap<BinaryOperator, Operator> = new Map(
  (["+", "-", "*", "/", "mod", "^"] as const).map((operator) => [operator, OPERATORS[operator]]),
);

export function isFormula(value: Value): value is Formula {
  return typeof value === "object";
}

export function toMember(value: Value, at: Position): Member {
  if (isFormula(value)) throw new Mistake(at, "this must be a constant, but it depends on a variable");
  return value;
}

export function toNumber(value: Value, at: Position): number {
  if (typeof value === "number") return value;
  throw new Mistake(at, `expected a number, but this is the string ${showMember(toMember(value, at))}`);
}

/** Operators on values: numbers are computed at once, and formulas grow the graph. */
export class Arithmetic {
  readonly graph: Graph = new Graph();
  private readonly budget: Budget;

  constructor(budget: Budget) {
    this.budget = budget;
  }

  toNode(value: Value, at: Position): Node {
    this.budget.spend(Cost.node);
    return isFormula(value) ? value.node : this.graph.constant(toNumber(value, at));
  }

  /** An operator as the language spells it. */
  apply(operator: BinaryOperator, a: Value, b: Value, at: Position): Value {
    if (operator === "&") return this.concatenate(toMember(a, at), toMember(b, at), at);
    if (operator === "div") return this.unary(Op.trunc, this.binary(Op.divide, a, b, at), at);
    if (operator === "less") return this.binary(Op.max, this.binary(Op.subtract, a, b, at), 0, at);
    const op = OPERATORS[operator];
    if ((typeof a === "string" || typeof b === "string") && op >= Op.less && op <= Op.greater) {
      return applyOperator(op, compareMembers(toMember(a, at), toMember(b, at)), 0);
    }
    return this.binary(op, a, b, at);
  }

  unary(op: Operator, a: Value, at: Position): Value {
    if (isFormula(a)) return { node: this.graph.unary(op, this.toNode(a, at)) };
    const result = applyOperator(op, toNumber(a, at), 0);
    if (isUndefined(result, a)) throw new Mistake(at, `${nameOf(op)}(${a}) has no value`);
    return result;
  }

  binary(op: Operator, a: Value, b: Value, at: Position): Value {
    if (typeof a === "number" && typeof b === "number") {
      const result = this.compute(op, a, b);
      if (Number.isFinite(result)) return result;
    }
    return this.buildOrRefuse(op, a, b, at);
  }

  private compute(op: Operator, a: number, b: number): number {
    if (op === Op.add) return a + b;
    if (op === Op.multiply) return a * b;
    if (op === Op.subtract) return a - b;
    if (op === Op.power && b === 2) return a * a;
    this.budget.spend(op === Op.power || op === Op.remainder ? Cost.call : 1);
    return applyOperator(op, a, b);
  }

  private buildOrRefuse(op: Operator, a: Value, b: Value, at: Position): Value {
    if (b === 0 && (op === Op.divide || op === Op.remainder)) throw new Mistake(at, "this divides by zero");
    if (isFormula(a) || isFormula(b)) {
      if (typeof a === "string" || typeof b === "string") toNumber(typeof a === "string" ? a : b, at);
      return simplify(op, a, b) ?? { node: this.graph.binary(op, this.toNode(a, at), this.toNode(b, at)) };
    }
    const result = applyOperator(op, toNumber(a, at), toNumber(b, at));
    if (op === Op.power ? isUndefined(result, a) : Number.isNaN(result)) {
      throw new Mistake(at, `${nameOf(op)}(${a}, ${b}) has no value`);
    }
    return result;
  }

  choose(condition: Formula, a: Value, b: Value, at: Position): Value {
    return { node: this.graph.choose(condition.node, this.toNode(a, at), this.toNode(b, at)) };
  }

  private concatenate(a: Member, b: Member, at: Position): string {
    const text = `${a}${b}`;
    if (text.length > MOD_LIMITS.wordLength) {
      throw new Mistake(at, `this string is too long: the limit is ${MOD_LIMITS.wordLength} characters`);
    }
    this.budget.spend(Cost.entry);
    this.budget.spendOnText(text);
    return text;
  }
}

/** Outside the domain, or at the pole that log and negative powers have at 0. An overflow is only infinite. */
function isUndefined(result: number, operand: Value): boolean {
  return Number.isNaN(result) || (operand === 0 && !Number.isFinite(result));
}

function nameOf(op: Operator): string | undefined {
  return Object.entries(Op).find(([, code]) => code === op)?.[0];
}

/** Numbers come before strings. */
function compareMembers(a: Member, b: Member): number {
  if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
  return a < b ? -1 : a > b ? 1 : 0;
}

/** As in AMPL, a term with a zero coefficient is dropped, so sparse data gives a small graph and linear rows. */
function simplify(op: Operator, a: Value, b: Value): Value | undefined {
  switch (op) {
    case Op.add:
      return a === 0 ? b : b === 0 ? a : undefined;
    case Op.subtract:
      return b === 0 ? a : undefined;
    case Op.multiply:
      return a === 0 || b === 0 ? 0 : a === 1 ? b : b === 1 ? a : undefined;
    case Op.divide:
      return a === 0 ? 0 : b === 1 ? a : undefined;
    case Op.power:
      return b === 0 ? 1 : b === 1 ? a : undefined;
    default:
      return undefined;
  }
}
