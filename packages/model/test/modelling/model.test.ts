import { prepare } from "@karush/problem/internal";
import { solve, solveAsync } from "@karush/solve";
import { minimize } from "@karush/sqp";
import { describe, expect, it } from "vitest";
import { Model, math, sum } from "../../src/index.ts";
import { refusalOf } from "../support/functions.ts";
import { sparseOf } from "../support/sparse.ts";

const near = (value) => (Array.isArray(value) ? value.map(near) : expect.closeTo(value, 5));

/** The least Σ (u − pull)² with Σ u ≥ target. While that binds, each u is target / 4. */
function reaching() {
  const model = new Model();
  const u = model.variables(4, { name: "u", lower: -1, upper: 1 });
  const [target, pull] = [model.parameter(2), model.parameter(0)];
  model.minimize(sum(u.map((v) => math`(${v} - ${pull})^2`)));
  const reach = model.constrain(math`${sum(u)} >= ${target}`, { name: "reach" });
  return { model, u, target, pull, reach };
}

describe.each(["sqp", "interior"])("a model solved by %s", (method) => {
  it("gives values and multipliers in the shape that they are asked for", () => {
    const { model, u, target, reach } = reaching();
    const answer = solve(model, { method });
    expect(answer.value([u, [math`${u[0]} + ${target}`, 7]])).toEqual(
      near([
        [0.5, 0.5, 0.5, 0.5],
        [2.5, 7],
      ]),
    );
    expect([answer.multiplier(reach), answer.multiplier(u)]).toEqual([near(1), [0, 0, 0, 0]]);
  });

  it("follows its parameters, and keeps each answer as it was", () => {
    const { model, u, target, pull, reach } = reaching();
    const first = solve(model, { method });
    target.set(3);
    pull.set(0.25);
    const second = solve(model, { method, warmStart: first });
    expect([second.f, second.value(u[0]), second.multiplier(reach)]).toEqual(near([1, 0.75, 1]));
    expect([first.value(target), second.value(target), target.value]).toEqual([2, 3, 3]);
  });

  it("takes null for no bound, wherever a bound is given", () => {
    const model = new Model();
    const u = model.variables(3, { lower: [null, -1, -1], upper: (k) => (k === 0 ? null : 1) });
    u[2].lower = null;
    model.minimize(sum(u.map((v) => math`(${v} + 5)^2`)));
    expect(solve(model, { method }).value(u)).toEqual(near([-5, -1, -5]));
    expect([u[2].lower, u[0].upper]).toEqual([-Infinity, Infinity]);
    expect(refusalOf(() => Object.assign(u[0], { start: null })).message).toMatch(/start .* not null/);
  });

  it("follows a coefficient that is a parameter", () => {
    const model = new Model();
    const [x, slope] = [model.variable(), model.parameter(2)];
    model.maximize(x);
    model.constrain(math`${slope} * ${x} <= 8`);
    const first = solve(model, { method });
    slope.set(4);
    expect([first.f, solve(model, { method, warmStart: first }).f]).toEqual(near([4, 2]));
  });

  it("follows its starts and bounds", () => {
    const model = new Model();
    const x = model.variable({ start: 2 });
    model.minimize(math`(${x}^2 - 1)^2`);
    expect(solve(model, { method }).x).toEqual(near([1]));
    x.start = -2;
    expect(solve(model, { method }).x).toEqual(near([-1]));
    x.upper = -1.5;
    const answer = solve(model, { method });
    expect([answer.value(x), answer.multiplier(x)]).toEqual(near([-1.5, -7.5]));
  });

  it("may grow between solves, and still start from its last answer", () => {
    const { model, u } = reaching();
    const first = solve(model, { method });
    const extra = model.variable({ lower: 0.8 });
    const row = model.constrain(math`${u[0]} = ${extra}`);
    expect(solve(model, { method, warmStart: first }).value(u)).toEqual(near([0.8, 0.4, 0.4, 0.4]));
    expect(() => first.value(math`2 * ${extra}`)).toThrow(/after this solve/);
    expect(() => first.multiplier(row)).toThrow(/after this solve/);
  });

  it("finds an answer on a kink: the median of its parameters, as they change", () => {
    const model = new Model();
    const x = model.variable();
    const data = [1, 2, 7].map((value) => model.parameter(value));
    model.minimize(sum(data.map((d) => math`abs(${x} - ${d})`)));
    const first = solve(model, { method });
    data[0].set(5);
    const second = solve(model, { method, warmStart: first });
    expect([first.x, second.x, second.f, second.value(x)]).toEqual(near([[2], [5], 5, 5]));
    expect([first.success, second.success]).toEqual([true, true]);
  });

  it("keeps the parameters that each asynchronous solve began with", async () => {
    const { model, pull } = reaching();
    const answers = await Promise.all(
      [0.6, 0.7, 0.9].map((value) => {
        pull.set(value);
        return solveAsync(model, { method, onIteration: async () => true });
      }),
    );
    expect(answers.map((answer) => answer.x[0])).toEqual(near([0.6, 0.7, 0.9]));
  });

  it.each([
    ["x <= 2", (x) => math`${x} <= 2`, 2, 1],
    ["2 >= x", (x) => math`2 >= ${x}`, 2, 1],
    ["2 x = 4", (x) => math`2 * ${x} = 4`, 2, 0.5],
    ["1 <= x <= p", (x, p) => math`1 <= ${x} <= ${p}`, 3, 1],
    ["p^2 >= x >= -Infinity", (x, p) => math`${p}^2 >= ${x} >= ${-Infinity}`, 9, 1],
    ["p + x >= 3 x", (x, p) => math`${p} + ${x} >= 3 * ${x}`, 1.5, -0.5],
  ])("finds the largest x with %s", (_, relation, largest, multiplier) => {
    const model = new Model();
    const x = model.variable();
    model.maximize(x);
    const row = model.constrain(relation(x, model.parameter(3)));
    const answer = solve(model, { method });
    expect([answer.f, answer.multiplier(row)]).toEqual(near([largest, multiplier]));
  });
});

describe("a model", () => {
  it.each(["smooth", "kinked"])("that is %s builds its derivatives once, whatever changes or is asked", (kind) => {
    const { model, u, target, pull } = reaching();
    if (kind === "kinked") model.constrain(math`abs(${u[2]}) <= ${target}`);
    const built = [];
    for (const value of [0.1, 0.2]) {
      for (const parameter of [target, pull]) parameter.set(value);
      Object.assign(u[0], { start: value, lower: -value });
      const { problem, finish } = prepare(model);
      built.push(sparseOf(problem));
      finish(solve(problem)).value(math`exp(${value} * ${u[1]})`);
    }
    expect(new Set(built).size).toBe(1);
  });

  it("has answers whose own fields are plain data, with named variables under any name", () => {
    const model = new Model();
    const fixed = (start) => ({ start, lower: start, upper: start });
    model.variable({ name: "__proto__", ...fixed(1) });
    model.variable(fixed(2));
    model.variables(2, { name: "pair", ...fixed([3, 4]) });
    for (const k of [5, 6]) model.variables(1, { name: "again", ...fixed((i) => k + i) });
    const answer = solve(model);
    expect(JSON.stringify(answer.values)).toBe('{"__proto__":1,"pair":[3,4],"again":[[5],[6]]}');
    expect(Object.keys(structuredClone(answer))).toEqual(Object.keys(answer));
    expect(Object.hasOwn(answer, "value")).toBe(false);
  });

  it("given to minimize is sent to solve", () => {
    expect(() => minimize(reaching().model)).toThrow(/solved by solve/);
  });

  const other = reaching();
  it.each([
    [
      /the start of u\[1\] must be a finite number, not NaN/,
      (m) => m.variables(2, { name: "u", start: [0, Number.NaN] }),
    ],
    [/lower has 1 numbers for 2 variables/, (m) => m.variables(2, { lower: [0] })],
    [/the lower bound of x\[4\] must be .*, not a string/, (m) => m.variable({ lower: "0" })],
    [/the upper bound of u\[0\] must be/, (_, u) => Object.assign(u[0], { upper: -Infinity })],
    [/no option uper; did you mean upper/, (m) => m.variable({ uper: 1 })],
    [/whole number, not 2.5/, (m) => m.variables(2.5)],
    [/more than 2000000 variables/, (m) => m.variables(1e9)],
    [/parameter must be a number, not NaN/, (m) => m.parameter(1).set(Number.NaN)],
    [/takes a relation.*not an expression/, (m, u) => m.constrain(u[0])],
    [/the objective is a relation/, (m, u) => m.minimize(math`${u[0]} = 1`)],
    [/the objective belongs to another model/, (m) => m.maximize(other.u[0])],
    [/relation belongs to another model/, (m) => m.constrain(math`${other.u[0]} = 1`)],
    [/outer sides/, (m, u) => m.constrain(math`${u[0]} <= ${u[1]} <= 1`)],
    [/no finite value/, (m, u) => m.constrain(math`${u[0]} >= ${Infinity}`)],
    [/bound of constraint 1 is NaN/, (m, u) => m.constrain(math`${u[0]} <= sqrt(${m.parameter(-1)})`) && solve(m)],
    [/has no variables/, () => solve(new Model())],
    [/value belongs to another model/, (m) => solve(m).value(other.u)],
    [/constraint belongs to another model/, (m) => solve(m).multiplier(other.reach)],
    [/what constrain returned, not a relation/, (m, u) => solve(m).multiplier(math`${u[0]} = 1`)],
  ])("refuses with %s", (cause, action) => {
    const { model, u } = reaching();
    expect(refusalOf(() => action(model, u)).message).toMatch(cause);
  });
});
