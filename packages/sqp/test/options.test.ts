import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { expectSolved, some, spy, watch } from "./support/probes.ts";
import { atBound, ball, disc, distanceTo, HS71, hs71Exact, rosenbrock } from "./support/problems.ts";

test("tolerance is the optimality that counts as stationary", () => {
  // A quartic's minimum is approached slowly, so each tolerance has its own end.
  const objective = {
    value: ([a, b]) => 1 + a ** 4 + (a - b) ** 4,
    gradient: ([a, b]) => [4 * a ** 3 + 4 * (a - b) ** 3, -4 * (a - b) ** 3],
  };
  const slopes = [1e-2, 1e-9].map((tolerance) => {
    const { status, x } = minimize({ x0: [1.3, -0.4], objective }, { tolerance });
    const slope = Math.max(...objective.gradient(x).map(Math.abs));
    expect(status).toBe("optimal");
    expect(slope).toBeLessThanOrEqual(tolerance);
    return slope;
  });
  expect(slopes[0]).toBeGreaterThan(1e-6);
});

test("feasibilityTolerance is the violation that counts as feasible", () => {
  const gap = {
    x0: [3, 3],
    objective: distanceTo([0, 1]),
    A: [
      [2, 1],
      [2, 1],
    ],
    lowerA: [1e-4, -Infinity],
    upperA: [Infinity, 0],
  };
  expect(minimize(gap).status).toBe("infeasible");
  expect(minimize(gap, { feasibilityTolerance: 1e-3 }).success).toBe(true);
  const strict = minimize(hs71Exact, { feasibilityTolerance: 1e-13, tolerance: 1e-2 });
  expect(strict.success).toBe(true);
  expect(Math.abs(hs71Exact.equalities[0].value(strict.x))).toBeLessThanOrEqual(1e-13);
});

test("multiplierTolerance keeps a bound whose multiplier is wrong by less", () => {
  const problem = atBound(1e-4);
  const warmStart = minimize(atBound(-1)).state;
  const firstStep = (multiplierTolerance) =>
    watch(problem, { warmStart, multiplierTolerance, tuning: { releaseThreshold: 0 } }).steps[0];
  expect(firstStep(0).x[0]).toBeGreaterThan(0);
  expect(firstStep(1e-3).x[0]).toBe(0);
  expect(minimize(problem, { warmStart, multiplierTolerance: 1e-3 }).multipliers.bounds).toEqual([0, 0]);
});

test.each([1, 0.1, 0.01])("maxViolation %d is reached in phase −1, and then kept", (maxViolation) => {
  const { result, steps } = watch({ ...hs71Exact, x0: [5, 5, 5, 5] }, { maxViolation });
  expectSolved(result, HS71.x);
  const first = steps.findIndex(({ phase }) => phase !== -1);
  for (const step of some(steps.slice(0, first))) expect(step.objectiveScale).toBe(0);
  for (const step of steps.slice(first - 1)) expect(step.infeasibility).toBeLessThanOrEqual(maxViolation);
  for (const step of steps.slice(first)) expect(step.objectiveScale).toBeGreaterThan(0);
});

test("above half of maxViolation the step is damped, and the violation falls", () => {
  const { steps } = watch(hs71Exact, { maxViolation: 13 });
  expect(steps[0].details.infeasibility).toBe(12);
  expect(steps[0].damping).toBeLessThan(1);
  expect(steps[0].infeasibility).toBeLessThan(12);
  expect(steps.at(-1).damping).toBe(1);
});

test("when phase −1 fails the problem is infeasible, and the final s is 0", () => {
  const { result, events } = watch({ ...disc, equalities: [([a, b]) => a * a + b * b + 5] }, { maxViolation: 1 });
  expect(result.status).toBe("infeasible");
  expect(events.at(-1).objectiveScale).toBe(0);
});

test("bindingThreshold decides which rows are in the first working set, and δ then shrinks", () => {
  const problem = { ...disc, x0: [0, 0], inequalities: [ball(1), ball(3)] };
  const takenAtStart = (options) =>
    spy(problem, { ...options, maxIterations: 0 }).result.evaluations.inequalities.map(({ gradients }) => gradients);
  expect(takenAtStart({ bindingThreshold: 0.5 })).toEqual([0, 0]);
  expect(takenAtStart({ bindingThreshold: 2 })).toEqual([1, 0]);
  expect(takenAtStart({ bindingThreshold: 10 })).toEqual([1, 1]);
  expect(takenAtStart({ bindingThreshold: 0, maxViolation: 2 })).toEqual([1, 0]);
  expect(minimize(hs71Exact, { bindingThreshold: 10 }).history.at(-1).bindingThreshold).toBeLessThan(0.1);
});

test("a row that the search runs into joins the working set", () => {
  const { result, steps } = watch({ ...disc, x0: [0, 0] }, { bindingThreshold: 1e-3 });
  expectSolved(result, [0.6, 0.8]);
  const { details } = steps.find(({ constraintsHit }) => constraintsHit > 0);
  expect(details).toMatchObject({ hit: [0], workingSet: [{ row: 0 }] });
});

/** The steps that pass before the solver first restarts, recovers or stops. */
function patience(problem, options) {
  const { result, events } = watch(problem, { maxIterations: 40, ...options });
  const alarm = events.findIndex(({ kind }) => kind === "restart" || kind === "recovery");
  return alarm < 0 ? result.iterations : events.slice(0, alarm).filter(({ type }) => type === "step").length;
}

test("resetAfter is how many short steps in a row pass before a restart", () => {
  const crawl = (resetAfter) =>
    patience(rosenbrock, { resetAfter, stallSteps: 100, tuning: { maxDirection: 1e-10, maxStep: 1 } });
  expect(crawl(3)).toBeLessThanOrEqual(5);
  expect(crawl(12) - crawl(3)).toBe(9);
});

test("stallSteps steps that each gain less than stallTolerance are a stall", () => {
  const crawl = (stallSteps, stallTolerance) =>
    patience(rosenbrock, { stallSteps, stallTolerance, tuning: { maxDirection: 1e-7 } });
  expect(crawl(3, 0.1)).toBeLessThanOrEqual(4);
  expect(crawl(12, 0.1) - crawl(3, 0.1)).toBe(9);
  expect(crawl(3, 1e-15)).toBeGreaterThan(20);
});

test("gradientPrecision lets gradients that differ by less count as dependent", () => {
  const tilted = (tilt) => ({ value: ([a, b]) => a + (1 + tilt) * b - 1, gradient: () => [1, 1 + tilt] });
  const problem = { x0: [0, 0], objective: distanceTo([0, 0]), equalities: [tilted(0), tilted(1e-5)] };
  const held = (gradientPrecision) => watch(problem, { gradientPrecision }).steps[0].details.active.length;
  expect(held(1e-14)).toBe(2);
  expect(held(1e-4)).toBeLessThan(2);
});
