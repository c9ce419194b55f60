import { fitCurve, leastSquares } from "@karush/fit";
import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { decay, expectNear, normals, planted, range, squares, sum } from "./support.ts";

const circle = (x) => squares(x) - 1;
const towards = (target) => (x) => x.map((value, j) => value - target[j]);

test.each([
  ["from inside", [0.1, 0.3], { equalities: [circle] }],
  ["from the far side, which is a maximum", [-0.6, -0.8], { equalities: [circle] }],
  ["as an inequality", [0, 0], { inequalities: [(x) => -circle(x)] }],
  ["with its gradient", [5, 0], { constraints: [{ value: squares, gradient: (x) => x.map((v) => 2 * v), upper: 1 }] }],
  ["twice over", [1, 1], { equalities: [circle, (x) => 2 * circle(x)] }],
  ["in tiny units", [3, 1], { equalities: [(x) => 1e-12 * circle(x)] }],
])("the nearest point of a circle is found %s", (_, x0, constraints) => {
  const result = leastSquares({ x0, residuals: towards([30, 40]), ...constraints }, { maxIterations: 30 });
  expect(result.success).toBe(true);
  expectNear([...result.x, result.f], [0.6, 0.8, 49 ** 2], 1e-7);
});

test("a maximum along an active inequality is left", () => {
  const result = leastSquares({ x0: [-2, 0], residuals: towards([0.3, 0]), inequalities: [circle] });
  expectNear([result.f], [0.49], 1e-10);
});

test("a multiplier is the derivative of the best f by its bound", () => {
  const problem = { x0: [0, 0, 0, 0], residuals: towards([3, 4, 2, -2]), upper: [9, 9, 1, 9] };
  const rows = { constraints: [{ value: ([a, b]) => a * a + b * b, upper: 1 }], A: [[0, 0, 0, 2]], lowerA: [1] };
  const { multipliers } = leastSquares({ ...problem, ...rows });
  // f = (5 − √u)² + (u′ − 2)² + (l / 2 + 2)²
  expectNear([...multipliers.constraints, ...multipliers.A, ...multipliers.bounds], [-4, 2.5, 0, 0, -2, 0], 1e-7);
});

test("random fits with every kind of constraint agree with minimize, and stay within their bounds", () => {
  const normal = normals(11);
  for (let k = 0; k < 10; k++) {
    const B = range(12, () => range(5, normal));
    const y = range(12, () => 3 * normal());
    const residuals = (x) => {
      if (x.some((value) => value < 0 || value > 2)) throw new Error(`${x} is outside the bounds`);
      return B.map((row, i) => sum(row.map((entry, j) => entry * x[j])) - y[i]);
    };
    const shared = {
      ...{ x0: range(5, normal), lower: range(5, () => 0), upper: range(5, () => 2) },
      ...{ A: [range(5, () => 1)], lowerA: [1.5], upperA: [1.5], inequalities: [(x) => 0.8 - squares(x)] },
    };
    const result = leastSquares({ ...shared, residuals });
    const peer = minimize({ ...shared, objective: (x) => squares(residuals(x)) }, { feasibilityTolerance: 1e-10 });
    expect([result.success, peer.success]).toEqual([true, true]);
    expectNear([result.f], [peer.f], 1e-8);
  }
});

test("Hock and Schittkowski's problem 77 has its published minimum", () => {
  const result = leastSquares({
    x0: [2, 2, 2, 2, 2],
    residuals: ([a, b, c, d, e]) => [a - 1, a - b, c - 1, (d - 1) ** 2, (e - 1) ** 3],
    equalities: [
      ([a, , , d, e]) => a * a * d + Math.sin(d - e) - 2 * Math.SQRT2,
      ([, b, c, d]) => b + c ** 4 * d * d - 8 - Math.SQRT2,
    ],
  });
  expect(result.success).toBe(true);
  expectNear([result.f], [0.24150513], 1e-7);
});

test("constraints that conflict give infeasible, and are named", () => {
  const curve = planted(decay, [3, 2, 1], [1, 1, 1]);
  const result = fitCurve({ ...curve, inequalities: [(x) => -circle(x), { name: "far", value: ([a]) => a - 2 }] });
  expect(result).toMatchObject({ status: "infeasible", success: false, standardErrors: [NaN, NaN, NaN] });
  expect(result.violation).toBeGreaterThan(0.1);
  expect(result.termination.advice).toMatch(/Most violated/);
});

test("one bound serves all parameters, and null is none", () => {
  const problem = { x0: [1, 1], residuals: towards([-1, 2]) };
  expectNear(leastSquares({ ...problem, lower: 0 }).x, [0, 2], 1e-9);
  expectNear(leastSquares({ ...problem, lower: null, upper: [null, 1.5] }).x, [-1, 1.5], 1e-9);
});

test.each([false, true])("a constraint may return an array of rows, with gradients: %s", (isGiven) => {
  const gradient = ([a]) => [
    [2 * a, 0],
    [0, 1],
  ];
  const constraints = [{ value: ([a, b]) => [a * a, b], gradient: isGiven ? gradient : undefined, upper: [1, 9] }];
  const result = leastSquares({
    x0: [5, 5],
    residuals: towards([3, 4]),
    constraints,
    inequalities: [([a, b]) => [a + 1, 2 - b]],
  });
  const { multipliers } = result;
  expectNear([...result.x, ...multipliers.constraints, ...multipliers.inequalities], [1, 2, -2, 0, 0, 4], 1e-7);
});
