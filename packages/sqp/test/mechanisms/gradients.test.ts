import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { expectSolved, watch } from "../support/probes.ts";
import { distanceTo } from "../support/problems.ts";
import { constant, separable, smooth } from "./shapes.ts";

/** Rounding errors differ from start to start, and so does the harm that they do. */
const meanGradients = (results) =>
  results.reduce((sum, { evaluations }) => sum + evaluations.gradients, 0) / results.length;

test("a row that repeats another is seen to depend on it, despite the errors of differences", () => {
  const objective = ([a, b, c]) => a * a + 2 * b * b + 3 * c * c;
  const equalities = [([a, b, c]) => a + b + c - 1, ([a, b, c]) => 0.1 * a + 0.1 * b + 0.1 * c - 0.1];
  const results = [20, 21, 22, 23].map((a) => minimize({ x0: [a, 10.3, 30.7], objective, equalities }));
  for (const result of results) expectSolved(result, [6 / 11, 3 / 11, 2 / 11]);
  expect(meanGradients(results)).toBeLessThan(11);
});

test("differences rise in order once the steps are short, before their error spoils B", () => {
  const objective = ([a, b]) => 1e8 * (a + b - 1) ** 2 + Math.cosh(a - b);
  const results = [2, 2.5, 3, 3.5].map((a) => minimize({ x0: [a, 4], objective }));
  for (const result of results) expectSolved(result, [0.5, 0.5]);
  expect(meanGradients(results)).toBeLessThan(19);
});

test("differences rise in order to confirm a point that long steps have reached", () => {
  const result = minimize({ x0: [3], objective: distanceTo([1]).value });
  expectSolved(result, [1]);
  expect(result.status).toBe("optimal");
});

test("differences rise in order before a violation counts as least", () => {
  // The constants swallow a forward difference, which then shows no slope.
  const equalities = [([a]) => a / 1000 + 1e6 - (1e6 + 1)];
  expectSolved(minimize({ x0: [3], objective: constant, equalities }, { maxViolation: 1e-3 }), [1000], 1e-2);
});

test("the steps of differences are measured when the answer lies beside a singularity", () => {
  const result = minimize({ x0: [3], objective: ([a]) => 1e6 * a - Math.log(a) });
  expectSolved(result, [1e-6], 1e-10);
});

test.each([
  ["below", 1],
  ["above", -1],
])("a difference that leaves the domain is taken again from %s", (_, sign) => {
  // No bound tells of the edge at a = 0, and the start lies on it.
  const objective = ([a, b]) => (sign * a > 0 ? NaN : (a + sign) ** 2 + (b - 1) ** 2);
  const { result, notices } = watch({ x0: [0, 3], objective }, { differences: "central" });
  expectSolved(result, [-sign, 1]);
  expect(notices("corrected-start")).toEqual([]);
});

test("steps that end on an infinite slope are taken partly back, even when the answer lies there", () => {
  const objective = smooth(
    ([a, b]) => Math.sqrt(a) + (b - 1) ** 2,
    ([a, b]) => [0.5 / Math.sqrt(a), 2 * (b - 1)],
  );
  expectSolved(minimize({ x0: [2, 3], objective, lower: [0, -Infinity] }), [0, 1], 1e-3);
});

test("a start on an infinite slope is nudged", () => {
  const objective = smooth(
    ([a]) => 5 * a - Math.sqrt(a),
    ([a]) => [5 - 0.5 / Math.sqrt(a)],
  );
  expectSolved(minimize({ x0: [0], objective, lower: [0] }), [0.01]);
});

test("a start that was moved to a bound outside the domain is nudged", () => {
  const objective = separable(
    (v) => v * Math.log(v),
    (v) => Math.log(v) + 1,
  );
  expectSolved(minimize({ x0: [-3, 4], objective, lower: [0, 0] }), [1 / Math.E, 1 / Math.E]);
});
