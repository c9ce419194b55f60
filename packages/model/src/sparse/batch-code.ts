import { applyChoice, applyOperator, Op } from "../graph/operators.ts";

/**
 * Code for a batch of elements. An instruction is four words, an operator and its operands as in a graph, and writes the
 * register of its own number. A register has a lane for each of several elements, so that one decoding serves them all.
 * Beside the graph's operators, and `Op.constant`, there are these.
 */
export const INSTRUCTION_WORDS = 4;
/** (column, offset): reads the slot that lies `offset` after the one in this column of the element's record. */
export const GATHER: number = Op.variable;
/** (register, offset): writes the slot that lies `offset` after the element's own. */
export const STORE: number = Op.choose + 1;
/** (register, pair, weight): adds weight·register to the pair's entry of the Hessian, unless the weight is zero. */
export const ACCUMULATE: number = Op.choose + 2;

/** Code applied to a batch. Places count words or slots from the start of the machine's memory. */
export interface BatchRun {
  code: number;
  codeEnd: number;
  registers: number;
  lanes: number;
  records: number;
  recordLength: number;
  count: number;
  /** For the Hessian: the entries of each element's pairs, and the slot of entry 0. */
  targets: number;
  pairCount: number;
  firstEntry: number;
}

/** Runs a batch, where WebAssembly is forbidden. `words` and `v` are the same memory. */
export function runBatch(words: Int32Array, v: Float64Array, run: BatchRun): void {
  const { registers, lanes, recordLength, pairCount, firstEntry } = run;
  for (let first = 0; first < run.count; first += lanes) {
    const count = Math.min(lanes, run.count - first);
    const records = run.records + first * recordLength;
    const targets = run.targets + first * pairCount;
    for (let at = run.code, to = registers; at < run.codeEnd; at += INSTRUCTION_WORDS, to += lanes) {
      const op = words[at];
      const p = words[at + 1];
      const q = words[at + 2];
      const a = registers + p * lanes;
      const b = registers + q * lanes;
      const c = registers + words[at + 3] * lanes;
      if (op === Op.constant) v.fill(v[(at >> 1) + 1], to, to + count);
      else if (op === GATHER) for (let i = 0; i < count; i++) v[to + i] = v[words[records + i * recordLength + p] + q];
      else if (op === Op.multiply) for (let i = 0; i < count; i++) v[to + i] = v[a + i] * v[b + i];
      else if (op === Op.add) for (let i = 0; i < count; i++) v[to + i] = v[a + i] + v[b + i];
      else if (op === STORE) for (let i = 0; i < count; i++) v[words[records + i * recordLength] + q] = v[a + i];
      else if (op === ACCUMULATE) {
        for (let i = 0; i < count; i++) {
          if (v[c + i] !== 0) v[firstEntry + words[targets + i * pairCount + q]] += v[c + i] * v[a + i];
        }
      } else if (op === Op.choose)
        for (let i = 0; i < count; i++) v[to + i] = applyChoice(v[a + i], v[b + i], v[c + i]);
      else for (let i = 0; i < count; i++) v[to + i] = applyOperator(op, v[a + i], v[b + i]);
    }
  }
}

/** Runs the code of `Products`, where WebAssembly is forbidden. */
export function runProducts(words: Int32Array, v: Float64Array, start: number, end: number): void {
  for (let at = start; at < end; at += 3) {
    const target = words[at];
    const a = v[words[at + 1]];
    const product = a === 0 ? 0 : a * v[words[at + 2]];
    if (target < 0) v[~target] = product;
    else v[target] += product;
  }
}
