import { readMod } from "@karush/model";
import { ProblemError } from "@karush/problem";
import { solve } from "@karush/solve";
import { minimize } from "@karush/sqp";
import { describe, expect, test } from "vitest";
import { HS71, list, near, observed, waterFilling } from "./support/models.ts";

const PLAIN = { x0: [0, 0], objective: ([a, b]) => Math.cosh(a - 1) + (b - a) ** 2 };

describe("auto", () => {
  test("gives plain functions to SQP, with the result of minimize", () => {
    expect(solve(PLAIN)).toEqual({ ...minimize(PLAIN), method: "sqp" });
  });

  test.each([
    [10, "sqp"],
    [300, "interior"],
  ])("gives a model with %d variables to %s", (n, method) => {
    const { model, exact } = waterFilling(n);
    const result = solve(model);
    expect(result).toMatchObject({ ...exact(), method });
    expect(["history" in result, "state" in result]).toEqual([method === "sqp", method === "sqp"]);
  });

  test("takes SQP for one of its own options, and the method of a warm start", () => {
    const [small, large] = [10, 110].map((n) => waterFilling(n).model);
    const bySqp = solve(large, { stallSteps: 20 });
    expect(bySqp.method).toBe("sqp");
    expect(solve(large, { warmStart: bySqp }).method).toBe("sqp");
    expect(solve(large, { warmStart: bySqp.state }).method).toBe("sqp");
    expect(solve(large, { stallSteps: undefined }).method).toBe("interior");
    expect(solve(small, { warmStart: solve(small, { method: "interior" }) }).method).toBe("interior");
  });
});

describe("the fallback", () => {
  const infeasible = readMod("var x := 3; var y; minimize f: x * y; s.t. a: x^2 + y^2 <= 1; b: x + y >= 3;");
  const first = solve(infeasible, { method: "sqp" });
  const second = solve(infeasible, { method: "interior" });

  test("tries the other method, counts the work of both, and sends one finish", () => {
    const { result, types } = observed(infeasible);
    expect(result.status).toBe("infeasible");
    expect(result.evaluations.values).toBe(first.evaluations.values + second.evaluations.values);
    const finish = result.method === "sqp" ? "finish" : "interior-finish";
    expect(types.filter((type) => /start|finish/.test(type))).toEqual(["start", "interior-start", finish]);
    expect(types[types.indexOf("interior-start") - 1]).toBe("notice");
  });

  test("shares the limits", () => {
    let steps = 0;
    solve(infeasible, { maxIterations: first.iterations + 2, onIteration: () => void steps++ });
    expect(steps).toBe(first.iterations + 2);
    const maxEvaluations = first.evaluations.values + 2;
    expect(solve(infeasible, { maxEvaluations }).evaluations.values).toBe(maxEvaluations);
  });

  test.each([{ maxIterations: 1 }, { maxSeconds: 1e-9 }, { onIteration: () => false }, { method: "sqp" }])(
    "is not tried after %o",
    (options) => {
      expect(observed(infeasible, options).types).not.toContain("interior-start");
    },
  );
});

describe("a large LP", () => {
  const model = (rest) => readMod(`set I := 1..150; var x {I} >= 0; ${rest}`);

  test.each([
    ["minimize", 1],
    ["maximize", -1],
  ])("goes to the QP solver, with its constants and signs, when we %s", (sense, sign) => {
    const problem = model(`${sense} f: ${sign} * (7 + sum {i in I} i * x[i]); s.t. c: 2 * sum {i in I} x[i] + 1 >= 2;`);
    const bounds = list(150, (j) => (j === 0 ? 0 : near(sign * j, 3)));
    const answer = { status: "optimal", x: list(150, (j) => (j === 0 ? near(0.5) : 0)), f: near(sign * 7.5) };
    const multipliers = { bounds, constraints: [near(sign / 2)] };
    expect(solve(problem)).toMatchObject({ ...answer, multipliers, method: "sparse" });
    expect(solve(problem, { method: "interior" })).toMatchObject({ ...answer, multipliers, method: "interior" });
    expect(solve(problem, { warmStart: solve(problem) })).toMatchObject({ ...answer, method: "interior" });
  });

  test.each([
    ["infeasible", "minimize f: x[1]; s.t. c: sum {i in I} x[i] <= -1;"],
    ["unbounded", "maximize f: x[1]; s.t. c: x[1] <= x[2];"],
  ])("may be %s", (status, rest) => {
    expect(solve(model(rest))).toMatchObject({ status, success: false, method: "sparse" });
  });
});

test.each([
  ["minimize", "sparse", 1],
  ["maximize", "interior", 2],
])("a very large QP that we %s goes to the method %s", (sense, method, end) => {
  const n = 100_000;
  const problem = readMod(`var x {1..${n}} >= 1, <= 2; ${sense} f: 5 + sum {i in 1..${n}} x[i]^2 + x[1] * x[2];`);
  const { x, f, ...result } = solve(problem);
  expect([result.status, result.method, f]).toEqual(["optimal", method, near(5 + (n + 1) * end ** 2, 1)]);
  expect(x.every((value) => Math.abs(value - end) < 1e-6)).toBe(true);
});

describe("a copy of a model's problem", () => {
  const wells = readMod("var x := 2; minimize f: (x^2 - 1)^2; s.t. c: x <= 5;");

  test("keeps the derivatives with a new start or new bounds", () => {
    expect(solve({ ...wells, x0: [-2] }, { method: "interior" }).x).toEqual(near([-1]));
    expect(solve({ ...wells, lower: [1.5] }, { method: "interior" }).x).toEqual([1.5]);
    const constraints = [{ ...wells.constraints[0], lower: 4 }];
    expect(solve({ ...wells, constraints }, { method: "interior" }).x).toEqual(near([4]));
    expect(solve(wells, { method: "interior" }).x).toEqual(near([1]));
  });

  test.each([
    [{ objective: ([x]) => (x - 3) ** 2 }, 3],
    [{ constraints: [{ value: ([x]) => x, lower: 4 }] }, 4],
    [{ inequalities: [([x]) => x - 2] }, 2],
    [{ A: [[1]], lowerA: [2] }, 2],
  ])("with other functions never uses the model's: %o", (change, x) => {
    const problem = { ...wells, ...change };
    expect(solve(problem)).toMatchObject({ method: "sqp", x: near([x], 4) });
    expect(() => solve(problem, { method: "interior" })).toThrow(/needs the second derivatives of a model/);
  });
});

describe("bad input is named", () => {
  const problem = readMod(HS71.text);
  const earlier = solve(problem, { method: "interior" });
  const { multipliers } = earlier;

  test.each([
    [{ method: "ipopt" }, /method.*interior/],
    [{ maxIteration: 3 }, /maxIterations/],
    [{ tolerance: -1 }, /tolerance/],
    [{ onIteration: 1 }, /onIteration/],
    [{ signal: new AbortController().signal }, /solveAsync/],
    [{ method: "interior", stallSteps: 5 }, /stallSteps is an option of the method sqp/],
    [{ method: "interior", warmStart: solve(problem).state }, /state as warmStart/],
    [{ warmStart: 3 }, /warmStart/],
    [{ warmStart: null }, /warmStart/],
    [{ warmStart: {} }, /warmStart/],
    [{ warmStart: { ...earlier, x: [1, 2] } }, /warmStart\.x/],
    [{ warmStart: { ...earlier, x: null } }, /warmStart\.x/],
    [{ warmStart: { ...earlier, x: [1, 2, NaN, 4] } }, /warmStart\.x\[2\]/],
    [{ warmStart: { x: earlier.x } }, /warmStart\.multipliers/],
    [{ warmStart: { ...earlier, multipliers: {} } }, /multipliers\.bounds/],
    [{ warmStart: { ...earlier, multipliers: { ...multipliers, constraints: [1] } } }, /multipliers\.constraints/],
    [null, /options/],
  ])("options %#", (options, message) => {
    expect(() => solve(problem, options)).toThrow(ProblemError);
    expect(() => solve(problem, options)).toThrow(message);
  });

  test.each([
    [undefined, /problem/],
    [{ ...problem, x0: [1, 2, NaN, 4] }, /x0\[2\]/],
    [{ ...problem, x0: [1, 2] }, /x0|plain functions/],
    [{ ...problem, lower: [9, 1, 1, 1] }, /lower/],
    [PLAIN, /plain functions/],
  ])("problem %#", (given, message) => {
    expect(() => solve(given, { method: "interior" })).toThrow(message);
  });
});

test("a problem that is too large for SQP is pointed to solve", () => {
  expect(() => minimize({ x0: new Array(20000).fill(0), objective: () => 0 })).toThrow(/too large.*use solve/);
});
