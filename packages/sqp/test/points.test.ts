import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { expectSolved, isWithinBounds, mapFunctions, spy, watch, withoutGradients } from "./support/probes.ts";
import { ball, disc, distanceTo, HS71, hs71, hs71Exact, rosenbrock } from "./support/problems.ts";

const METHODS = ["auto", "forward", "central", "richardson"];

test.each([hs71, hs71Exact])("each point is a fresh plain array that all functions share", (problem) => {
  const { result, calls } = spy(problem);
  for (const { x, copy } of calls) expect(x).toStrictEqual(copy);
  const arrays = new Set(calls.map(({ x }) => x));
  expect(arrays.size).toBe(result.evaluations.values);
  expect(arrays.size).toBe(new Set(calls.map(({ x }) => x.join())).size);
  expect(arrays.has(problem.x0) || arrays.has(result.x)).toBe(false);
});

test("a gradient gets the very array that its value got, so a cache by identity works", () => {
  const cache = new WeakMap();
  const objective = {
    value(x) {
      cache.set(x, rosenbrock.objective.gradient(x));
      return rosenbrock.objective.value(x);
    },
    gradient: (x) => cache.get(x),
  };
  expect(minimize({ ...rosenbrock, objective })).toEqual(minimize(rosenbrock));
});

test("a gradient may return the same array every time", () => {
  const buffer = new Float64Array(4);
  const reusing = mapFunctions(hs71Exact, (fn, kind) => (x) => {
    if (kind === "value") return fn(x);
    buffer.set(fn(x));
    return buffer;
  });
  expect(minimize(reusing)).toEqual(minimize(hs71Exact));
});

test.each(METHODS)("no point of %s differences leaves the bounds", (differences) => {
  const box = { lower: [0, 0, 1, 2], upper: [1, 1, 1 + 1e-6, 2] };
  const problem = { ...box, x0: [-3, 7, 0, 0], objective: distanceTo([2, -1, 5, 5]).value };
  const { result, calls } = spy(problem, { differences });
  expectSolved(result, [1, 0, 1, 2]);
  expect(calls.filter(({ copy }) => !isWithinBounds(box, copy))).toEqual([]);
});

test("boundSlack lets differences step over a bound by that much, but no iterate", () => {
  const problem = { x0: [1], lower: [0], objective: ([a]) => (a + 1) ** 2 };
  const lowest = (boundSlack) => {
    const { result, calls } = spy(problem, { differences: "central", boundSlack });
    expect(result.x).toEqual([0]);
    return Math.min(...calls.map(({ copy }) => copy[0]));
  };
  expect(lowest(0)).toBe(0);
  expect(lowest(1)).toBeLessThan(0);
  expect(lowest(1e-12)).toBeGreaterThanOrEqual(-1e-12);
});

test("a start outside the bounds is moved inside, with a notice", () => {
  const problem = { ...hs71Exact, x0: [-1, 9, 5, 1] };
  expect(spy(problem).calls[0].copy).toEqual([1, 5, 5, 1]);
  expect(watch(problem).notices("corrected-start")[0]).toMatchObject({ iteration: 0 });
  expect(watch(hs71Exact).notices("corrected-start")).toEqual([]);
});

test.each([
  ["a row of A", { A: [[-2, 0]], upperA: [-4] }],
  ["a linear row", { inequalities: [{ value: ([a]) => a - 2, gradient: () => [1, 0], linear: true }] }],
])("%s in one variable is a bound, which holds for the objective from the start", (_, rows) => {
  const { result, pointsOf } = spy({ x0: [0, 0], objective: distanceTo([1, 1]).value, ...rows });
  expectSolved(result, [2, 1]);
  expect(pointsOf("objective").filter(([a]) => a < 2)).toEqual([]);
});

test("a problem with every variable fixed has that point as its answer", () => {
  const result = minimize({ ...withoutGradients(disc), lower: [0.5, 0], upper: [0.5, 0] });
  expect(result).toMatchObject({ success: true, x: [0.5, 0], f: 22.25 });
});

test("the gradient of a row far from binding is not evaluated", () => {
  const { result, pointsOf } = spy({ ...disc, inequalities: [ball(1), ball(100)] });
  expectSolved(result, [0.6, 0.8]);
  expect(pointsOf("inequalities[0]", "gradient").length).toBeGreaterThan(1);
  expect(pointsOf("inequalities[1]", "gradient")).toEqual([]);
});

test("differences call only the functions that need them", () => {
  const { result } = spy({
    ...hs71Exact,
    objective: hs71.objective,
    inequalities: [...hs71Exact.inequalities, ball(100).value],
  });
  expectSolved(result, HS71.x);
  const { objective, equalities, inequalities } = result.evaluations;
  expect(objective.values).toBeGreaterThanOrEqual(equalities[0].values + 4 * result.iterations);
  expect(inequalities[1].values).toBe(equalities[0].values);
});

test("`evaluations` counts the calls of each function and gradient", () => {
  const problem = { ...hs71Exact, inequalities: hs71.inequalities, constraints: [{ ...ball(7), lower: 9 - 1e-3 }] };
  const { result, calls, pointsOf } = spy(problem);
  const counted = (field) => ({ values: pointsOf(field).length, gradients: pointsOf(field, "gradient").length });
  expect(result.evaluations).toMatchObject({
    values: new Set(calls.map(({ x }) => x)).size,
    gradients: counted("objective").gradients,
    objective: counted("objective"),
    equalities: [counted("equalities[0]")],
    inequalities: [{ values: counted("inequalities[0]").values }],
    constraints: [counted("constraints[0]")],
  });
});
