import { describe, expect, test } from "vitest";
import { some, watch } from "./support/probes.ts";
import { atBound, distanceTo, hs71Exact, inconsistentStart, rosenbrock } from "./support/problems.ts";

const tuned = (problem, tuning, options = {}) => watch(problem, { maxIterations: 60, ...options, tuning });
const firstStep = (problem, tuning, options) => tuned(problem, tuning, options).steps[0];

describe("the weights", () => {
  test.each([1.5, 7])("weightFactor %d multiplies the multipliers", (weightFactor) => {
    const { weights, active } = firstStep(hs71Exact, { weightFactor, weightFloor: 1e-12 }).details;
    const { multiplier } = active.find(({ name }) => name.includes("equalities[0]") && !name.includes("inequalities"));
    expect(weights[0] / Math.abs(multiplier)).toBeCloseTo(weightFactor, 6);
  });

  test("weightFloor is added to each weight", () => {
    const [one, two, three] = [1, 2, 3].map((weightFloor) => firstStep(hs71Exact, { weightFloor }).details.weights[0]);
    expect(two).toBeGreaterThan(one);
    expect((three - two) / (two - one)).toBeCloseTo(1, 8);
  });

  test("maxObjectiveScale caps s as the gradient vanishes", () => {
    const largest = (maxObjectiveScale) =>
      Math.max(...tuned(rosenbrock, { maxObjectiveScale }).steps.map((step) => step.objectiveScale));
    expect(largest(3)).toBeLessThanOrEqual(3 * (1 + 1e-12));
    expect(largest(1e4)).toBeGreaterThan(3);
  });

  test("maxObjectiveScale keeps s from vanishing under a steep slope", () => {
    // The slope rises from 1 to 400 while |f| stays below 1.
    const steepening = { x0: [0], upper: [1], objective: ([a]) => (-a * (1 + a ** 800)) / 2 };
    const least = (maxObjectiveScale) =>
      Math.min(...tuned(steepening, { maxObjectiveScale }).steps.map((step) => step.objectiveScale));
    expect(least(3)).toBeGreaterThanOrEqual(1 / 3);
    expect(least(1e4)).toBeLessThan(1 / 3);
  });
});

describe("the direction", () => {
  test("releaseThreshold keeps a bound whose multiplier is only slightly wrong", () => {
    const problem = atBound(0.1);
    const warmStart = tuned(atBound(-1), {}).result.state;
    expect(firstStep(problem, { releaseThreshold: 0.01 }, { warmStart }).details.released).toHaveLength(1);
    expect(firstStep(problem, { releaseThreshold: 0.5 }, { warmStart }).x[0]).toBe(0);
  });

  test("rankTolerance decides when gradients are dependent", () => {
    const problem = {
      x0: [0, 0],
      objective: distanceTo([0, 0]),
      A: [
        [1, 1],
        [1, 1.001],
      ],
      lowerA: [1, 1],
      upperA: [1, 1],
    };
    expect(firstStep(problem, { rankTolerance: 1e-8 }).details.active).toHaveLength(2);
    expect(firstStep(problem, { rankTolerance: 1e-2 }).details.active.length).toBeLessThan(2);
  });

  test("hessianTolerance restarts a Hessian that is too ill-conditioned", () => {
    const restarts = (hessianTolerance) =>
      tuned(rosenbrock, { hessianTolerance }).steps.filter(({ update }) => update === "restart");
    expect(restarts(1e-10)).toEqual([]);
    expect(restarts(0.5).length).toBeGreaterThan(0);
  });

  test.each([30, 4000])("slackPenalty %d is the first price of a slack", (slackPenalty) => {
    expect(firstStep(inconsistentStart, { slackPenalty })).toMatchObject({ singular: true, slackPenalty });
  });

  test.each([3, 7])("slackPenaltyFactor %d raises a price that is too low", (slackPenaltyFactor) => {
    const { steps, notices } = tuned(inconsistentStart, { slackPenalty: 1e-6, slackPenaltyFactor });
    const raises = some(notices("raised-slack-penalty").filter(({ iteration }) => iteration === 1)).length;
    expect(steps[0].slackPenalty / (1e-6 * slackPenaltyFactor ** raises)).toBeCloseTo(1, 10);
  });

  test("maxSlackPenalty caps the price", () => {
    const prices = (maxSlackPenalty) =>
      tuned(inconsistentStart, { slackPenalty: 1e4, maxSlackPenalty }).steps.map((step) => step.slackPenalty);
    expect(Math.max(...prices(500))).toBe(500);
  });

  test("maxDirection shortens a direction to that many times ‖x‖ + 1", () => {
    const { steps } = tuned(rosenbrock, { maxDirection: 0.01 });
    for (const { directionScale, directionNorm, xNorm } of some(steps.filter((step) => step.directionScale < 1))) {
      expect(directionScale * directionNorm).toBeCloseTo(0.01 * (xNorm + 1), 12);
    }
  });
});

describe("the line search", () => {
  /** The first full step overshoots far up a steep wall. */
  const wall = {
    x0: [0],
    scale: [1],
    objective: { value: ([a]) => 1e8 * a ** 4 - a, gradient: ([a]) => [4e8 * a ** 3 - 1] },
  };
  /** Its curvature falls all the way to the answer, so full steps are too short. */
  const slide = {
    x0: [0],
    objective: { value: ([a]) => Math.exp(-a) + 1e-6 * a, gradient: ([a]) => [1e-6 - Math.exp(-a)] },
  };
  const sizes = (step) => step.details.trials.map(({ stepSize }) => stepSize);

  test.each([0.05, 0.4])("minBacktrack %d is the least share that a backtrack keeps", (minBacktrack) => {
    const [first, second] = sizes(firstStep(wall, { minBacktrack }));
    expect(second / first).toBeCloseTo(minBacktrack, 12);
  });

  test("minStep is the shortest step size tried", () => {
    const shortest = (minStep) => Math.min(...tuned(wall, { minStep }).steps.flatMap(sizes));
    expect(shortest(1e-10)).toBeLessThan(0.05);
    expect(shortest(0.05)).toBeGreaterThanOrEqual(0.05);
  });

  test("maxStep is the longest", () => {
    const longest = (maxStep) => Math.max(...tuned(slide, { maxStep, extrapolationCosine: -1 }).steps.flatMap(sizes));
    expect(longest(1)).toBe(1);
    expect(longest(1.3)).toBe(1.3);
  });

  test("steps beyond 1 need a cosine of extrapolationCosine with the last direction", () => {
    const cosines = (extrapolationCosine) =>
      some(tuned(rosenbrock, { extrapolationCosine }).steps.filter((step) => step.stepSize > 1)).map(
        (step) => step.cosine,
      );
    expect(Math.min(...cosines(-1))).toBeLessThan(0.99);
    expect(Math.min(...cosines(0.99))).toBeGreaterThanOrEqual(0.99);
  });

  test("sufficientDecrease is the share of the predicted decrease that each step achieves", () => {
    const leastShare = (sufficientDecrease) => {
      const { steps } = tuned(rosenbrock, { sufficientDecrease }, { maxIterations: 12 });
      return Math.min(
        ...steps.map(({ f, details, slope, stepSize }) => (f - details.f) / (slope * Math.min(stepSize, 1))),
      );
    };
    expect(leastShare(1e-3)).toBeLessThan(0.7);
    expect(leastShare(0.7)).toBeGreaterThanOrEqual(0.7);
  });

  test("violationDecrease sets how fast the violation must fall above half of maxViolation", () => {
    // Newton's step on a cubic removes only 70% of the miss.
    const cubic = { value: ([a]) => a ** 3, gradient: ([a]) => [3 * a * a, 0] };
    const problem = { x0: [1, 0], objective: distanceTo([0, 0]), equalities: [cubic] };
    const rate = (violationDecrease) => {
      const { infeasibility, stepSize } = firstStep(problem, { violationDecrease }, { maxViolation: 1.5 });
      return (1 - infeasibility) / Math.min(stepSize, 1);
    };
    expect(rate(0.9)).toBeLessThan(0.95);
    expect(rate(0.05)).toBeGreaterThanOrEqual(0.95);
  });

  test("below correctionThreshold a step is in phase 2, with a second-order correction", () => {
    const { steps } = tuned(hs71Exact, { correctionThreshold: 0.05 });
    const short = some(steps.filter(({ phase }) => phase === 2));
    for (const step of short) expect(step.directionNorm).toBeLessThanOrEqual(0.05);
    const corrected = (list) => list.filter((step) => step.details.trials.some((trial) => trial.corrected)).length;
    expect(corrected(short)).toBeGreaterThan(0);
    expect(corrected(tuned(hs71Exact, { correctionThreshold: 0 }).steps)).toBeLessThan(corrected(steps));
  });
});
