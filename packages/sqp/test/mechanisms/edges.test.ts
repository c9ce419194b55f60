import { minimize, minimizeAsync } from "@karush/sqp";
import { expect, test } from "vitest";
import { expectSolved } from "../support/probes.ts";
import { distanceTo } from "../support/problems.ts";
import { plane, smooth } from "./shapes.ts";

test("a start beside the answer succeeds, though its slopes are lost in cancellation", () => {
  expectSolved(minimize({ x0: [1e-9], objective: ([a]) => Math.exp(a) - a - 1 }), [0]);
});

test("rows that conflict are infeasible, though the objective is undefined on the bounds where they miss least", () => {
  const result = minimize({
    x0: [0.3, 0.3, 0.3],
    objective: (x) => x.reduce((sum, p) => sum + p * Math.log(p), 0),
    lower: [0, 0, 0],
    equalities: [([a, b, c]) => a + b + c - 1, ([, b, c]) => b + 2 * c - 2.5],
  });
  expect(result.status).toBe("infeasible");
});

test.each([1e-4, 1e-3, 1e-2])("a gap of %d between rows is not taken for an unbounded strip", (gap) => {
  const inequalities = [([a, b]) => 2 * a + 3 * b - 5 - gap, ([a, b]) => 5 - 2 * a - 3 * b];
  expect(minimize({ x0: [1, -2], objective: ([a]) => a, inequalities }).status).toBe("infeasible");
});

test("a ray on which rounding halts the steps before x is huge is unbounded", () => {
  const statuses = [1, 2, 3, 4].map(
    (k) =>
      minimize({
        x0: [k, 0, 1],
        objective: ([a, b, c]) => -a - c + (c - b) ** 2,
        equalities: [([a, b]) => 2 * b - 3 * a + 1],
      }).status,
  );
  expect(statuses).toEqual(Array(4).fill("unbounded"));
});

test("a minimum that is merely far away is not unbounded", () => {
  const result = minimize({
    x0: [1],
    objective: smooth(
      ([a]) => (a * a) / 2e15 - a,
      ([a]) => [a / 1e15 - 1],
    ),
  });
  expect(result.status).toBe("optimal");
  expect(result.x[0] / 1e15).toBeCloseTo(1, 4);
});

test("a linear program with huge costs is solved from a start where f is 0", () => {
  const problem = { x0: [0, 0], objective: plane([-1e12, -2e12]), lower: [0, 0], inequalities: [plane([-1, -1], -1)] };
  expectSolved(minimize(problem), [0, 1]);
});

test("a row whose slope is infinite where the search first meets it does not end the solve", () => {
  const roots = smooth(
    ([a, b]) => 3 - Math.sqrt(a) - Math.sqrt(b),
    (x) => x.map((v) => -0.5 / Math.sqrt(v)),
  );
  expectSolved(
    minimize({ x0: [0, 0], objective: distanceTo([5, 5]), lower: [0, 0], inequalities: [roots] }),
    [2.25, 2.25],
  );
});

test("values rounded to a few digits do not pass for a stationary start", () => {
  const result = minimize({
    x0: [3, 1],
    objective: ([a, b]) => Number((1 + (a - 1) ** 2 + (b - 2) ** 2).toPrecision(6)),
  });
  expect(result.f).toBeLessThan(1.001);
});

test("a black box is not asked twice for a point, even when the differences are taken again", () => {
  const points = [];
  const result = minimize({
    x0: [5e-6, 1],
    evaluate: ([a, b]) => {
      points.push(`${a} ${b}`);
      return { objective: (1e6 * a - 2) ** 2 + (b - 3) ** 2 };
    },
  });
  expect(result.success).toBe(true);
  expect(new Set(points).size).toBe(points.length);
  expect(result.evaluations.values).toBe(points.length);
});

test("an abort while a linear row's gradient is awaited returns a point within the bounds", async () => {
  const controller = new AbortController();
  const gradient = () => new Promise(() => controller.abort());
  const problem = {
    x0: [0],
    lower: [5],
    objective: ([a]) => a,
    inequalities: [{ value: ([a]) => a, gradient, linear: true }],
  };
  expect(await minimizeAsync(problem, { signal: controller.signal })).toMatchObject({
    status: "stopped",
    x: [5],
    f: NaN,
  });
});

test("an asynchronous onIteration can stop the solve", async () => {
  const problem = { x0: [-1, 1], objective: ([a, b]) => 100 * (b - a * a) ** 2 + (1 - a) ** 2 };
  const result = await minimizeAsync(problem, { onIteration: async ({ iteration }) => iteration < 2 });
  expect(result).toMatchObject({ status: "stopped", iterations: 2 });
});
