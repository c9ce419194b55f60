import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { nlpCases } from "./support/cases.ts";
import { hardCases } from "./support/hard-cases.ts";
import { isWithinBounds, spy } from "./support/probes.ts";
import { reportedCases } from "./support/reported-cases.ts";

/** A function's change over a step of the size of x, against which its miss is measured. */
const sizeOf = (fn, x) =>
  Math.max(
    1,
    x.reduce((sum, v, j) => sum + (Math.abs(fn(x.with(j, v * (1 + 1e-6))) - fn(x)) * 1e6 || 0), 0),
  );

const cases = [...nlpCases, ...reportedCases, ...hardCases];
const solvable = cases.filter((each) => [each.expect.status].flat().includes("optimal"));

test.each(solvable)("solves $name", ({ problem, expect: answer }) => {
  const { result, calls } = spy(problem);
  const { x } = result;
  expect(result.success, result.termination.message).toBe(true);
  expect(calls.filter((call) => !isWithinBounds(problem, call.copy))).toEqual([]);
  for (const h of problem.equalities ?? []) expect(Math.abs(h(x))).toBeLessThanOrEqual(1e-6 * sizeOf(h, x));
  for (const g of problem.inequalities ?? []) expect(-g([...x])).toBeLessThanOrEqual(1e-6 * sizeOf(g, [...x]));
  const { tolerance = 1e-6, evaluations = Infinity } = answer;
  expect(result.evaluations.values).toBeLessThanOrEqual(evaluations);
  const fScale = answer.fScale ?? Math.max(1, Math.abs(answer.f));
  expect(Math.abs(problem.objective([...x]) - answer.f)).toBeLessThanOrEqual(tolerance * fScale);
  for (const [j, v] of (answer.x ?? []).entries()) {
    expect(Math.abs(x[j] - v)).toBeLessThanOrEqual(100 * tolerance * Math.max(1, Math.abs(v)));
  }
});

test.each(cases.filter((each) => !solvable.includes(each)))("recognises $name", ({ problem, expect: answer }) => {
  expect([answer.status].flat()).toContain(minimize(problem).status);
});
