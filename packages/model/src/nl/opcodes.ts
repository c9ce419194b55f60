// The operators of the .nl format, by their numbers in D. M. Gay, "Writing .nl Files".
import type { Graph } from "../graph/graph.ts";
import type { Node } from "../graph/nodes.ts";
import { arity, Op, type Operator } from "../graph/operators.ts";
import { type Int, ints } from "../portable/prelude.ts";

/** The count is in the next record, and the operands are joined two at a time. */
export const LIST: Int = -1;

const Opcode = {
  minList: 11,
  maxList: 12,
  sumList: 54,
  andList: 70,
  orList: 71,
  // Those that the graph has no one operator for.
  less: 6,
  div: 55,
  iff: 73,
  square: 77,
  logistic: 79,
  signedPower: 80,
} as const;

const OPERATORS: Int32Array = /* @__PURE__ */ tabulateOperators();

function tabulateOperators(): Int32Array {
  const table = ints(Opcode.signedPower + 1);
  table[0] = Op.add;
  table[1] = Op.subtract;
  table[2] = Op.multiply;
  table[3] = Op.divide;
  table[4] = Op.remainder;
  table[5] = Op.power;
  table[11] = Op.min;
  table[12] = Op.max;
  table[13] = Op.floor;
  table[14] = Op.ceil;
  table[15] = Op.abs;
  table[16] = Op.negate;
  table[20] = Op.or;
  table[21] = Op.and;
  table[22] = Op.less;
  table[23] = Op.lessEqual;
  table[24] = Op.equal;
  table[28] = Op.greaterEqual;
  table[29] = Op.greater;
  table[30] = Op.notEqual;
  table[34] = Op.not;
  table[35] = Op.choose;
  table[37] = Op.tanh;
  table[38] = Op.tan;
  table[39] = Op.sqrt;
  table[40] = Op.sinh;
  table[41] = Op.sin;
  table[42] = Op.log10;
  table[43] = Op.log;
  table[44] = Op.exp;
  table[45] = Op.cosh;
  table[46] = Op.cos;
  table[47] = Op.atanh;
  table[48] = Op.atan2;
  table[49] = Op.atan;
  table[50] = Op.asinh;
  table[51] = Op.asin;
  table[52] = Op.acosh;
  table[53] = Op.acos;
  table[54] = Op.add;
  table[70] = Op.and;
  table[71] = Op.or;
  // a ==> b else c
  table[72] = Op.choose;
  // The powers with a constant exponent, and with a constant base.
  table[76] = Op.power;
  table[78] = Op.power;
  return table;
}

/** How many operands follow an operator, or `LIST`. It is 0 for an operator that is not supported. */
export function operandCount(opcode: Int): Int {
  switch (opcode) {
    case Opcode.minList:
    case Opcode.maxList:
    case Opcode.sumList:
    case Opcode.andList:
    case Opcode.orList:
      return LIST;
    case Opcode.square:
    case Opcode.logistic:
      return 1;
    case Opcode.less:
    case Opcode.div:
    case Opcode.iff:
    case Opcode.signedPower:
      return 2;
    default:
      return opcode >= 0 && opcode < OPERATORS.length ? arity(OPERATORS[opcode]) : 0;
  }
}

/** An operator's node. It ignores the operands that it does not have. */
export function buildOperation(g: Graph, opcode: Int, a: Node, b: Node, c: Node): Node {
  switch (opcode) {
    case Opcode.less:
      return g.binary(Op.max, g.binary(Op.subtract, a, b), g.constant(0));
    case Opcode.div:
      return g.unary(Op.trunc, g.binary(Op.divide, a, b));
    case Opcode.iff:
      return g.binary(Op.equal, g.unary(Op.not, a), g.unary(Op.not, b));
    case Opcode.square:
      return g.binary(Op.multiply, a, a);
    case Opcode.logistic:
      return logistic(g, a);
    case Opcode.signedPower:
      return signedPower(g, a, b);
    default: {
      const op = OPERATORS[opcode] as Operator;
      return arity(op) === 2 ? g.binary(op, a, b) : arity(op) === 1 ? g.unary(op, a) : g.choose(a, b, c);
    }
  }
}

/** 1 / (1 + e⁻ˣ), through e^−|x|, which cannot overflow. */
function logistic(g: Graph, x: Node): Node {
  const one = g.constant(1);
  const small = g.unary(Op.exp, g.unary(Op.negate, g.unary(Op.abs, x)));
  const isNegative = g.binary(Op.less, x, g.constant(0));
  return g.binary(Op.divide, g.choose(isNegative, small, one), g.binary(Op.add, one, small));
}

/** sign(x)·|x|ʸ. */
function signedPower(g: Graph, x: Node, y: Node): Node {
  const size = g.binary(Op.power, g.unary(Op.abs, x), y);
  return g.choose(g.binary(Op.less, x, g.constant(0)), g.unary(Op.negate, size), size);
}
