import { checkGradients, checkGradientsAsync, minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { isWithinBounds, mapFunctions, promising } from "./support/probes.ts";
import { ball, disc, hs71, hs71Exact, rosenbrock } from "./support/problems.ts";

/** The problem with one component of one gradient multiplied by `factor`. */
const spoilt = (problem, field, index, factor) =>
  mapFunctions(problem, (fn, kind, at) =>
    kind === "gradient" && at === field ? (x) => fn(x).with(index, factor * fn(x)[index]) : fn,
  );

test("right gradients pass, without a point outside the bounds", () => {
  const guarded = mapFunctions(hs71Exact, (fn) => (x) => {
    expect(isWithinBounds(hs71, x)).toBe(true);
    return fn(x);
  });
  expect(checkGradients(guarded)).toEqual({ ok: true, x: hs71.x0, checked: 3, mismatches: [] });
  expect(checkGradients(hs71)).toMatchObject({ ok: true, checked: 0 });
});

test.each(["objective", "equalities[0]", "inequalities[0]"])(
  "an error of 0.1% in %s is found and named",
  async (field) => {
    const problem = { ...spoilt(hs71Exact, field, 2, 1.001), variableNames: ["a", "b", "c", "d"] };
    const check = checkGradients(problem);
    expect(check).toMatchObject({
      ok: false,
      mismatches: [{ name: expect.stringContaining(field), variable: "c", index: 2 }],
    });
    expect(check.mismatches[0].given / check.mismatches[0].estimate).toBeCloseTo(1.001, 6);
    expect(await checkGradientsAsync(promising(problem))).toEqual(check);
  },
);

test("the check is at the point given, and covers rows far from binding", () => {
  const problem = spoilt(
    { ...disc, x0: [0, 0], inequalities: [{ ...ball(100), name: "county" }] },
    "inequalities[0]",
    1,
    2,
  );
  expect(checkGradients(problem).ok).toBe(true);
  expect(checkGradients(problem, { x: [1, 1] }).mismatches).toMatchObject([{ name: "county", index: 1, given: -4 }]);
});

test("the gradients of a black box are checked", () => {
  const evaluate = ([a, b]) => ({
    objective: a * b,
    equalities: [a + b],
    gradients: { objective: [b, a], equalities: [[1, -1]] },
  });
  expect(checkGradients({ x0: [2, 3], evaluate }).mismatches).toMatchObject([{ name: "equalities[0]", index: 1 }]);
});

test("noise is not blamed on the gradient when functionPrecision declares it", () => {
  const value = (x) => disc.objective.value(x) * (1 + 1e-7 * Math.sin(1e12 * (x[0] + 2 * x[1])));
  const noisy = { ...disc, objective: { ...disc.objective, value } };
  expect(checkGradients(noisy, { functionPrecision: 1e-7 }).ok).toBe(true);
  expect(checkGradients(spoilt(noisy, "objective", 0, 1.1), { functionPrecision: 1e-7 }).ok).toBe(false);
});

test.each([
  ["objective", 0, rosenbrock],
  ["objective", 1, rosenbrock],
  ["objective", 1, disc],
  ["inequalities[0]", 0, disc],
  ["inequalities[0]", 1, disc],
])("a solve that fails on a wrong sign in %s, component %i, says so", (field, index, problem) => {
  const variableNames = ["east", "north"];
  const { success, termination } = minimize({ ...spoilt(problem, field, index, -1), variableNames });
  const text = `${termination.message} ${termination.advice}`;
  expect(success).toBe(false);
  expect(text).toContain(field);
  expect(text).toContain(variableNames[index]);
  expect(text).not.toContain(variableNames[1 - index]);
});
