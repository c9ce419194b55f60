import { expect, test } from "vitest";
import { dot, expectSolved, largestGap, some, watch } from "./support/probes.ts";
import { disc, distanceTo, hs71Exact, rosenbrock } from "./support/problems.ts";

/** Concave about the start, and least at (1, 1). */
const doubleWell = {
  x0: [0.05, 0.1],
  objective: {
    value: (x) => x.reduce((sum, v) => sum + (v * v - 1) ** 2, 0),
    gradient: (x) => x.map((v) => 4 * v * (v * v - 1)),
  },
};

/** Steps so short that the first stay in the concave part. */
const SHORT = { tuning: { maxDirection: 0.05, maxStep: 1 } };

const isPositiveDefinite = ([[a, b], [, c]]) => a > 0 && a * c > b * b;

test("a BFGS update meets the secant equation", () => {
  const { steps } = watch(rosenbrock);
  const plain = steps.slice(0, -1).filter(({ update }) => update === "bfgs");
  for (const { iteration, details, x } of some(plain)) {
    const before = steps[iteration - 2]?.x ?? rosenbrock.x0;
    const { hessian, gradient } = steps[iteration].details.matrices;
    const p = x.map((v, j) => v - before[j]);
    const y = gradient.map((v, j) => v - details.matrices.gradient[j]);
    expect(
      largestGap(
        hessian.map((row) => dot(row, p)),
        y,
      ),
    ).toBeLessThan(1e-6 * Math.hypot(...y));
  }
});

test.each([
  ["damped-bfgs", doubleWell],
  ["pantoja-mayne", { ...doubleWell, equalities: [([a, b]) => a + b - 2, ([a, b]) => a - b] }],
])("negative curvature takes a %s update, which keeps B positive definite", (kind, problem) => {
  const { result, steps } = watch(problem, SHORT);
  expectSolved(result, [1, 1]);
  const first = steps.findIndex(({ curvatureRatio }) => curvatureRatio < 0);
  expect(steps[first].update).toBe(kind);
  expect(isPositiveDefinite(steps[first + 1].details.matrices.hessian)).toBe(true);
});

test("each step lowers the merit function, whose weights exceed the multipliers", () => {
  const { steps } = watch(disc);
  for (const { f, penalty, details } of some(steps)) {
    expect(details.merit).toBeCloseTo(details.f + details.weights[0] * details.infeasibility, 10);
    expect(f + penalty).toBeLessThanOrEqual(details.merit * (1 + 1e-12));
    for (const { multiplier } of details.active) expect(details.weights[0]).toBeGreaterThan(Math.abs(multiplier));
  }
});

test("weights fall again with the multipliers, and the falls are counted", () => {
  const objective = { value: ([a, b]) => a ** 6 + b * b, gradient: ([a, b]) => [6 * a ** 5, 2 * b] };
  const { result, steps } = watch({ x0: [6, 3], objective, equalities: [([a, b]) => a * b - 1] });
  expect(result.success).toBe(true);
  expect(steps.at(-1).weightDecreases).toBeGreaterThan(0);
  expect(steps.at(-1).largestWeight).toBeLessThan(Math.max(...steps.map((step) => step.largestWeight)) / 10);
});

test("several constraints are released in one step", () => {
  const corner = { x0: [0, 0, 0], lower: [0, 0, 0] };
  const warmStart = watch({ ...corner, objective: distanceTo([-1, -1, -1]) }).result.state;
  const [first] = watch({ ...corner, objective: distanceTo([1, 2, -1]) }, { warmStart }).steps;
  expect(first.details.released).toHaveLength(2);
  expect(first.negativeMultiplier).toBeGreaterThan(0);
});

test("linear rows get no second-order correction", () => {
  const { steps } = watch({ ...rosenbrock, x0: [0, 1], A: [[1, 1]], lowerA: [1], upperA: [1] });
  expect(some(steps.flatMap(({ details }) => details.trials)).filter(({ corrected }) => corrected)).toEqual([]);
});

test("the details hold matrices up to n = 50 and m = 100", () => {
  const shown = (n, m) => {
    const rows = new Array(m).fill(([a]) => a + 9);
    const problem = { x0: new Array(n).fill(0), objective: distanceTo(new Array(n).fill(1)), inequalities: rows };
    return watch(problem).steps[0].details.matrices !== undefined;
  };
  expect([shown(50, 100), shown(51, 1), shown(2, 101)]).toEqual([true, false, false]);
});

test("a tolerance beyond the functions' precision ends as acceptable, at the answer", () => {
  const { result } = watch({ ...hs71Exact, objective: hs71Exact.objective.value }, { tolerance: 1e-15 });
  expect(result.status).toBe("acceptable");
  expect(result.optimality).toBeLessThan(1e-6);
});
