import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { expectSolved, watch } from "../support/probes.ts";
import { ball, distanceTo } from "../support/problems.ts";
import { plane, smooth, times } from "./shapes.ts";

/** The Hessian's condition number is 1e6, and its factor's 1000. */
const narrowBowl = {
  x0: [1, 1],
  scale: [1, 1],
  objective: smooth(
    ([a, b]) => 1 + a * a + 1e6 * b * b,
    ([a, b]) => [2 * a, 2e6 * b],
  ),
};

test("the condition that is reported is that of the Hessian's factor", () => {
  // B is an approximation, so within a factor of ten.
  expect(Math.abs(Math.log10(watch(narrowBowl).events.at(-1).hessianCondition) - 3)).toBeLessThan(1);
});

test("hessianTolerance acts on that condition", () => {
  const restarts = (hessianTolerance) =>
    watch(narrowBowl, { tuning: { hessianTolerance }, maxIterations: 50 }).notices("restart").length;
  expect(restarts(1e-5)).toBe(0);
  expect(restarts(1e-2)).toBeGreaterThan(0);
});

test("a constraint that the last step released leaves no negative multiplier", () => {
  const problem = { x0: [0, 0], objective: plane([-1, -2]), lower: [0, 0], inequalities: [plane([-1, -1], -1)] };
  const { events, steps } = watch({ ...problem, inequalities: [...problem.inequalities, plane([3, -1], -0.5)] });
  expect(steps.length).toBeGreaterThan(0);
  expect(events.at(-1).negativeMultiplier).toBe(0);
});

test("an equality that repeats another is reported once", () => {
  const { result, notices } = watch({
    x0: [2, 1, 1],
    objective: distanceTo([2, 4, 4]),
    equalities: [ball(3), ball(3)],
  });
  expectSolved(result, [1, 2, 2]);
  expect(notices("singular-step").map(({ message }) => message)).toEqual([expect.stringMatching(/equalities\[1\]/)]);
});

test("a multiplier that is wrong within its tolerance does not hold x for ever", () => {
  const problem = { x0: [0, -3], objective: ([a, b]) => (a - 0.01 * b) ** 2 + (b - 1) ** 2, lower: [0, -Infinity] };
  expectSolved(minimize(problem, { multiplierTolerance: 0.1 }), [0.01, 1]);
});

test.each([0, 1])("a state from f does not make 1e-6 · f + %d succeed early", (shift) => {
  const { state } = minimize({ x0: [3, 3], objective: distanceTo([1, 2]) });
  const problem = { x0: [3, 3], objective: times(1e-6, distanceTo([1, 2]), shift) };
  expectSolved(minimize(problem, { warmStart: state }), [1, 2], 1e-3);
});

test("the advice names a pole, and no gradient that was not given", () => {
  const { success, termination } = minimize({ x0: [1], objective: ([a]) => Math.log(a), lower: [0] });
  expect(success).toBe(false);
  expect(termination.advice).toMatch(/pole|edge/);
  expect(termination.advice).not.toMatch(/gradient/i);
});

test("right gradients are not blamed for a kink", () => {
  const objective = smooth(
    ([a, b]) => 20 * Math.abs(b - a * a) + (1 - a) ** 2,
    ([a, b]) => [-40 * a * Math.sign(b - a * a) - 2 * (1 - a), 20 * Math.sign(b - a * a)],
  );
  const { success, termination } = minimize({ x0: [-1.2, 1], objective });
  expect(success).toBe(false);
  expect(termination.advice).toMatch(/^A function has a kink/);
});
