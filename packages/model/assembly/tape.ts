// The WebAssembly twin of `runTape`. src/evaluate/tape.ts describes the code that it runs.
import { Op } from "../src/graph/operators";
import { applySlow } from "./operators";
import { operand, SLOTS } from "./slots";

const END = 0;
const DOT = Op.choose + 1;

export function runTape(start: usize, firstSlot: usize): void {
  let at = SLOTS + (start << 2);
  let to = SLOTS + (firstSlot << 3);
  for (let op = load<i32>(at); op !== END; op = load<i32>(at)) {
    const end = at + (load<u32>(at, 4) << 2);
    at += 8;
    switch (op) {
      case Op.add:
        for (; at < end; at += 8, to += 8) store<f64>(to, operand(at) + operand(at + 4));
        break;
      case Op.subtract:
        for (; at < end; at += 8, to += 8) store<f64>(to, operand(at) - operand(at + 4));
        break;
      case Op.multiply:
        for (; at < end; at += 8, to += 8) store<f64>(to, operand(at) * operand(at + 4));
        break;
      case Op.divide:
        for (; at < end; at += 8, to += 8) store<f64>(to, operand(at) / operand(at + 4));
        break;
      case Op.negate:
        for (; at < end; at += 8, to += 8) store<f64>(to, -operand(at));
        break;
      case Op.sqrt:
        for (; at < end; at += 8, to += 8) store<f64>(to, sqrt(operand(at)));
        break;
      case Op.guardedMultiply:
        for (; at < end; at += 8, to += 8) {
          const a = operand(at);
          const b = operand(at + 4);
          store<f64>(to, a === 0 || b === 0 ? 0 : a * b);
        }
        break;
      case Op.choose:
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
