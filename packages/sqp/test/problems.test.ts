import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { dot, expectSolved, some, spy, watch } from "./support/probes.ts";
import { ball, disc, distanceTo, HS71, hs71, hs71Exact, rosenbrock } from "./support/problems.ts";

test.each([
  ["no gradients", hs71],
  ["all gradients", hs71Exact],
  ["the objective's gradient alone", { ...hs71, objective: hs71Exact.objective }],
  ["one row's gradient alone", { ...hs71, equalities: hs71Exact.equalities }],
])("solves with %s", (_, problem) => {
  const result = minimize(problem);
  expectSolved(result, HS71.x);
  expect(result.status).toBe("optimal");
  expect(result.f).toBeCloseTo(HS71.f, 5);
});

test("without constraints the method is BFGS", () => {
  const result = minimize(rosenbrock);
  expectSolved(result, [1, 1]);
  const updates = result.history.map((step) => step.update);
  expect(updates).toContain("bfgs");
  expect(updates).not.toContain("pantoja-mayne");
});

test("a gradient may fill `out`, which arrives zeroed", () => {
  const gradient = (x, out) => {
    for (const [j, slope] of hs71Exact.objective.gradient(x).entries()) out[j] += slope;
  };
  expect(minimize({ ...hs71Exact, objective: { value: hs71.objective, gradient } })).toEqual(minimize(hs71Exact));
});

test.each([
  ["its upper side", [3, 4], [1.2, 1.6]],
  ["its lower side", [0.3, 0.4], [0.6, 0.8]],
  ["neither side", [0.9, 1.2], [0.9, 1.2]],
])("a two-sided row binds at %s", (_, centre, answer) => {
  const ring = { ...distanceTo([0, 0]), lower: 1, upper: 4 };
  expectSolved(minimize({ x0: [1, 1], objective: distanceTo(centre), constraints: [ring] }), answer);
});

test("linear rows may be an array of rows or row-major data", () => {
  const base = { x0: [0, 0, 0], objective: distanceTo([3, 2, 1]), lowerA: [3, -Infinity], upperA: [3, 0] };
  const A = [
    [1, 1, 1],
    [1, -1, 0],
  ];
  const result = minimize({ ...base, A });
  expectSolved(result, [1.5, 1.5, 0]);
  expect(minimize({ ...base, A: { shape: [2, 3], data: Float64Array.from(A.flat()) } })).toEqual(result);
});

test("the gradient of a linear function is taken once", () => {
  const line = { value: ([a, b]) => 1 - a - b, gradient: () => [-1, -1] };
  const gradientCalls = (linear) => {
    const { result, pointsOf } = spy({ ...rosenbrock, x0: [0, 1], equalities: [{ ...line, linear }] });
    expectSolved(result, [0.618796, 0.381204]);
    return pointsOf("equalities[0]", "gradient").length;
  };
  expect(gradientCalls(true)).toBe(1);
  expect(gradientCalls(false)).toBeGreaterThan(2);
});

test("a linear function without a gradient is differenced once", () => {
  const { result } = spy({ ...rosenbrock, x0: [0, 1], equalities: [{ value: ([a, b]) => 1 - a - b, linear: true }] });
  expectSolved(result, [0.618796, 0.381204]);
  expect(result.evaluations.equalities[0].values).toBeLessThanOrEqual(result.evaluations.objective.values + 6 * 2);
});

test("maximize finds the maximum, and reports f as written", () => {
  const objective = { value: (x) => 10 + dot([3, 4], x), gradient: () => [3, 4] };
  const result = minimize({ x0: [0, 0], objective, inequalities: [ball(1)], maximize: true });
  expectSolved(result, [0.6, 0.8]);
  expect(result.f).toBeCloseTo(15, 5);
  expect(result.history.at(-1).f).toBeCloseTo(15, 4);
});

test("with `scale` the solver works on x / scale, and the functions see x", () => {
  // Powers of two, so that scaling makes no rounding error.
  const scale = [2 ** -20, 2 ** 20];
  const unscaled = (x) => x.map((v, j) => v / scale[j]);
  const stretch = ({ value, gradient }) => ({
    value: (x) => value(unscaled(x)),
    gradient: (x) => unscaled(gradient(unscaled(x))),
  });
  const x0 = disc.x0.map((v, j) => v * scale[j]);
  const { result, steps } = watch({ x0, scale, objective: stretch(disc.objective), inequalities: [stretch(ball(1))] });
  expectSolved({ ...result, x: unscaled(result.x) }, [0.6, 0.8]);
  expect(steps[0].details.scaledX).toEqual(disc.x0);
  expect(unscaled(steps[0].x)).toEqual(watch({ ...disc, scale: [1, 1] }).steps[0].x);
});

test("names reach the events", () => {
  const { events, steps } = watch({
    ...disc,
    name: "siting",
    variableNames: ["east", "north"],
    objective: { ...disc.objective, name: "distance" },
    inequalities: [{ ...ball(1), name: "fence" }, ball(9)],
  });
  expect(events[0]).toMatchObject({
    name: "siting",
    objectiveName: "distance",
    variables: [{ name: "east", start: -0.5 }, { name: "north" }],
    rows: [{ name: "fence" }, { name: "inequalities[1]", group: "inequalities", index: 1 }],
  });
  expect(
    some(steps)
      .at(-1)
      .details.active.map(({ name }) => name)
      .join(),
  ).toContain("fence");
});

test("the advice on an infeasible problem names the rows in conflict, and no other", () => {
  const result = minimize({
    ...disc,
    inequalities: [
      { ...ball(1), name: "fence" },
      { ...ball(9), name: "county" },
      { value: ([a, b]) => a + b - 3, name: "road" },
    ],
  });
  expect(result).toMatchObject({ status: "infeasible", success: false });
  expect(result.termination.advice).toMatch(/fence|road/);
  expect(result.termination.advice).not.toContain("county");
});

test("a maximum without limit is unbounded", () => {
  const result = minimize({
    x0: [1, 1],
    objective: ([a, b]) => a + b,
    equalities: [([a, b]) => a - b],
    maximize: true,
  });
  expect(result.status).toBe("unbounded");
  expect(result.termination.code).toBeLessThan(-10);
});
