import { sparseModelOf } from "@karush/problem/internal";
import { describe, expect, it } from "vitest";
import { readMod } from "../src/index.ts";
import { gradientOf } from "./support/functions.ts";

describe.each([2, 400])("a problem with %i variables", (n) => {
  const read = () =>
    readMod(`var x {1..${n}}; minimize f: x[1]^2; subject to ring: x[1] * x[2] >= 1; line: 2 <= x[1] + 3 * x[2] <= 5;`);
  const one = () => 1;

  it("has the bounds and names of its rows", () => {
    const { rowLower, rowUpper, rowName } = sparseModelOf(read());
    expect([[...rowLower], [...rowUpper], rowName(1)]).toEqual([[1, 2], [Infinity, 5], "line"]);
  });

  it("has its functions one by one as well", () => {
    const { objective, constraints } = read();
    const x = new Array(n).fill(2);
    expect([objective, ...constraints].map((f) => [f.name, f.linear, f.value(x), gradientOf(f, x)[1]])).toEqual([
      ["f", false, 4, 0],
      ["ring", false, 4, 2],
      ["line", true, 8, 3],
    ]);
  });

  it.each([
    ["a new start", (problem) => ({ ...problem, x0: problem.x0.map(one) })],
    ["new bounds", (problem) => Object.create(problem, { lower: { value: problem.x0 } })],
    ["copied rows", (problem) => ({ ...problem, constraints: problem.constraints.map((row) => ({ ...row })) })],
    ["an empty list of other rows", (problem) => ({ ...problem, equalities: [] })],
  ])("keeps its derivatives in a copy with %s", (_, copy) => {
    const problem = read();
    expect(sparseModelOf(copy(problem)).functions() === sparseModelOf(problem).functions()).toBe(true);
  });

  it("follows a row's bounds as they change", () => {
    const problem = read();
    problem.constraints[1].upper = 7;
    problem.constraints[0].lower = undefined;
    const { rowLower, rowUpper } = sparseModelOf(problem);
    expect([...rowLower, ...rowUpper]).toEqual([-Infinity, 2, Infinity, 7]);
  });

  it.each([
    ["a new objective", (problem) => Object.assign(problem, { objective: one })],
    ["a changed objective", (problem) => Object.assign(problem.objective, { value: one })],
    ["a changed row", (problem) => Object.assign(problem.constraints[1], { value: one })],
    ["a row without its gradient", (problem) => Object.assign(problem.constraints[0], { gradient: undefined })],
    ["one more row", (problem) => problem.constraints.push({ value: one, lower: 0 })],
    ["one row less", (problem) => problem.constraints.pop()],
    ["its rows in another order", (problem) => problem.constraints.reverse()],
    ["no rows", (problem) => Object.assign(problem, { constraints: undefined })],
    ["another model's rows", (problem) => Object.assign(problem, { constraints: read().constraints })],
    ["inequalities", (problem) => Object.assign(problem, { inequalities: [one] })],
    ["a matrix", (problem) => Object.assign(problem, { A: [problem.x0] })],
    ["a black box", (problem) => Object.assign(problem, { evaluate: one })],
  ])("loses them with %s", (_, change) => {
    const problem = read();
    change(problem);
    expect(sparseModelOf(problem)).toBeUndefined();
    expect(sparseModelOf({ ...problem })).toBeUndefined();
  });
});
