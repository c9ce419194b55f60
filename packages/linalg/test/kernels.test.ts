import { expect, test } from "vitest";
import { JavaScriptKernels } from "../src/kernels/javascript.ts";
import type { Kernels } from "../src/kernels/kernels.ts";
import { instantiateSimd } from "../src/kernels/simd.ts";
import { SIZES, seeded } from "./support.ts";

const BYTES = 2 ** 19;
const simd = instantiateSimd(BYTES);
const plain = new ArrayBuffer(BYTES);
const twins = [
  { buffer: simd.memory.buffer, kernels: simd.kernels },
  { buffer: plain, kernels: new JavaScriptKernels(plain) },
];

/** Operands among random numbers, so that a write out of bounds shows as a difference. */
function layOut(buffer: ArrayBuffer, rows: number, columns: number, shift: number) {
  const random = seeded(rows + 1000 * columns);
  const size = Math.max(rows, columns) + 2;
  const stride = size + (size & 1);
  let top = shift;
  const take = (count: number) => {
    top += count;
    return 8 * (top - count);
  };
  const [a, b, x, y, intervals, list] = [size, size, 2, 2, 3, 1].map((count) => take(count * stride));
  const numbers = new Float64Array(buffer, 0, top);
  for (let k = shift; k < top; k++) numbers[k] = random();
  for (let i = 0; i < size; i++) {
    numbers[a / 8 + i * stride + i] = size;
    numbers.set([-0.5 - Math.abs(random()), 0.5 + Math.abs(random()), Math.abs(random())], intervals / 8 + 3 * i);
    if (i % 7 === 5) numbers[x / 8 + i] = 0;
  }
  const indices = new Int32Array(buffer, list, 2 * stride);
  for (let k = 0; k < indices.length; k++) indices[k] = Math.max(0, rows - 1 - k);
  return { a, b, x, y, intervals, list, pitch: 8 * stride, rows, columns, numbers, indices };
}

const CALLS: Record<keyof Kernels, (k: Kernels, o: ReturnType<typeof layOut>) => unknown> = {
  dot: (k, o) => k.dot(o.x, o.y, o.columns),
  axpy: (k, o) => k.axpy(0.3, o.x, o.y, o.columns),
  scale: (k, o) => k.scale(0.3, o.x, o.y, o.columns),
  addColumn: (k, o) => k.addColumn(0.3, o.a + 8, o.pitch, o.rows, o.y),
  multiply: (k, o) => k.multiply(o.a, o.pitch, o.rows, o.columns, o.x, o.y),
  multiplyTransposed: (k, o) => k.multiplyTransposed(o.a, o.pitch, o.rows, o.columns, o.x, o.y),
  multiplyRows: (k, o) => k.multiplyRows(o.a, o.pitch, o.list, o.rows, o.columns, o.x, o.y),
  rowLengths: (k, o) => k.rowLengths(o.a, o.pitch, o.rows, o.columns, o.x, o.y),
  addTransposed: (k, o) => k.addTransposed(0.3, o.a, o.pitch, o.rows, o.columns, o.x, o.y),
  rankOne: (k, o) => k.rankOne(o.a, o.pitch, o.rows, o.columns, o.x, o.y),
  reflectRows: (k, o) => k.reflectRows(o.a, o.pitch, o.rows, o.columns, o.x, 0.3),
  householder: (k, o) => o.columns > 0 && k.householder(o.a, o.pitch, o.rows, o.columns, o.x),
  rotateColumns: (k, o) => k.rotateColumns(o.a, o.pitch, o.rows, o.columns, o.x),
  deleteRow: (k, o) => o.rows > 0 && k.deleteRow(o.a, o.pitch, o.rows, o.columns % o.rows, o.x),
  cholesky: (k, o) => k.cholesky(o.a, o.pitch, o.rows, 0),
  invertTransposed: (k, o) => k.invertTransposed(o.a, o.pitch, o.rows, o.b, o.pitch),
  solveLower: (k, o) => k.solveLower(o.a, o.pitch, o.rows, o.x),
  solveLowerTransposed: (k, o) => k.solveLowerTransposed(o.a, o.pitch, o.rows, o.x),
  scatterAdd: (k, o) => k.scatterAdd(0.3, o.x, o.list, o.rows, o.y),
  firstToLeave: (k, o) =>
    k.firstToLeave(o.list, o.rows, o.x, o.intervals, o.y, [-9, 0.5, Infinity][o.columns % 3], 0.1),
  keepOutside: (k, o) => {
    const kept = k.keepOutside(o.list, o.rows, o.x, o.intervals);
    // What follows the kept entries has no meaning.
    o.indices.fill(0, kept);
    return kept;
  },
};

function run(name: string, { buffer, kernels }: (typeof twins)[0], rows: number, columns: number, shift: number) {
  const operands = layOut(buffer, rows, columns, shift);
  const value = Number(CALLS[name](kernels, operands) ?? 0);
  return [value, ...operands.indices].concat(Array.from(operands.numbers.subarray(shift, operands.list / 8)));
}

const SHAPES = [0, ...SIZES].flatMap((rows) => [0, 1, 2, 3, 6, 7, 12, 17, 22, 35].map((columns) => [rows, columns]));

test("every kernel of the binary is compared", () => {
  expect(Object.keys(simd.kernels).sort()).toEqual(Object.keys(CALLS).sort());
});

test.each(Object.keys(CALLS))("%s agrees with its twin, and does not depend on addresses", (name) => {
  for (const [rows, columns] of [...SHAPES, [9, 131]]) {
    const [fast, reference] = twins.map((twin) => run(name, twin, rows, columns, 0));
    const differs = (entry: number, k: number) => !(Math.abs(entry - reference[k]) <= 1e-12 * (1 + Math.abs(entry)));
    expect(fast.findIndex(differs), `${rows} × ${columns}`).toBe(-1);
    expect(run(name, twins[0], rows, columns, 3).findIndex((entry, k) => entry !== fast[k])).toBe(-1);
  }
});
