import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { nlpCases } from "./support/cases.ts";
import { dot, largestGap, some, watch } from "./support/probes.ts";
import { disc, distanceTo, hs71Exact, inconsistentStart, rosenbrock } from "./support/problems.ts";

const failsAtStart = { name: "a start that fails", problem: { ...disc, objective: () => NaN } };

test.each([failsAtStart, ...nlpCases])("the result and events of $name are plain data", ({ problem }) => {
  const { result, events } = watch(problem);
  expect(structuredClone(result)).toStrictEqual(result);
  expect(structuredClone(events)).toStrictEqual(events);
  expect(JSON.parse(JSON.stringify(result.state))).toStrictEqual(result.state);
  for (const vector of [result.x, ...Object.values(result.multipliers)]) expect(Array.isArray(vector)).toBe(true);
  expect(result.success).toBe(["optimal", "acceptable"].includes(result.status));
  expect(result.history.map((step) => step.iteration)).toEqual(
    Array.from({ length: result.iterations }, (_, k) => k + 1),
  );
});

test("a result has the documented fields", () => {
  const fields = "evaluations f history iterations multipliers optimality state status success termination violation x";
  const result = minimize(disc);
  expect(Object.keys(result)).toEqual(expect.arrayContaining(fields.split(" ")));
  expect(result.termination).toEqual({
    code: 0,
    message: expect.stringMatching(/\w/),
    advice: expect.stringMatching(/\w/),
  });
  expect(result.multipliers).toMatchObject({ equalities: [], constraints: [], A: [], bounds: [0, 0] });
});

test("`violation` is the largest miss over max(1, |bound|)", () => {
  const constraints = [
    { value: ([a, b]) => a + b, lower: 200 },
    { value: ([a, b]) => a - b, upper: -0.25 },
  ];
  const result = minimize({ x0: [50, 50], objective: distanceTo([0, 0]), constraints }, { maxIterations: 0 });
  expect(result).toMatchObject({ x: [50, 50], violation: 0.5, success: false });
});

test.each([2, 3, 100])(
  "`optimality` is the Lagrangian's gradient with the multipliers given, after %i steps",
  (maxIterations) => {
    const { x, multipliers, optimality } = minimize(hs71Exact, { maxIterations });
    const gradient = hs71Exact.objective.gradient(x);
    const [h, g] = [hs71Exact.equalities[0].gradient(x), hs71Exact.inequalities[0].gradient(x)];
    const held = multipliers.bounds.map(
      (v, j) => v + multipliers.equalities[0] * h[j] + multipliers.inequalities[0] * g[j],
    );
    expect(optimality).toBeCloseTo(largestGap(gradient, held) / Math.max(1, ...gradient.map(Math.abs)), 10);
  },
);

test("events come as start, steps, finish, and agree with the result", () => {
  const { result, events } = watch(hs71Exact);
  const types = events.map(({ type }) => type).filter((type) => type !== "notice");
  expect(types).toEqual(["start", ...result.history.map(() => "step"), "finish"]);
  expect(events.filter(({ type }) => type === "step").map(({ step }) => step)).toEqual(result.history);
  const finish = events.at(-1);
  expect(finish.result).toEqual(result);
  expect(finish.gradientNorm).toBeCloseTo(Math.max(...hs71Exact.objective.gradient(result.x).map(Math.abs)), 10);
  expect(finish.rows).toMatchObject([
    { value: hs71Exact.equalities[0].value(result.x), multiplier: result.multipliers.equalities[0], binding: true },
    { value: hs71Exact.inequalities[0].value(result.x), multiplier: result.multipliers.inequalities[0], binding: true },
  ]);
});

test("details are gathered only when asked for", () => {
  const events = [];
  minimize(disc, { observer: (event) => events.push(event) });
  for (const event of some(events.filter(({ type }) => type === "step"))) expect(event.details).toBeUndefined();
});

test("the history describes the point that each step reached", () => {
  for (const { x, f, infeasibility, details, stepSize } of some(watch(hs71Exact).steps)) {
    expect(f).toBe(hs71Exact.objective.value(x));
    const misses = Math.abs(hs71Exact.equalities[0].value(x)) + Math.max(0, -hs71Exact.inequalities[0].value(x));
    expect(infeasibility).toBeCloseTo(misses, 12);
    expect(details.trials.map((trial) => trial.stepSize)).toContain(stepSize);
  }
});

test("without constraints the details satisfy B·d = −∇f", () => {
  for (const { details, slope } of some(watch(rosenbrock).steps)) {
    const { hessian, gradient } = details.matrices;
    const product = hessian.map((row) => -dot(row, details.direction));
    expect(largestGap(product, gradient)).toBeLessThan(1e-8 * Math.hypot(...gradient));
    expect(slope / dot(gradient, details.direction)).toBeCloseTo(1, 10);
  }
});

test("a singular step is in the history and in a notice", () => {
  const { steps, notices } = watch(inconsistentStart);
  expect(steps[0]).toMatchObject({ singular: true, qpOutcome: 1 });
  expect(steps[0].slackNorm).toBeGreaterThan(0);
  expect(notices("singular-step")[0].iteration).toBe(1);
  expect(steps.at(-1)).toMatchObject({ singular: false, qpOutcome: 0, phase: 2 });
});
