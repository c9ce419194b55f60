import { expect, test } from "vitest";
import { solveElasticQp, solveQp } from "../src/index.ts";

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 10));

test("a row is given up where its multiplier would pass its penalty", () => {
  const problem = { H: [[1]], c: [0], A: [[1]], lowerA: [3] };
  expect(solveElasticQp(problem, { penalty: 2 })).toMatchObject({ x: near([2]), slacks: near([1]), penalty: 2 });
  expect(solveElasticQp(problem, { penalty: 5 })).toMatchObject({ x: near([3]), slacks: [0], penalty: 5 });
});

test("the dearer of two conflicting rows wins, and bounds always hold", () => {
  const problem = { c: [0], A: [[1], [1]], lowerA: [4, null], upperA: [null, 1] };
  expect(solveElasticQp(problem, { penalty: [1, 2] }).slacks).toEqual(near([3, 0]));
  expect(solveElasticQp({ ...problem, upper: [2] }, { penalty: [2, 1] })).toMatchObject({
    x: [2],
    slacks: near([2, 1]),
  });
});

test.each([1e-12, 1, 1e12])("by default the penalty suits an objective of size %d", (size) => {
  const problem = { H: [[size]], c: [0], A: [[1]], lowerA: [3] };
  expect(solveElasticQp(problem)).toEqual({ ...solveQp(problem), slacks: [0], penalty: expect.any(Number) });
  expect(solveElasticQp({ ...problem, upper: [2] })).toMatchObject({ status: "optimal", x: [2], slacks: [1] });
});

test("a penalty too small for a linear objective is unbounded", () => {
  expect(solveElasticQp({ c: [2], A: [[1]], lowerA: [0] }, { penalty: 1 })).toMatchObject({ ray: [-1] });
});

test("a zero row and no rows at all", () => {
  expect(solveElasticQp({ H: [[1]], c: [-1], A: [[0]], upperA: [-2] })).toMatchObject({ x: [1], slacks: [2] });
  expect(solveElasticQp({ H: [[1]], c: [-1] })).toMatchObject({ x: [1], slacks: [], penalty: 0 });
});

test.each([
  [0, "penalty is 0"],
  [[1, 1], "penalty has length 2"],
  [[Number.NaN], "penalty[0] is NaN"],
])("the penalty %j is refused", (penalty, message) => {
  expect(() => solveElasticQp({ c: [1], A: [[1]] }, { penalty })).toThrow(message);
});
