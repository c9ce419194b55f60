import { minimize, minimizeAsync, ProblemError } from "@karush/sqp";
import { expect, test, vi } from "vitest";
import { expectSolved, mapFunctions, watch } from "./support/probes.ts";
import { disc, HS71, hs71, hs71Exact } from "./support/problems.ts";

const one = () => 1;

function expectRefusal(change, options, ...words) {
  const objective = vi.fn(one);
  const solve = () => minimize({ x0: [0, 0], objective, ...change }, options);
  expect(solve).toThrow(ProblemError);
  for (const word of words) expect(solve).toThrow(word);
  expect(objective).not.toHaveBeenCalled();
}

test.each([
  ["x0", { x0: undefined }],
  ["x0", { x0: [] }],
  ["x0", { x0: "12" }],
  ["x0[1]", { x0: [0, NaN] }],
  ["x0[0]", { x0: ["1", 2] }],
  ["objective", { objective: undefined }],
  ["gradient of", { objective: { value: one, gradient: [1, 1] } }],
  ["lower", { lower: [0] }],
  ["lower[1]", { lower: [0, Infinity] }],
  ["upper[0]", { upper: [undefined, 1] }],
  ["upper[1]", { lower: [0, 2], upper: [1, 1] }],
  ["width", { lower: [0, 2], upper: [1, 1], variableNames: ["height", "width"] }],
  ["equalities", { equalities: one }],
  ["inequalities[1]", { inequalities: [one, 3] }],
  ["inequalities[0]", { inequalities: [{ value: one, upper: 3 }] }],
  ["constraints[0]", { constraints: [{ value: one }] }],
  ["budget", { constraints: [{ value: one, name: "budget", lower: 2, upper: 1 }] }],
  ["A[1]", { A: [[1, 1], [1]], lowerA: [0, 0] }],
  ["A[0][1]", { A: [[1, NaN]], lowerA: [0] }],
  ["A.data", { A: { shape: [2, 2], data: [1, 2, 3] }, lowerA: [0, 0] }],
  ["lowerA", { A: [[1, 1]], lowerA: [0, 0] }],
  ["A", { upperA: [1] }],
  ["scale[1]", { scale: [1, 0] }],
  ["maximize", { maximize: "yes" }],
  ["variableNames", { variableNames: ["a"] }],
  ["evaluate", { evaluate: one }],
  ["inequalities", { inequalites: [one] }],
  ["maximize", { maximise: true }],
  ["lower and upper", { bounds: [[0, 1]] }],
  ["did you mean upper", { constraints: [{ value: one, lower: 0, uper: 1 }] }],
  ["did you mean gradient", { equalities: [{ value: one, jac: one }] }],
  ['"type"', { inequalities: [{ value: one, type: "eq" }] }],
  ["lowerA and upperA", { A: [[1, 1]], b: [1] }],
  ["needs a lowerA or an upperA", { A: [[1, 1]] }],
  ["second argument", { maxIterations: 5 }],
])("a malformed problem is refused before any evaluation, naming %s", (field, change) => {
  expectRefusal(change, {}, field);
});

const { tuning, ...settings } = watch(disc).settings;

test.each(Object.keys(settings))("a meaningless %s is refused", (name) => {
  for (const value of [-1, NaN, "1", null]) expectRefusal({}, { [name]: value }, name);
});

test.each(Object.keys(tuning))("a meaningless tuning.%s is refused", (name) => {
  for (const value of [-2, NaN, "1", null]) expectRefusal({}, { tuning: { [name]: value } }, `tuning.${name}`);
});

test("an unknown option is refused, with the name that was probably meant", () => {
  expectRefusal({}, { maxIteration: 5 }, "maxIterations");
  expectRefusal({}, { tuning: { maxStepp: 5 } }, "maxStepp");
  expectRefusal({}, { toString: 5 }, "toString");
  expectRefusal({}, { concurrency: 2 }, "minimizeAsync");
});

test("minimizeAsync rejects where minimize throws", async () => {
  await expect(minimizeAsync({ x0: [NaN], objective: one })).rejects.toThrow("x0[0]");
  await expect(minimizeAsync(disc, { concurrency: 0 })).rejects.toThrow("concurrency");
});

test("the settings that an observer sees are valid options, and undefined means the default", () => {
  const blank = (object) => Object.fromEntries(Object.keys(object).map((name) => [name, undefined]));
  expect(minimize(disc, { ...settings, tuning })).toEqual(minimize(disc));
  expect(minimize(disc, { ...blank(settings), tuning: blank(tuning) })).toEqual(minimize(disc));
});

test.each([
  ["nothing", { inequalities: [{ name: "stress", value: () => {} }] }, "stress"],
  ["an array", { objective: () => [1, 2] }, "objective returned an array"],
  ["a short gradient", { objective: { name: "cost", value: one, gradient: () => [1] } }, "cost"],
  ["a promise", { objective: async () => 1 }, "minimizeAsync"],
])("a function that returns %s is told so", (_, change, word) => {
  expect(() => minimize({ ...disc, ...change })).toThrow(word);
});

test.each(["value", "gradient"])("an exception from a %s passes through, and harms no later solve", (where) => {
  const before = minimize(hs71Exact);
  const thrown = { reason: "not even an Error" };
  let calls = 0;
  const failing = mapFunctions(hs71Exact, (fn, kind) => (x) => {
    if (kind === where && ++calls === 7) throw thrown;
    return fn(x);
  });
  let caught = null;
  try {
    minimize(failing);
  } catch (error) {
    caught = error;
  }
  expect(caught).toBe(thrown);
  expect(minimize(hs71Exact)).toEqual(before);
});

test("typed and frozen arrays are accepted, and inputs are not changed", () => {
  const x0 = Float64Array.from(hs71.x0);
  const problem = Object.freeze({
    ...hs71,
    x0,
    lower: Int32Array.from(hs71.lower),
    upper: Object.freeze([5, 5, 5, 5]),
  });
  expectSolved(minimize(problem, Object.freeze({ tuning: Object.freeze({}) })), HS71.x);
  expect([...x0]).toEqual(hs71.x0);
});

test.each([
  ["tol", "tolerance"],
  ["maxiter", "maxIterations"],
])("the short option name %s gets a hint", (short, meant) => {
  expectRefusal({}, { [short]: 1 }, `did you mean ${meant}`);
});

test.each(["constraints", "inequality"])("rows that evaluate returns as %s are refused, not dropped", (field) => {
  expect(() => minimize({ x0: [1], evaluate: ([a]) => ({ objective: a * a, [field]: [a - 1] }) })).toThrow(field);
});
