import { applyChoice, applyOperator, Op } from "../graph/operators.ts";

/** Instructions that no graph has: the end of a tape, and a sum of products that is added from left to right. */
export const END = 0;
export const DOT: number = Op.choose + 1;

/** Where a tape begins in its program's code, and the slot that its first instruction writes. */
export interface Tape {
  start: number;
  firstSlot: number;
}

/**
 * Straight-line code over one array of numbers, the slots. Each instruction writes the next slot. Instructions with
 * the same operator stand together in runs, so that an operator is decoded once for a whole run.
 *
 * A run is its operator, its length in words, and the slots that its instructions read: two each, of which an
 * operator of one operand ignores the second; three for `choose`; and for `DOT`, its own length in words and then pairs.
 */
export interface Program {
  code: Int32Array;
  /** They run in this order, each on what the earlier ones wrote. */
  tapes: Tape[];
  /** The slots hold x, then these, then what the tapes write. The first stand in for the parameters. */
  constants: Float64Array;
  variableCount: number;
  slotCount: number;
}

/** Runs a tape on the slots v, where WebAssembly is forbidden. */
export function runTape(code: Int32Array, tape: Tape, v: Float64Array): void {
  let to = tape.firstSlot;
  for (let at = tape.start; code[at] !== END; ) {
    const op = code[at];
    const end = at + code[at + 1];
    at += 2;
    if (op === Op.multiply) for (; at < end; at += 2) v[to++] = v[code[at]] * v[code[at + 1]];
    else if (op === Op.add) for (; at < end; at += 2) v[to++] = v[code[at]] + v[code[at + 1]];
    else if (op === DOT) {
      while (at < end) {
        const stop = at + code[at];
        let sum = v[code[at + 1]] * v[code[at + 2]];
        for (at += 3; at < stop; at += 2) sum += v[code[at]] * v[code[at + 1]];
        v[to++] = sum;
      }
    } else if (op === Op.choose) {
      for (; at < end; at += 3) v[to++] = applyChoice(v[code[at]], v[code[at + 1]], v[code[at + 2]]);
    } else for (; at < end; at += 2) v[to++] = applyOperator(op, v[code[at]], v[code[at + 1]]);
  }
}
