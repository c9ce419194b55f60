// exp, log, pow, sin and cos come from AssemblyScript's library, and are up to three times as fast as JavaScript's.
import { Op } from "../src/graph/operators";
import { applyOperator } from "./host";

function truth(holds: bool, a: f64, b: f64): f64 {
  return Number.isNaN(a) || Number.isNaN(b) ? f64.NaN : f64(holds);
}

/** The operators that have no loop of their own. The rare ones are left to JavaScript. */
export function applySlow(op: i32, a: f64, b: f64): f64 {
  switch (op) {
    case Op.abs:
      return abs(a);
    case Op.exp:
      return Math.exp(a);
    case Op.log:
      return Math.log(a);
    case Op.sin:
      return Math.sin(a);
    case Op.cos:
      return Math.cos(a);
    case Op.power:
      return a ** b;
    case Op.less:
      return truth(a < b, a, b);
    case Op.lessEqual:
      return truth(a <= b, a, b);
    case Op.equal:
      return truth(a === b, a, b);
    case Op.notEqual:
      return truth(a !== b, a, b);
    case Op.greaterEqual:
      return truth(a >= b, a, b);
    case Op.greater:
      return truth(a > b, a, b);
    default:
      return applyOperator(op, a, b);
  }
}
