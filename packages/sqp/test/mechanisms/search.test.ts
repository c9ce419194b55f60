import { QpSequence } from "@karush/qp/internal";
import { minimize } from "@karush/sqp";
import { expect, onTestFinished, test, vi } from "vitest";
import { expectSolved } from "../support/probes.ts";
import { distanceTo, rosenbrock } from "../support/problems.ts";
import { hyperbola, mesa, plane, separable, sequence, smooth, times } from "./shapes.ts";

test("the limit on the violation keeps x off the plateau of a row, where the merit function falls for ever", () => {
  expectSolved(minimize({ x0: [0.3], objective: plane([-1]), inequalities: [mesa(0.5)] }), [Math.LN2 ** 0.25]);
});

test("a step is not extended through a row, into a corner where the row is flat", () => {
  const volume = smooth(
    ([a, b, c]) => a * b * c - 8,
    ([a, b, c]) => [b * c, a * c, a * b],
  );
  const result = minimize({ x0: [3, 3, 3], objective: plane([1, 1, 1]), inequalities: [volume], lower: [0, 0, 0] });
  expectSolved(result, [2, 2, 2]);
  expect(Math.max(...result.history.map(({ violation }) => violation))).toBeLessThan(4);
});

test("repeated corrections follow a curved row with a large multiplier", () => {
  const row = smooth(
    ([a, b]) => Math.exp(b) - 1 - a * a,
    ([a, b]) => [-2 * a, Math.exp(b)],
  );
  const objective = smooth(
    ([a, b]) => (a - 3) ** 2 + 1e4 * row.value([a, b]),
    ([a, b]) => [2 * (a - 3) - 2e4 * a, 1e4 * Math.exp(b)],
  );
  const result = minimize({ x0: [0.1, 0.01], objective, equalities: [row] });
  expectSolved(result, [3, Math.log(10)], 0.05);
  expect(result.evaluations.gradients).toBeLessThan(100);
});

test("an acceptable step that overshoots is cut back to the parabola's minimiser", () => {
  // The first step has length 4, and so ends half as far beyond the answer as the start is before it.
  const result = minimize({ x0: [0], objective: distanceTo([2.7]) });
  expectSolved(result, [2.7]);
  expect(result.history[0].f).toBeLessThan(1e-10);
});

test("an acceptable step that falls short is extended, which saves gradients", () => {
  const result = minimize({ x0: [30], objective: separable(Math.cosh, Math.sinh), scale: [1] });
  expectSolved(result, [0]);
  expect(result.evaluations.gradients).toBeLessThan(36);
});

test("the first step sizes B, when the answer is far nearer than x is large", () => {
  const objective = separable(
    (v, j) => (1 + j / 30) * (v - 1e5) ** 2,
    (v, j) => 2 * (1 + j / 30) * (v - 1e5),
  );
  const result = minimize({ x0: sequence(30, (j) => 1e5 + 1 + (j % 3)), objective });
  expectSolved(result, new Array(30).fill(1e5));
  expect(result.evaluations.values).toBeLessThan(55);
});

test("B shrinks as a whole when the curvature falls on the way", () => {
  const result = minimize({ x0: sequence(30, (j) => 1 + j / 3), objective: separable(Math.cosh, Math.sinh) });
  expectSolved(result, new Array(30).fill(0));
  expect(result.evaluations.gradients).toBeLessThan(120);
});

test("the price of a slack rises until the step goes towards the rows", () => {
  // Three rows in two variables have no common linearisation. They meet at (1, 2), and f pulls away from there.
  const circle = times(1, distanceTo([0, 0]), -5);
  const equalities = [circle, times(1, hyperbola, -1), plane([2, -1])];
  const problem = { x0: [3, 4], objective: plane([-1, -1]), equalities };
  const result = minimize(problem, { tuning: { slackPenalty: 1e-3 } });
  expectSolved(result, [1, 2]);
  expect(result.evaluations.gradients).toBeLessThan(15);
});

test("the price rises until a step does nearly all that it can for the rows", () => {
  // The rows' gap is within the tolerance, but makes every QP singular. f resists the long way to them.
  const equalities = [plane([1, 1], 30), plane([1, 1], 30 + 1e-8)];
  const result = minimize(
    { x0: [1, 0.5], objective: distanceTo([0, 0]), equalities },
    { tuning: { maxDirection: 100 } },
  );
  expectSolved(result, [15, 15]);
  expect(result.history[0].violation).toBeLessThan(3);
});

test("linear rows that hold are factored once, not in every step", () => {
  const hold = vi.spyOn(QpSequence.prototype, "hold");
  onTestFinished(() => hold.mockRestore());
  const objective = smooth(rosenbrock.objective.value, (x) => [...rosenbrock.objective.gradient(x), 0, 0]);
  const rows = {
    A: [
      [0, 0, 1, 1],
      [0, 0, 1, -1],
    ],
    lowerA: [0, 0],
    upperA: [0, 0],
  };
  const result = minimize({ x0: [-1.2, 1, 0, 0], objective, ...rows });
  expectSolved(result, [1, 1, 0, 0]);
  expect(result.iterations).toBeGreaterThan(10);
  expect(hold.mock.calls.length).toBeLessThan(result.iterations);
});
