import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { expectSolved } from "../support/probes.ts";
import { distanceTo } from "../support/problems.ts";
import { parabola, plane, smooth, stepsOf, times } from "./shapes.ts";

test("a tiny row is met in its own units", () => {
  const problem = { x0: [3, 4], objective: distanceTo([3, 4]), inequalities: [times(1e-9, plane([-1, -1], -1))] };
  expectSolved(minimize(problem), [0, 1]);
});

test("tiny rows that contradict each other are infeasible", () => {
  const inequalities = [times(1e-9, plane([1], 1)), times(1e-9, plane([-1]))];
  expect(minimize({ x0: [3], objective: distanceTo([0]), inequalities }).status).toBe("infeasible");
});

test("a tiny row with room to spare does not make a point optimal", () => {
  // The steps are cut so short that the solve ends far from a = 1, with the row's value within 1e-9 of its bound.
  const problem = { x0: [2], objective: plane([1]), inequalities: [times(1e-9, plane([1], 1))] };
  const result = minimize(problem, { ...stepsOf(1e-3), maxIterations: 20 });
  expect(result.x[0]).toBeGreaterThan(1.5);
  expect(result.status).toBe("limit");
});

test("a bound that is near only in the caller's units does not make a point optimal", () => {
  const problem = { x0: [5e-6], objective: times(1e12, distanceTo([2e-6])), lower: [0] };
  expect(minimize(problem, { maxIterations: 0 }).status).toBe("limit");
});

test("errors in the rows' gradients, times huge multipliers, keep a point from passing", () => {
  // The rows cross at an angle of 1e-5, so their multipliers are 1e5.
  const problem = { x0: [0, 0], objective: plane([1, 0]), equalities: [plane([0, 1]), plane([1e-5, 1])] };
  const passes = (gradientPrecision) =>
    minimize({ ...problem, scale: [1, 1] }, { gradientPrecision, maxIterations: 0 }).success;
  expect([passes(1e-14), passes(1e-7)]).toEqual([true, false]);
});

test("a small slope is not enough while much of f is still to gain", () => {
  // Least at a = ln 1e9. The slope is below the tolerance from a = 14 on.
  const objective = smooth(
    ([a]) => Math.exp(-a) + 1e-9 * a,
    ([a]) => [1e-9 - Math.exp(-a)],
  );
  expectSolved(minimize({ x0: [0], objective }), [Math.log(1e9)], 1.5);
});

test("an objective that falls ever more slowly is unbounded once x has diverged", () => {
  const objective = smooth(
    ([a]) => -Math.log(a),
    ([a]) => [-1 / a],
  );
  const result = minimize({ x0: [2], objective, lower: [1] });
  expect(result.status).toBe("unbounded");
  expect(result.f).toBeLessThan(-40);
  expect(result.evaluations.gradients).toBeLessThan(200);
});

/** −eᵃ */
const plunge = smooth(
  ([a]) => -Math.exp(a),
  ([a]) => [-Math.exp(a)],
);

test("an objective that would overflow at a moderate x is unbounded", () => {
  expect(minimize({ x0: [0.5], objective: plunge }).status).toBe("unbounded");
});

test.each([
  ["a curve", { equalities: [parabola] }],
  ["a line", { equalities: [([a, b]) => 0.3 * a - 0.7 * b - 0.1] }],
  ["a row of A", { A: [[0.3, -0.7]], lowerA: [0.1], upperA: [0.1] }],
])("a problem is unbounded along %s that rounding keeps x from meeting, and the answer shows the fall", (_, rows) => {
  const result = minimize({ x0: [2, 1], objective: plane([-1, 0]), ...rows });
  expect(result.status).toBe("unbounded");
  expect(result.f).toBeLessThan(-1e6);
});

test("a huge fall towards a bound does not make a problem unbounded", () => {
  expectSolved(minimize({ x0: [1], objective: plunge, upper: [300] }), [300]);
});

test("rows that contradict each other are infeasible, though f falls without limit between them", () => {
  const equalities = [plane([1, -1]), plane([1, -1], 1e-5)];
  expect(minimize({ x0: [2, 1], objective: plane([-1, -1]), equalities }).status).toBe("infeasible");
});

test("a start at 1e30 does not make every later f pass for zero", () => {
  const objective = smooth(
    ([a, b]) => Math.exp(a) - 2 * a + 100 * (b - a * a) ** 2 - 3000,
    ([a, b]) => [Math.exp(a) - 2 - 400 * a * (b - a * a), 200 * (b - a * a)],
  );
  expectSolved(minimize({ x0: [70, 1], objective }), [Math.LN2, Math.LN2 ** 2]);
});
