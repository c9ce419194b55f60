import { readMod } from "@karush/model";
import { createReport } from "@karush/report";
import { solve } from "@karush/solve";
import { minimize } from "@karush/sqp";
import { describe, expect, test } from "vitest";

const near = (value) => expect.closeTo(value, 5);
const METHODS = ["sqp", "interior"];

describe("answers by name", () => {
  // Each x lies on its floor w·t, so the row's multiplier is 2·w·t. z lies on its bound.
  const text = `set S; param w {S}; var x {S, 1..2}; var z >= 1;
    var total {s in S} = x[s, 1] + x[s, 2]; var step {t in 1..2} = x['a', t + 1] - x['a', t];
    minimize f: sum {s in S, t in 1..2} x[s, t]^2 + 3 * z;
    s.t. least {s in S, t in 1..2}: x[s, t] >= w[s] * t; s.t. spare: z <= 0; drop spare;`;
  const problem = readMod(text, { data: { S: ["a", "__proto__"], w: [1, 3] } });
  const perMember = (a, other) =>
    Object.fromEntries([
      ["a", a],
      ["__proto__", other],
    ]);
  const times = (factor) => ({ 1: near(factor), 2: near(2 * factor) });

  test.each(METHODS)("by %s", (method) => {
    const { values, multipliers } = JSON.parse(JSON.stringify(solve(problem, { method })));
    expect(Object.keys(values.x)).toEqual(["a", "__proto__"]);
    expect(values).toEqual({
      x: perMember(times(1), times(3)),
      z: near(1),
      total: perMember(near(3), near(9)),
      step: { 1: near(1) },
    });
    expect(multipliers.byName).toEqual({
      least: perMember(times(2), times(6)),
      x: perMember(times(0), times(0)),
      z: near(3),
    });
  });

  test("a multiplier follows its row in a problem whose rows were changed", () => {
    const { multipliers } = solve({ ...problem, constraints: problem.constraints.slice(1).reverse() });
    expect(multipliers.byName.least.a).toEqual({ 2: near(4) });
  });

  test("the number 1 and the string '1' keep a key each", () => {
    expect(solve(readMod("var x {s in {'1', 1, '2'}} = length(s & 'x'); var y;")).values.x).toEqual({
      "'1'": 2,
      1: 2,
      2: 2,
    });
  });
});

describe("convex kinks", () => {
  // The cheapest units come first: 2 at 1, 3 at 2, and the last 3 at 2.5, which is the multiplier.
  const text = `param first {1..3}; param knee {1..3}; var x {1..3} >= 0;
    minimize cost: sum {i in 1..3} <<knee[i]; first[i], first[i] + 4>> x[i];
    s.t. need: sum {i in 1..3} x[i] = 8;`;
  const problem = readMod(text, { data: { first: [1, 2, 2.5], knee: [2, 3, 4] } });
  const answer = {
    success: true,
    f: near(15.5),
    x: [2, 3, 3].map(near),
    multipliers: { constraints: [near(2.5)], bounds: [0, 0, 0].map(near) },
  };

  test.each(METHODS)("%s solves a piecewise-linear LP, and shows only the model's own size", (method) => {
    const report = createReport({ verbose: 3 });
    const sizes = new Set();
    const result = solve(problem, { method, observer: report.observer, onIteration: ({ x }) => sizes.add(x.length) });
    expect(result).toMatchObject(answer);
    expect([[...sizes], result.evaluations.constraints.length]).toEqual([[3], 1]);
    expect(report.summary()).not.toMatch(/piecewise|undefined|NaN/);
    expect(report.pro()).not.toMatch(/undefined|NaN/);
    expect(solve(problem, { method, warmStart: result })).toMatchObject(answer);
  });

  test("states pass between solve and minimize", () => {
    const { state } = solve(problem, { method: "sqp" });
    expect(minimize(problem, { warmStart: state }).x).toHaveLength(3);
    expect(solve(problem, { warmStart: minimize(problem).state })).toMatchObject(answer);
  });

  test.each([
    ["a median", "minimize f: abs(x - 1) + abs(x - 2) + abs(x - 7);", 2, 6],
    ["a minimax", "minimize f: max {i in 1..9} (x - i)^2;", 5, 16],
    ["a concave maximum", "maximize f: min(x, 6 - x, 4) / 2;", 3, 1.5],
    ["a negative factor", "minimize f: -2 * min(x, 6 - x);", 3, -6],
    ["a row", "maximize f: x; s.t. c: 4 - abs(x - 1) - abs(x - 2) >= 0;", 3.5, 3.5],
    ["a concave kink, which stays", "minimize f: x^2 - abs(x);", 0.5, -0.25],
    ["a kink in an equality, which stays", "maximize f: -x^2; s.t. c: max(x, 0) = 2;", 2, -4],
    ["a kink under a function, which stays", "minimize f: (abs(x) - 2)^2 + x^2;", 1, 2],
  ])("%s", (_, rest, x, f) => {
    expect(solve(readMod(`var x := 0.25; ${rest}`))).toMatchObject({ success: true, x: [near(x)], f: near(f) });
  });

  test("a caller who turns the objective round gets no rows for what is now concave", () => {
    const convex = readMod("var x >= -1, <= 2, := 1; minimize f: abs(x);");
    expect(solve({ ...convex, maximize: true })).toMatchObject({ status: "optimal", f: near(2) });
  });
});
