import { compress, multiply, multiplySymmetric, multiplyTransposed, transpose } from "@karush/sparse";
import { expect, test } from "vitest";

// [1 0 2]
// [0 0 7]
const A = compress({ shape: [2, 3], rows: [1, 0, 1, 0], cols: [2, 2, 2, 0], values: [3, 2, 4, 1] });
const plain = ({ shape, starts, rows, values }) => [shape, [...starts], [...rows], [...values]];

test("compress sorts the columns and adds up entries in the same place", () => {
  expect(plain(A)).toEqual([
    [2, 3],
    [0, 1, 1, 3],
    [0, 0, 1],
    [1, 2, 7],
  ]);
  expect(plain(transpose(A))).toEqual([
    [3, 2],
    [0, 2, 3],
    [0, 2, 2],
    [1, 2, 7],
  ]);
});

test("the products overwrite their result", () => {
  expect([...multiply(A, [1, 10, 100], Float64Array.of(5, 5))]).toEqual([201, 700]);
  expect([...multiplyTransposed(A, [1, 10])]).toEqual([1, 0, 72]);
  const lower = compress({ shape: [2, 2], rows: [0, 1, 1], cols: [0, 0, 1], values: [4, 1, -3] });
  for (const triangle of [lower, transpose(lower)]) {
    expect([...multiplySymmetric(triangle, [1, 10], Float64Array.of(5, 5))]).toEqual([14, -29]);
  }
});

test.each([
  [{ shape: [2] }, "shape is [2]"],
  [{ rows: [0, 2] }, "rows[1] is 2, not an index from 0 to 1"],
  [{ cols: [0.5, 1] }, "cols[0] is 0.5"],
  [{ cols: [0] }, "cols has 1 entries, not 2"],
  [{ values: [1, Infinity] }, "values[1] is Infinity"],
])("bad triplets name their cause: %j", (change, message) => {
  expect(() => compress({ shape: [2, 2], rows: [0, 1], cols: [0, 1], values: [1, 1], ...change })).toThrow(message);
});

test("a product refuses a wrong length, and to overwrite its own input", () => {
  const x = Float64Array.of(1);
  expect(() => multiply(A, x)).toThrow("x has 1 entries, not 3");
  expect(() => multiply(compress({ shape: [1, 1], rows: [], cols: [], values: [] }), x, x)).toThrow("different");
});
