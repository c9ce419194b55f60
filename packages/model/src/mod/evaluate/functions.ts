import { Op, type Operator } from "../../graph/operators.ts";
import { Mistake, type Position } from "../mistake.ts";
import type { FunctionName } from "../syntax/signatures.ts";
import { type Arithmetic, isFormula, toMember, toNumber, type Value } from "./arithmetic.ts";
import type { Random } from "./random.ts";

interface Call {
  at: Position;
  arithmetic: Arithmetic;
  random: Random;
}

type BuiltIn = (operands: Value[], call: Call) => Value;

/** The most digits that `toFixed` and `toPrecision` take, and far more than a double has. */
const MOST_DIGITS = 100;

function unary(op: Operator): BuiltIn {
  return ([a], { arithmetic, at }) => arithmetic.unary(op, a, at);
}

function folding(op: Operator): BuiltIn {
  return (operands, { arithmetic, at }) => operands.reduce((a, b) => arithmetic.binary(op, a, b, at));
}

/** A function of numbers that cannot depend on variables. */
function onConstants(compute: (operands: number[], random: Random) => number): BuiltIn {
  return (operands, { at, random }) => {
    const result = compute(
      operands.map((operand) => toNumber(operand, at)),
      random,
    );
    if (Number.isNaN(result)) throw new Mistake(at, `this function has no value for (${operands.join(", ")})`);
    return result;
  };
}

/** `round` or `trunc`, to a number of decimal places that may be negative. */
function toPlaces(toInteger: (value: Value, call: Call) => Value): BuiltIn {
  return ([value, places = 0], call) => {
    const { arithmetic, at } = call;
    const digits = Math.trunc(toNumber(places, at));
    const [scale, unscale] = digits < 0 ? [Op.divide, Op.multiply] : [Op.multiply, Op.divide];
    const unit = 10 ** Math.min(Math.abs(digits), MOST_DIGITS);
    return arithmetic.binary(unscale, toInteger(arithmetic.binary(scale, value, unit, at), call), unit, at);
  };
}

/** Halves go away from zero. */
function roundToInteger(value: Value, { arithmetic, at }: Call): Value {
  if (!isFormula(value)) return Math.sign(toNumber(value, at)) * Math.round(Math.abs(toNumber(value, at)));
  const isNegative = arithmetic.binary(Op.less, value, 0, at);
  const half = arithmetic.binary(Op.subtract, 0.5, isNegative, at);
  return arithmetic.unary(Op.trunc, arithmetic.binary(Op.add, value, half, at), at);
}

function toPrecision([value, digits]: number[]): number {
  return digits >= 1 ? Number(value.toPrecision(Math.min(digits, MOST_DIGITS))) : value;
}

/** The functions of values, by name. */
export const FUNCTIONS: Readonly<Record<FunctionName, BuiltIn>> = {
  abs: unary(Op.abs),
  sqrt: unary(Op.sqrt),
  exp: unary(Op.exp),
  log: unary(Op.log),
  log10: unary(Op.log10),
  sin: unary(Op.sin),
  cos: unary(Op.cos),
  tan: unary(Op.tan),
  asin: unary(Op.asin),
  acos: unary(Op.acos),
  atan: unary(Op.atan),
  sinh: unary(Op.sinh),
  cosh: unary(Op.cosh),
  tanh: unary(Op.tanh),
  asinh: unary(Op.asinh),
  acosh: unary(Op.acosh),
  atanh: unary(Op.atanh),
  floor: unary(Op.floor),
  ceil: unary(Op.ceil),
  atan2: folding(Op.atan2),
  min: folding(Op.min),
  max: folding(Op.max),
  round: toPlaces(roundToInteger),
  trunc: toPlaces((value, { arithmetic, at }) => arithmetic.unary(Op.trunc, value, at)),
  precision: onConstants(toPrecision),
  length: ([text], { at }) => String(toMember(text, at)).length,
  Uniform01: onConstants((_, random) => random.uniform()),
  Uniform: onConstants(([from, to], random) => from + (to - from) * random.uniform()),
  Normal01: onConstants((_, random) => random.normal()),
  Normal: onConstants(([mean, variance], random) => mean + Math.sqrt(variance) * random.normal()),
  Exponential: onConstants((_, random) => -Math.log(random.uniform())),
  Irand224: onConstants((_, random) => Math.floor(2 ** 24 * random.uniform())),
};
