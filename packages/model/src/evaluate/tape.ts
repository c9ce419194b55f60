import { applyChoice, applyOperator, Op } from "../graph/operators.ts";

/** An instruction that no graph has: a sum of products, added from left to right. */
export const DOT: number = Op.choose + 1;

/**
 * Straight-line code over one array of slots. Instructions with the same operator stand together in runs, so the
 * operator is decoded once for a whole run, and one loop that is always hot serves every model.
 */
export interface Tape {
  /** Instruction i writes slot `firstSlot + i`. */
  firstSlot: number;
  /** For each run, its operator and the instruction at which it ends. */
  runs: Int32Array;
  /** The slots of each instruction's operands. For `DOT` and `choose`, where their operands begin and end in `lists`. */
  left: Int32Array;
  right: Int32Array;
  lists: Int32Array;
}

/** Carries out a tape on the slots v. */
export function runTape(tape: Tape, v: Float64Array): void {
  const { firstSlot: at, runs, left, right, lists } = tape;
  let i = 0;
  for (let run = 0; run < runs.length; run += 2) {
    const op = runs[run];
    const end = runs[run + 1];
    switch (op) {
      case Op.multiply:
        for (; i < end; i++) v[at + i] = v[left[i]] * v[right[i]];
        break;
      case Op.add:
        for (; i < end; i++) v[at + i] = v[left[i]] + v[right[i]];
        break;
      case DOT:
        for (; i < end; i++) {
          let sum = 0;
          for (let k = left[i], stop = right[i]; k < stop; k += 2) sum += v[lists[k]] * v[lists[k + 1]];
          v[at + i] = sum;
        }
        break;
      case Op.subtract:
        for (; i < end; i++) v[at + i] = v[left[i]] - v[right[i]];
        break;
      case Op.divide:
        for (; i < end; i++) v[at + i] = v[left[i]] / v[right[i]];
        break;
      case Op.negate:
        for (; i < end; i++) v[at + i] = -v[left[i]];
        break;
      case Op.sqrt:
        for (; i < end; i++) v[at + i] = Math.sqrt(v[left[i]]);
        break;
      case Op.exp:
        for (; i < end; i++) v[at + i] = Math.exp(v[left[i]]);
        break;
      case Op.choose:
        for (; i < end; i++) v[at + i] = applyChoice(v[lists[left[i]]], v[lists[left[i] + 1]], v[lists[left[i] + 2]]);
        break;
      default:
        for (; i < end; i++) v[at + i] = applyOperator(op, v[left[i]], v[right[i]]);
    }
  }
}
