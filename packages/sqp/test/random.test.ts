import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { dot, isWithinBounds, largestGap, withoutGradients } from "./support/probes.ts";
import { seeded } from "./support/problems.ts";

/** A bounded problem with every kind of row, all met at a hidden point. */
function randomProblem(seed, convex) {
  const random = seeded(seed);
  const between = (low, high) => low + (high - low) * random();
  const list = (length, make) => Array.from({ length: Math.floor(length) }, make);
  const n = Math.floor(between(2, 13));
  const vector = (low, high) => list(n, () => between(low, high));
  const hidden = vector(-1, 1);
  /** aᵀu + Σ qⱼuⱼ² + w·sin(bᵀu), with u = x − hidden. */
  const wavy = (low, high, wave, pull = 1) => {
    const [a, q, b, w] = [vector(-pull, pull), vector(low, high), vector(-1, 1), convex ? 0 : wave];
    const offset = (x) => x.map((v, j) => v - hidden[j]);
    return {
      value: (x) => offset(x).reduce((sum, u, j) => sum + a[j] * u + q[j] * u * u, w * Math.sin(dot(b, offset(x)))),
      gradient: (x) => offset(x).map((u, j, all) => a[j] + 2 * q[j] * u + w * b[j] * Math.cos(dot(b, all))),
    };
  };
  const A = list(between(0, n), () => vector(-1, 1));
  const curved = convex ? 0 : 0.1;
  return {
    x0: vector(-4, 4),
    lower: hidden.map((v) => v - between(0.1, 3)),
    upper: hidden.map((v) => v + between(0.1, 3)),
    objective: wavy(convex ? 0.1 : -1, 2, 1, 5),
    equalities: list(between(0, n / 2), () => wavy(-curved, curved, 0.1)),
    inequalities: list(between(0, 3), () => wavy(-0.5, 0, 0.1)),
    constraints: list(between(0, 2 * n), () => ({ ...wavy(0, 0.5, 0.2), lower: -50, upper: between(0.1, 2) })),
    A,
    lowerA: A.map((row) => dot(row, hidden) - random()),
    upperA: A.map((row) => dot(row, hidden) + random()),
  };
}

/** Every row and bound at x, in one form. */
function conditionsAt(problem, { x, multipliers }) {
  const rows = (group, sides) =>
    problem[group].map((fn, i) => ({
      ...fn,
      ...sides,
      at: fn.value(x),
      normal: fn.gradient(x),
      multiplier: multipliers[group][i],
    }));
  const linear = (normals, lower, upper, group) =>
    normals.map((normal, i) => ({
      at: dot(normal, x),
      normal,
      lower: lower[i],
      upper: upper[i],
      multiplier: multipliers[group][i],
    }));
  return [
    ...rows("equalities", { lower: 0, upper: 0 }),
    ...rows("inequalities", { lower: 0, upper: Infinity }),
    ...rows("constraints"),
    ...linear(problem.A, problem.lowerA, problem.upperA, "A"),
    ...linear(
      x.map((_, i) => x.map((_, j) => Number(i === j))),
      problem.lower,
      problem.upper,
      "bounds",
    ),
  ];
}

function expectKkt(problem, result, label) {
  expect(result.success, `${label}: ${result.status}, ${result.termination.message}`).toBe(true);
  expect(isWithinBounds(problem, result.x), label).toBe(true);
  const conditions = conditionsAt(problem, result);
  for (const { at, lower, upper, multiplier } of conditions) {
    expect(Math.max(lower - at, at - upper), `${label}: feasibility`).toBeLessThan(1e-6);
    if (multiplier !== 0)
      expect(Math.abs(at - (multiplier > 0 ? lower : upper)), `${label}: binding`).toBeLessThan(1e-4);
  }
  const gradient = problem.objective.gradient(result.x);
  const held = gradient.map((_, j) =>
    conditions.reduce((sum, { multiplier, normal }) => sum + multiplier * normal[j], 0),
  );
  const tolerance = (result.status === "optimal" ? 1e-5 : 1e-3) * Math.max(1, ...gradient.map(Math.abs));
  expect(largestGap(gradient, held), `${label}: stationarity`).toBeLessThan(tolerance);
}

test.each([
  ["convex problems", true, (problem) => problem],
  ["convex problems without gradients", true, withoutGradients],
  ["nonconvex problems", false, (problem) => problem],
  ["nonconvex problems without gradients", false, withoutGradients],
])("the KKT conditions hold at the answers to random %s", (_, convex, adapt) => {
  for (let seed = 1; seed <= 100; seed++) {
    const problem = randomProblem(seed, convex);
    expectKkt(problem, minimize(adapt(problem)), `seed ${seed}`);
  }
});
