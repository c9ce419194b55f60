import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { expectSolved } from "../support/probes.ts";
import { distanceTo, rosenbrock } from "../support/problems.ts";
import { plane, smooth, stiffValley, unsigned } from "./shapes.ts";

test("measured curvature finds the answer when the sizes mislead every step", () => {
  const result = minimize({ x0: [3, 1], objective: distanceTo([1, 1 + 1e-6]), scale: [1, 1e8] });
  expectSolved(result, [1, 1]);
});

test("a point is acceptable when Newton's step can gain nothing that rounding would show", () => {
  // At the floating-point number nearest to √2 the slope is still over 100 times the tolerance.
  const result = minimize({ x0: [1, 3], objective: stiffValley });
  expectSolved(result, [Math.SQRT2, 1]);
  expect(result.status).toBe("acceptable");
});

test("a huge objective is acceptable where it is zero to working precision", () => {
  const objective = smooth(
    ([a, b]) => 1e20 * (a * a - 2) ** 2 + 1e20 * (b - a) ** 2,
    ([a, b]) => [4e20 * a * (a * a - 2) - 2e20 * (b - a), 2e20 * (b - a)],
  );
  expectSolved(minimize({ x0: [1, 3], objective }), [Math.SQRT2, Math.SQRT2]);
});

test("a point is acceptable when its slope is within the declared noise", () => {
  const noise = ([a, b]) => 1e-6 * Math.sin(1e12 * (a + 1.7 * b));
  const objective = ([a, b]) => (Math.cosh(a - 1) + 10 * Math.cosh(b - a)) * (1 + noise([a, b]));
  for (const start of [-1, 0, 2, 3]) {
    const result = minimize({ x0: [start, 2.5], objective }, { functionPrecision: 1e-6 });
    expectSolved(result, [1, 1], 0.02);
    expect(result.evaluations.gradients).toBeLessThan(120);
  }
});

test("noise that the search has seen lets the gradient lead where f has lost its digits", () => {
  const objective = { ...rosenbrock.objective, value: (x) => rosenbrock.objective.value(x) + 1e7 - 1e7 };
  for (const a of [2.9, 3, 3.1]) expectSolved(minimize({ x0: [a, 1], objective }, { tolerance: 1e-9 }), [1, 1], 1e-6);
});

test("least squares find multipliers that are above the highest price of a slack", () => {
  // A thin wedge with its tip at the origin. Both multipliers are 1000.
  const problem = { x0: [1, 0.5], objective: plane([1, 0]), inequalities: [plane([-1e-3, 1]), plane([2e-3, -1])] };
  const result = minimize(problem, { tuning: { maxSlackPenalty: 10 } });
  expectSolved(result, [0, 0], 1e-3);
  for (const multiplier of result.multipliers.inequalities) expect(multiplier).toBeCloseTo(1000, 3);
});

test("a lap of fair steps that add up to nothing ends the solve", () => {
  // The ring is so narrow that each step gains about 1e-5, of the 1.6 that lie ahead.
  const objective = smooth(
    ([a, b]) => 1e6 + a + 1e12 * (a * a + b * b - 1) ** 2,
    ([a, b]) => [1 + 4e12 * a * (a * a + b * b - 1), 4e12 * b * (a * a + b * b - 1)],
  );
  const result = minimize({ x0: [0.7, 0.9], objective });
  expect(result.status).not.toBe("limit");
  expect(result.iterations).toBeLessThan(2500);
});

test("a start on a saddle is left, though only a narrow range of directions leads down from it", () => {
  // Down is along b = 2a, where f = (a² − 1)².
  const objective = smooth(
    ([a, b]) => (a * a - 1) ** 2 + 1000 * (b - 2 * a) ** 2,
    ([a, b]) => [4 * a * (a * a - 1) - 4000 * (b - 2 * a), 2000 * (b - 2 * a)],
  );
  expectSolved(unsigned(minimize({ x0: [0, 0], objective })), [1, 2]);
});

test("a variable that symmetry has kept on a ridge is moved off it", () => {
  const objective = smooth(
    ([a, b]) => (a - 1) ** 2 + (b * b - 1) ** 2,
    ([a, b]) => [2 * (a - 1), 4 * b * (b * b - 1)],
  );
  const result = minimize({ x0: [3, 0], objective });
  expectSolved(unsigned(result), [1, 1]);
});

test.each([
  ["together", -1],
  ["apart", 1],
])("two variables on a saddle are moved %s, when neither gains alone", (_, sign) => {
  const objective = smooth(
    ([a, b, c]) => sign * a * b + a ** 4 + b ** 4 + (c - 1) ** 2,
    ([a, b, c]) => [sign * b + 4 * a ** 3, sign * a + 4 * b ** 3, 2 * (c - 1)],
  );
  expectSolved(unsigned(minimize({ x0: [0, 0, 3], objective })), [0.5, 0.5, 1]);
});

test("a variable that seems to have no effect is probed at ever larger distances", () => {
  const objective = smooth(
    ([a, b]) => (a - 1) ** 2 + (b / 1e8 - 1) ** 2,
    ([a, b]) => [2 * (a - 1), 2e-8 * (b / 1e8 - 1)],
  );
  expectSolved(minimize({ x0: [3, 1], objective }), [1, 1e8], 1e4);
});

test("a way down that a row forbids is not followed", () => {
  const objective = smooth(
    ([a, b]) => (a - 1) ** 2 - b * b,
    ([a, b]) => [2 * (a - 1), -2 * b],
  );
  const onRidge = smooth(
    ([, b]) => -b * b,
    ([, b]) => [0, -2 * b],
  );
  const result = minimize({ x0: [3, 0], objective, inequalities: [onRidge] });
  expectSolved(result, [1, 0]);
  expect(result.evaluations.gradients).toBeLessThan(6);
});
