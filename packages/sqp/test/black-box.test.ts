import { minimize, minimizeAsync } from "@karush/sqp";
import { expect, test } from "vitest";
import { expectSolved, isWithinBounds } from "./support/probes.ts";
import { HS71, hs71Exact } from "./support/problems.ts";

const { x0, lower, upper, objective, equalities, inequalities } = hs71Exact;

const all = (part, x) => ({
  objective: objective[part](x),
  equalities: equalities.map((h) => h[part](x)),
  inequalities: inequalities.map((g) => g[part](x)),
});

const KINDS = {
  "values alone": (x) => all("value", x),
  "all gradients": (x, { gradients }) => ({
    ...all("value", x),
    gradients: gradients ? all("gradient", x) : undefined,
  }),
  "some gradients": (x) => ({ ...all("value", x), gradients: { objective: objective.gradient(x) } }),
};

function run(evaluate, rest = {}) {
  const calls = [];
  const recorded = (x, wanted) => {
    calls.push({ x, ...wanted });
    return evaluate(x, wanted);
  };
  return { calls, result: minimize({ x0, lower, upper, evaluate: recorded, ...rest }) };
}

test.each(Object.keys(KINDS))("a black box with %s is called once for each point", (kind) => {
  const { result, calls } = run(KINDS[kind]);
  expectSolved(result, HS71.x);
  expect(new Set(calls.map(({ x }) => x.join())).size).toBe(calls.length);
  expect(result.evaluations.values).toBe(calls.length);
  expect(calls.filter(({ x }) => !isWithinBounds(hs71Exact, x))).toEqual([]);
});

test.each(Object.keys(KINDS))("an asynchronous black box with %s gives the same bits", async (kind) => {
  const evaluate = async (x, wanted) => KINDS[kind](x, wanted);
  expect(await minimizeAsync({ x0, lower, upper, evaluate }, { concurrency: 3 })).toEqual(run(KINDS[kind]).result);
});

test("given gradients save the points of differences, at which none are asked for", () => {
  const exact = run(KINDS["all gradients"]);
  const mixed = run(KINDS["some gradients"]);
  expect(exact.calls.length).toBeLessThan(mixed.calls.length / 2);
  expect(mixed.calls.filter(({ gradients }) => !gradients).length).toBeGreaterThanOrEqual(4 * mixed.result.iterations);
});

test("a black box may reuse its arrays", () => {
  const answer = { objective: 0, equalities: new Float64Array(1), inequalities: [0] };
  const reusing = (x) => {
    const values = all("value", x);
    answer.objective = values.objective;
    answer.equalities[0] = values.equalities[0];
    answer.inequalities[0] = values.inequalities[0];
    return answer;
  };
  expect(run(reusing).result).toEqual(run(KINDS["values alone"]).result);
});

test("linear rows go with a black box", () => {
  const evaluate = ([a, b]) => ({ objective: a * a + b * b, inequalities: [a - 2] });
  const result = minimize({ x0: [5, 5], evaluate, A: [[1, 1]], lowerA: [3] });
  expectSolved(result, [2, 1]);
  expect(result.multipliers.inequalities[0]).toBeCloseTo(2, 3);
  expect(result.multipliers.A[0]).toBeCloseTo(2, 3);
});

test("outside its domain a black box need return only a NaN objective", () => {
  let calls = 0;
  const failsOnce = (x, wanted) => (++calls === 2 ? { objective: NaN } : KINDS["all gradients"](x, wanted));
  expectSolved(run(failsOnce).result, HS71.x);
});

test("a black box whose number of rows changes is told so", () => {
  let calls = 0;
  const growing = (x) => ({ ...all("value", x), inequalities: new Array(++calls).fill(1) });
  expect(() => run(growing)).toThrow(/inequalities.*evaluate/);
  expect(() => run(() => 3)).toThrow("evaluate");
});
