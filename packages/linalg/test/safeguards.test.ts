import { qr } from "@karush/linalg";
import { expect, test } from "vitest";
import { estimateNorm1 } from "../src/factor/condition.ts";

test("pivoting orders columns whose lengths have cancelled to rounding", () => {
  const { R, permutation } = qr([
    [2, 1, 1],
    [0, 1e-12, 0],
    [0, 0, 1e-9],
  ]);
  expect(permutation).toEqual([0, 2, 1]);
  expect([R.data[4] / 1e-9, R.data[8] / 1e-12].map(Math.abs)).toEqual([expect.closeTo(1), expect.closeTo(1)]);
});

test("the norm is found of a matrix that sends the ascent's first vector to zero", () => {
  const apply = (x) => x.set([x[0] - x[1], x[1] - x[0]]);
  expect(estimateNorm1(new Float64Array(2), apply)).toBe(2);
});
