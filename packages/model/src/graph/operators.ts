import type { Int } from "../portable/prelude.ts";

/** The operators of an expression graph. Truth is 1 or 0, any nonzero operand is true, and NaN stays NaN. */
export const Op = {
  constant: 0,
  variable: 1,
  parameter: 2,
  // One operand.
  negate: 3,
  abs: 4,
  sqrt: 5,
  exp: 6,
  log: 7,
  log10: 8,
  sin: 9,
  cos: 10,
  tan: 11,
  asin: 12,
  acos: 13,
  atan: 14,
  sinh: 15,
  cosh: 16,
  tanh: 17,
  asinh: 18,
  acosh: 19,
  atanh: 20,
  floor: 21,
  ceil: 22,
  trunc: 23,
  not: 24,
  // Two operands.
  add: 25,
  subtract: 26,
  multiply: 27,
  divide: 28,
  power: 29,
  atan2: 30,
  /** AMPL's `mod`: it has the sign of the first operand. */
  remainder: 31,
  min: 32,
  max: 33,
  less: 34,
  lessEqual: 35,
  equal: 36,
  notEqual: 37,
  greaterEqual: 38,
  greater: 39,
  and: 40,
  or: 41,
  /** A product in which zero wins over NaN and ±Infinity: the chain rule beneath a branch that was not taken. */
  guardedMultiply: 42,
  /** if a then b else c. */
  choose: 43,
} as const;

/** One of the values of `Op`. */
export type Operator = (typeof Op)[keyof typeof Op];

/** How many operands an operator takes. */
export function arity(op: Int): Int {
  return op < Op.negate ? 0 : op < Op.add ? 1 : op < Op.choose ? 2 : 3;
}

/** The value of an operator of one or two operands. */
export function applyOperator(op: number, a: number, b: number): number {
  switch (op) {
    case Op.negate:
      return -a;
    case Op.abs:
      return Math.abs(a);
    case Op.sqrt:
      return Math.sqrt(a);
    case Op.exp:
      return Math.exp(a);
    case Op.log:
      return Math.log(a);
    case Op.log10:
      return Math.log10(a);
    case Op.sin:
      return Math.sin(a);
    case Op.cos:
      return Math.cos(a);
    case Op.tan:
      return Math.tan(a);
    case Op.asin:
      return Math.asin(a);
    case Op.acos:
      return Math.acos(a);
    case Op.atan:
      return Math.atan(a);
    case Op.sinh:
      return Math.sinh(a);
    case Op.cosh:
      return Math.cosh(a);
    case Op.tanh:
      return Math.tanh(a);
    case Op.asinh:
      return Math.asinh(a);
    case Op.acosh:
      return Math.acosh(a);
    case Op.atanh:
      return Math.atanh(a);
    case Op.floor:
      return Math.floor(a);
    case Op.ceil:
      return Math.ceil(a);
    case Op.trunc:
      return Math.trunc(a);
    case Op.not:
      return applyChoice(a, 0, 1);
    case Op.add:
      return a + b;
    case Op.subtract:
      return a - b;
    case Op.multiply:
      return a * b;
    case Op.divide:
      return a / b;
    case Op.power:
      return a ** b;
    case Op.atan2:
      return Math.atan2(a, b);
    case Op.remainder:
      return a % b;
    case Op.min:
      return Math.min(a, b);
    case Op.max:
      return Math.max(a, b);
    case Op.less:
      return a < b ? 1 : a >= b ? 0 : Number.NaN;
    case Op.lessEqual:
      return a <= b ? 1 : a > b ? 0 : Number.NaN;
    case Op.equal:
      return a === b ? 1 : a < b || a > b ? 0 : Number.NaN;
    case Op.notEqual:
      return a === b ? 0 : a < b || a > b ? 1 : Number.NaN;
    case Op.greaterEqual:
      return a >= b ? 1 : a < b ? 0 : Number.NaN;
    case Op.greater:
      return a > b ? 1 : a <= b ? 0 : Number.NaN;
    case Op.and:
      return applyChoice(a, applyChoice(b, 1, 0), 0);
    case Op.or:
      return applyChoice(a, 1, applyChoice(b, 1, 0));
    default:
      return a === 0 || b === 0 ? 0 : a * b;
  }
}

/** The value of `Op.choose`. A condition outside its domain decides nothing. */
export function applyChoice(condition: number, a: number, b: number): number {
  return condition === 0 ? b : Number.isNaN(condition) ? condition : a;
}
