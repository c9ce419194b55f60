/** The operators of an expression graph. Truth is 1 or 0, any nonzero operand is true, and NaN stays NaN. */
export const Op = {
  constant: 0,
  variable: 1,
  // One operand.
  negate: 2,
  abs: 3,
  sqrt: 4,
  exp: 5,
  log: 6,
  log10: 7,
  sin: 8,
  cos: 9,
  tan: 10,
  asin: 11,
  acos: 12,
  atan: 13,
  sinh: 14,
  cosh: 15,
  tanh: 16,
  asinh: 17,
  acosh: 18,
  atanh: 19,
  floor: 20,
  ceil: 21,
  trunc: 22,
  not: 23,
  // Two operands.
  add: 24,
  subtract: 25,
  multiply: 26,
  divide: 27,
  power: 28,
  atan2: 29,
  /** AMPL's `mod`: it has the sign of the first operand. */
  remainder: 30,
  min: 31,
  max: 32,
  less: 33,
  lessEqual: 34,
  equal: 35,
  notEqual: 36,
  greaterEqual: 37,
  greater: 38,
  and: 39,
  or: 40,
  /** A product in which zero wins over NaN and ±Infinity: the chain rule beneath a branch that was not taken. */
  guardedMultiply: 41,
  /** if a then b else c. */
  choose: 42,
} as const;

/** One of the values of `Op`. */
export type Operator = (typeof Op)[keyof typeof Op];

/** How many operands an operator takes. */
export function arity(op: number): number {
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
