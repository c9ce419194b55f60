import type { Graph, Node } from "../graph/graph.ts";
import { Op, type Operator } from "../graph/operators.ts";

/** An operator of the .nl format. */
export interface Opcode {
  /** With "list", the count is in the next record, and `build` joins the operands two at a time. */
  operands: 1 | 2 | 3 | "list";
  build: (graph: Graph, a: Node, b: Node, c: Node) => Node;
}

const unary = (op: Operator): Opcode => ({ operands: 1, build: (graph, a) => graph.unary(op, a) });
const binary = (op: Operator): Opcode => ({ operands: 2, build: (graph, a, b) => graph.binary(op, a, b) });
const list = (op: Operator): Opcode => ({ ...binary(op), operands: "list" });
const choice: Opcode = { operands: 3, build: (graph, a, b, c) => graph.choose(a, b, c) };

/** By their numbers in D. M. Gay, "Writing .nl Files". */
export const OPCODES: Readonly<Record<number, Opcode | undefined>> = {
  0: binary(Op.add),
  1: binary(Op.subtract),
  2: binary(Op.multiply),
  3: binary(Op.divide),
  4: binary(Op.remainder),
  5: binary(Op.power),
  // a less b
  6: { operands: 2, build: (g, a, b) => g.binary(Op.max, g.binary(Op.subtract, a, b), g.constant(0)) },
  11: list(Op.min),
  12: list(Op.max),
  13: unary(Op.floor),
  14: unary(Op.ceil),
  15: unary(Op.abs),
  16: unary(Op.negate),
  20: binary(Op.or),
  21: binary(Op.and),
  22: binary(Op.less),
  23: binary(Op.lessEqual),
  24: binary(Op.equal),
  28: binary(Op.greaterEqual),
  29: binary(Op.greater),
  30: binary(Op.notEqual),
  34: unary(Op.not),
  35: choice,
  37: unary(Op.tanh),
  38: unary(Op.tan),
  39: unary(Op.sqrt),
  40: unary(Op.sinh),
  41: unary(Op.sin),
  42: unary(Op.log10),
  43: unary(Op.log),
  44: unary(Op.exp),
  45: unary(Op.cosh),
  46: unary(Op.cos),
  47: unary(Op.atanh),
  48: binary(Op.atan2),
  49: unary(Op.atan),
  50: unary(Op.asinh),
  51: unary(Op.asin),
  52: unary(Op.acosh),
  53: unary(Op.acos),
  54: list(Op.add),
  // a div b
  55: { operands: 2, build: (g, a, b) => g.unary(Op.trunc, g.binary(Op.divide, a, b)) },
  70: list(Op.and),
  71: list(Op.or),
  // a ==> b else c
  72: choice,
  // a <==> b
  73: { operands: 2, build: (g, a, b) => g.binary(Op.equal, g.unary(Op.not, a), g.unary(Op.not, b)) },
  // The powers with a constant exponent, with the exponent 2, and with a constant base.
  76: binary(Op.power),
  77: { operands: 1, build: (g, a) => g.binary(Op.multiply, a, a) },
  78: binary(Op.power),
};

/** The operators that the format has and a smooth solver cannot use. */
export const REFUSED_OPCODES: Readonly<Record<number, string | undefined>> = {
  56: "the rounding function precision",
  57: "the rounding function round",
  58: "the rounding function trunc",
  59: "the counting operator count",
  60: "the counting operator numberof",
  61: "the counting operator numberof",
  62: "the counting operator atleast",
  63: "the counting operator atmost",
  64: "a piecewise-linear term",
  65: "an if with text values",
  66: "the counting operator exactly",
  67: "the counting operator atleast",
  68: "the counting operator atmost",
  69: "the counting operator exactly",
  74: "the logical operator alldiff",
  75: "the logical operator alldiff",
};
