// The WebAssembly twins of `runBatch` and `runProducts`. src/sparse/batch-code.ts describes the code that they run.
import { Op } from "../src/graph/operators";
import { applySlow } from "./operators";
import { operand, SLOTS } from "./slots";

const GATHER = Op.variable;
const STORE = Op.choose + 1;
const ACCUMULATE = Op.choose + 2;

export function runBatch(
  code: usize,
  codeEnd: usize,
  registers: usize,
  lanes: usize,
  records: usize,
  recordLength: usize,
  count: usize,
  targets: usize,
  pairCount: usize,
  firstEntry: usize,
): void {
  const registerBytes = lanes << 3;
  const firstRegister = SLOTS + (registers << 3);
  const end = SLOTS + (codeEnd << 2);
  for (let first: usize = 0; first < count; first += lanes) {
    const bytes = min(lanes, count - first) << 3;
    const record = SLOTS + ((records + first * recordLength) << 2);
    const target = SLOTS + ((targets + first * pairCount) << 2);
    for (let at = SLOTS + (code << 2), to = firstRegister; at < end; at += 16, to += registerBytes) {
      const op = load<i32>(at);
      const p = load<usize>(at, 4);
      const q = load<usize>(at, 8);
      const a = firstRegister + p * registerBytes;
      const b = firstRegister + q * registerBytes;
      const c = firstRegister + load<usize>(at, 12) * registerBytes;
      if (op === Op.constant) splat(to, load<f64>(at, 8), bytes);
      else if (op === GATHER) gather(to, record + (p << 2), recordLength << 2, SLOTS + (q << 3), bytes);
      else if (op === STORE) scatter(a, record, recordLength << 2, SLOTS + (q << 3), bytes);
      else if (op === ACCUMULATE) accumulate(a, c, target + (q << 2), pairCount << 2, SLOTS + (firstEntry << 3), bytes);
      else if (op === Op.choose) choose(to, a, b, c, bytes);
      else apply(op, to, a, b, bytes);
    }
  }
}

function splat(to: usize, value: f64, bytes: usize): void {
  const pair = f64x2.splat(value);
  for (let i: usize = 0; i < bytes; i += 16) v128.store(to + i, pair);
}

function gather(to: usize, index: usize, stride: usize, base: usize, bytes: usize): void {
  for (const end = to + bytes; to < end; to += 8, index += stride)
    store<f64>(to, load<f64>(base + (load<u32>(index) << 3)));
}

function scatter(from: usize, index: usize, stride: usize, base: usize, bytes: usize): void {
  for (const end = from + bytes; from < end; from += 8, index += stride) {
    store<f64>(base + (load<u32>(index) << 3), load<f64>(from));
  }
}

function accumulate(from: usize, weights: usize, index: usize, stride: usize, base: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 8, index += stride) {
    const weight = load<f64>(weights + i);
    const entry = base + (load<u32>(index) << 3);
    if (weight !== 0) store<f64>(entry, load<f64>(entry) + weight * load<f64>(from + i));
  }
}

function choose(to: usize, conditions: usize, a: usize, b: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 8) {
    const condition = load<f64>(conditions + i);
    store<f64>(to + i, Number.isNaN(condition) ? condition : load<f64>((condition === 0 ? b : a) + i));
  }
}

/** A register has an even number of lanes, so the last pair of an odd count stays within it. */
function apply(op: i32, to: usize, a: usize, b: usize, bytes: usize): void {
  let i: usize = 0;
  switch (op) {
    case Op.add:
      for (; i < bytes; i += 16) v128.store(to + i, f64x2.add(v128.load(a + i), v128.load(b + i)));
      break;
    case Op.subtract:
      for (; i < bytes; i += 16) v128.store(to + i, f64x2.sub(v128.load(a + i), v128.load(b + i)));
      break;
    case Op.multiply:
      for (; i < bytes; i += 16) v128.store(to + i, f64x2.mul(v128.load(a + i), v128.load(b + i)));
      break;
    case Op.divide:
      for (; i < bytes; i += 16) v128.store(to + i, f64x2.div(v128.load(a + i), v128.load(b + i)));
      break;
    case Op.negate:
      for (; i < bytes; i += 16) v128.store(to + i, f64x2.neg(v128.load(a + i)));
      break;
    case Op.sqrt:
      for (; i < bytes; i += 16) v128.store(to + i, f64x2.sqrt(v128.load(a + i)));
      break;
    case Op.guardedMultiply:
      for (const zero = f64x2.splat(0); i < bytes; i += 16) {
        const x = v128.load(a + i);
        const y = v128.load(b + i);
        v128.store(to + i, v128.and(f64x2.mul(x, y), v128.and(f64x2.ne(x, zero), f64x2.ne(y, zero))));
      }
      break;
    default:
      for (; i < bytes; i += 8) store<f64>(to + i, applySlow(op, load<f64>(a + i), load<f64>(b + i)));
  }
}

export function runProducts(start: usize, end: usize): void {
  for (let at = SLOTS + (start << 2); at < SLOTS + (end << 2); at += 12) {
    const target = load<i32>(at);
    const a = operand(at + 4);
    const product = a === 0 ? 0 : a * operand(at + 8);
    if (target < 0) store<f64>(~target << 3, product, SLOTS);
    else store<f64>(target << 3, load<f64>(target << 3, SLOTS) + product, SLOTS);
  }
}
