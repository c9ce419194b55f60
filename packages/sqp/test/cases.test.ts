import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { nlpCases } from "./support/cases.ts";
import { isWithinBounds, spy } from "./support/probes.ts";

/** A function's change over a step of the size of x, against which its miss is measured. */
const sizeOf = (fn, x) =>
  Math.max(
    1,
    x.reduce((sum, v, j) => sum + (Math.abs(fn(x.with(j, v * (1 + 1e-6))) - fn(x)) * 1e6 || 0), 0),
  );

const solvable = nlpCases.filter((each) => each.expect.status === "optimal");

test.each(solvable)("solves $name", ({ problem, expect: answer }) => {
  const { result, calls } = spy(problem);
  const { x } = result;
  expect(result.success, result.termination.message).toBe(true);
  expect(calls.filter((call) => !isWithinBounds(problem, call.copy))).toEqual([]);
  for (const h of problem.equalities ?? []) expect(Math.abs(h(x))).toBeLessThanOrEqual(1e-6 * sizeOf(h, x));
  for (const g of problem.inequalities ?? []) expect(-g(x)).toBeLessThanOrEqual(1e-6 * sizeOf(g, x));
  const fScale = answer.fScale ?? Math.max(1, Math.abs(answer.f));
  expect(Math.abs(problem.objective(x) - answer.f)).toBeLessThanOrEqual(1e-6 * fScale);
  for (const [j, v] of (answer.x ?? []).entries()) {
    expect(Math.abs(x[j] - v)).toBeLessThanOrEqual(1e-4 * Math.max(1, Math.abs(v)));
  }
});

test.each(nlpCases.filter((each) => !solvable.includes(each)))("recognises $name", ({ problem, expect: answer }) => {
  expect(minimize(problem)).toMatchObject({ status: answer.status, success: false });
});
