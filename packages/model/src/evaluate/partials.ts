import { applyChoice, applyOperator, Op, type Operator } from "../graph/operators.ts";

/** Arithmetic on numbers, or on the nodes of a graph. The rules of differentiation are written once for both. */
export interface Algebra {
  constant(value: number): number;
  unary(op: Operator, a: number): number;
  binary(op: Operator, a: number, b: number): number;
  choose(condition: number, a: number, b: number): number;
}

/** Plain arithmetic. */
export const NUMBERS: Algebra = {
  constant: (value) => value,
  unary: (op, a) => applyOperator(op, a, 0),
  binary: applyOperator,
  choose: applyChoice,
};

/** The derivative of y = op(a), or nothing where y is piecewise constant. */
export function unaryDerivative(g: Algebra, op: Operator, a: number, y: number): number | undefined {
  const one = g.constant(1);
  const over = (c: number, denominator: number): number => g.binary(Op.divide, g.constant(c), denominator);
  const square = (t: number): number => g.binary(Op.multiply, t, t);
  // As a product, 1 − a² keeps its digits near |a| = 1.
  const oneLessSquare = (): number => g.binary(Op.multiply, g.binary(Op.subtract, one, a), g.binary(Op.add, one, a));
  switch (op) {
    case Op.negate:
      return g.constant(-1);
    case Op.abs:
      return g.choose(g.binary(Op.less, a, g.constant(0)), g.constant(-1), one);
    case Op.sqrt:
      return over(0.5, y);
    case Op.exp:
      return y;
    case Op.log:
      return over(1, a);
    case Op.log10:
      return over(Math.LOG10E, a);
    case Op.sin:
      return g.unary(Op.cos, a);
    case Op.cos:
      return g.unary(Op.negate, g.unary(Op.sin, a));
    case Op.tan:
      return g.binary(Op.add, one, square(y));
    case Op.asin:
      return over(1, g.unary(Op.sqrt, oneLessSquare()));
    case Op.acos:
      return over(-1, g.unary(Op.sqrt, oneLessSquare()));
    case Op.atan:
      return over(1, g.binary(Op.add, one, square(a)));
    case Op.sinh:
      return g.unary(Op.cosh, a);
    case Op.cosh:
      return g.unary(Op.sinh, a);
    case Op.tanh:
      return over(1, square(g.unary(Op.cosh, a)));
    case Op.asinh:
      return over(1, g.unary(Op.sqrt, g.binary(Op.add, one, square(a))));
    case Op.acosh:
      return over(1, g.unary(Op.sqrt, g.unary(Op.abs, oneLessSquare())));
    case Op.atanh:
      return over(1, oneLessSquare());
    default:
      return undefined;
  }
}

/**
 * The derivative of y = op(a, b) with respect to a (`first`) or b, or nothing where y is piecewise constant.
 * For `choose`, a is the condition and the derivative is with respect to the first or the second branch.
 */
export function binaryDerivative(
  g: Algebra,
  op: Operator,
  first: boolean,
  a: number,
  b: number,
  y: number,
): number | undefined {
  switch (op) {
    case Op.add:
      return g.constant(1);
    case Op.subtract:
      return g.constant(first ? 1 : -1);
    case Op.multiply:
    case Op.guardedMultiply:
      return first ? b : a;
    case Op.divide:
      return first
        ? g.binary(Op.divide, g.constant(1), b)
        : g.binary(Op.multiply, y, g.binary(Op.divide, g.constant(-1), b));
    case Op.power:
      return first ? powerDerivative(g, a, b, y) : g.binary(Op.guardedMultiply, y, g.unary(Op.log, a));
    case Op.atan2: {
      const squares = g.binary(Op.add, g.binary(Op.multiply, a, a), g.binary(Op.multiply, b, b));
      return g.binary(Op.divide, first ? b : g.unary(Op.negate, a), squares);
    }
    case Op.remainder:
      return first ? g.constant(1) : g.unary(Op.negate, g.unary(Op.trunc, g.binary(Op.divide, a, b)));
    case Op.min:
      return g.binary(first ? Op.lessEqual : Op.greater, a, b);
    case Op.max:
      return g.binary(first ? Op.greaterEqual : Op.less, a, b);
    case Op.choose:
      return g.binary(first ? Op.notEqual : Op.equal, a, g.constant(0));
    default:
      return undefined;
  }
}

/** The same rules in a form that can be differentiated again: b·y / a has the wrong slope at a = 0. */
export const repeatableDerivative: typeof binaryDerivative = (g, op, first, a, b, y) =>
  op === Op.power && first
    ? g.binary(Op.guardedMultiply, b, g.binary(Op.power, a, g.binary(Op.subtract, b, g.constant(1))))
    : binaryDerivative(g, op, first, a, b, y);

/** b·aᵇ⁻¹ as b·y / a, which spares a second power. At a = 0 it is 0, 1 or ∞, as b is above, at or below 1. */
function powerDerivative(g: Algebra, a: number, b: number, y: number): number {
  const one = g.constant(1);
  const atZero = g.choose(g.binary(Op.less, b, one), g.constant(Number.POSITIVE_INFINITY), g.binary(Op.equal, b, one));
  return g.binary(Op.guardedMultiply, b, g.choose(a, g.binary(Op.divide, y, a), atZero));
}
