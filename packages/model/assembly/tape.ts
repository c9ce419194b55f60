// The WebAssembly twin of `runTape`. src/evaluate/tape.ts describes the code that it runs.
// exp, log, pow, sin and cos come from AssemblyScript's library, and are up to three times as fast as JavaScript's.

// The numbers of src/graph/operators.ts and src/evaluate/tape.ts.
const END = 0;
const NEGATE = 2;
const ABS = 3;
const SQRT = 4;
const EXP = 5;
const LOG = 6;
const SIN = 8;
const COS = 9;
const ADD = 24;
const SUBTRACT = 25;
const MULTIPLY = 26;
const DIVIDE = 27;
const POWER = 28;
const LESS = 33;
const LESS_EQUAL = 34;
const EQUAL = 35;
const NOT_EQUAL = 36;
const GREATER_EQUAL = 37;
const GREATER = 38;
const GUARDED_MULTIPLY = 41;
const CHOOSE = 42;
const DOT = 43;

/** The rare operators are left to JavaScript. */
declare function applyOperator(op: i32, a: f64, b: f64): f64;

/** The library's tables lie below this address, and the slots begin at it. */
export const SLOTS: usize = 16384;

/** The number in the slot that the code names at `at`. */
function operand(at: usize): f64 {
  return load<f64>(load<u32>(at) << 3, SLOTS);
}

function truth(holds: bool, a: f64, b: f64): f64 {
  return Number.isNaN(a) || Number.isNaN(b) ? f64.NaN : f64(holds);
}

function applySlow(op: i32, a: f64, b: f64): f64 {
  switch (op) {
    case ABS:
      return abs(a);
    case EXP:
      return Math.exp(a);
    case LOG:
      return Math.log(a);
    case SIN:
      return Math.sin(a);
    case COS:
      return Math.cos(a);
    case POWER:
      return a ** b;
    case LESS:
      return truth(a < b, a, b);
    case LESS_EQUAL:
      return truth(a <= b, a, b);
    case EQUAL:
      return truth(a === b, a, b);
    case NOT_EQUAL:
      return truth(a !== b, a, b);
    case GREATER_EQUAL:
      return truth(a >= b, a, b);
    case GREATER:
      return truth(a > b, a, b);
    default:
      return applyOperator(op, a, b);
  }
}

export function run(at: usize, firstSlot: usize): void {
  let to = SLOTS + (firstSlot << 3);
  for (let op = load<i32>(at); op !== END; op = load<i32>(at)) {
    const end = at + (load<u32>(at, 4) << 2);
    at += 8;
    switch (op) {
      case ADD:
        for (; at < end; at += 8, to += 8) store<f64>(to, operand(at) + operand(at + 4));
        break;
      case SUBTRACT:
        for (; at < end; at += 8, to += 8) store<f64>(to, operand(at) - operand(at + 4));
        break;
      case MULTIPLY:
        for (; at < end; at += 8, to += 8) store<f64>(to, operand(at) * operand(at + 4));
        break;
      case DIVIDE:
        for (; at < end; at += 8, to += 8) store<f64>(to, operand(at) / operand(at + 4));
        break;
      case NEGATE:
        for (; at < end; at += 8, to += 8) store<f64>(to, -operand(at));
        break;
      case SQRT:
        for (; at < end; at += 8, to += 8) store<f64>(to, sqrt(operand(at)));
        break;
      case GUARDED_MULTIPLY:
        for (; at < end; at += 8, to += 8) {
          const a = operand(at);
          const b = operand(at + 4);
          store<f64>(to, a === 0 || b === 0 ? 0 : a * b);
        }
        break;
      case CHOOSE:
        for (; at < end; at += 12, to += 8) {
          const condition = operand(at);
          store<f64>(to, Number.isNaN(condition) ? condition : operand(condition === 0 ? at + 8 : at + 4));
        }
        break;
      case DOT:
        for (; at < end; to += 8) {
          const stop = at + (load<u32>(at) << 2);
          let sum = operand(at + 4) * operand(at + 8);
          for (at += 12; at < stop; at += 8) sum += operand(at) * operand(at + 4);
          store<f64>(to, sum);
        }
        break;
      default:
        for (; at < end; at += 8, to += 8) store<f64>(to, applySlow(op, operand(at), operand(at + 4)));
    }
  }
}
