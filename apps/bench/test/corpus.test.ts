import { readMod } from "@karush/model";
import { checkGradients, minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { shareWithin } from "../src/corpus/profile.ts";
import { readRaceLog } from "../src/corpus/race-log.ts";
import { RESCALINGS } from "../src/corpus/rescaling.ts";
import { judge } from "../src/corpus/verdict.ts";
import { againstBounds, onLinearRows, withinBalls } from "../src/generated.ts";

const disc = (goal) => readMod(`var a := 0.1, <= 2; var b := 0.2; ${goal}; subject to ring: a^2 + b^2 <= 1;`);
const lowest = disc("minimize f: -3*a - 4*b");

test.each([
  ["the answer, by its value", [0.6, 0.8], -5, true, false],
  ["the answer, by the KKT conditions", [0.6, 0.8], NaN, true, false],
  ["a point that is a little infeasible", [0.60001, 0.8], -5, false, false],
  ["a point that is far from feasible", [0.7, 0.8], -5, false, true],
  ["a feasible point that is not stationary", [0.8, 0.6], -5, false, true],
  ["a point whose multiplier has the wrong sign", [-0.6, -0.8], NaN, false, true],
  ["a point that is not finite", [null, 0.8], -5, false, true],
])("judges a claim of success at %s", (_, x, best, solved, falseSuccess) => {
  expect(judge(lowest, best, { x, success: true })).toEqual({ solved, falseSuccess });
});

test("judges a maximum as one", () => {
  const highest = disc("maximize f: 3*a + 4*b");
  expect(judge(highest, NaN, { x: [0.6, 0.8], success: false }).solved).toBe(true);
  expect(judge(highest, 5, { x: [0, 0], success: false })).toEqual({ solved: false, falseSuccess: false });
});

test.each([
  ["objective", { f: -40, row: 1, a: 0.6 }],
  ["first constraint", { f: -5, row: 8, a: 0.6 }],
  ["first variable", { f: -5, row: 1, a: 4.8 }],
])("rescaling the %s changes that part alone, and keeps the answer", (part, expected) => {
  const { problem, restore } = RESCALINGS[part](lowest, 8);
  const { x, f } = minimize(problem);
  expect(checkGradients(problem).ok).toBe(true);
  const found = { f, row: problem.constraints[0].value(x), a: x[0] };
  for (const [name, value] of Object.entries(expected)) expect(found[name]).toBeCloseTo(value, 4);
  expect(restore(x)[0]).toBeCloseTo(0.6, 4);
});

test("the profile counts failures against a solver, also where all fail", () => {
  const times = { quick: [1, 1, Infinity, Infinity], sure: [2, 9, 5, Infinity] };
  expect([1, 2, 9].map((ratio) => shareWithin(times, "quick", ratio))).toEqual([0.5, 0.5, 0.5]);
  expect([1, 2, 9].map((ratio) => shareWithin(times, "sure", ratio))).toEqual([0.25, 0.5, 0.75]);
});

test("the generated problems have right gradients", () => {
  for (const problem of [withinBalls(6, 4), againstBounds(6), onLinearRows(6)]) {
    expect(checkGradients(problem, { x: [0.3, -1, 0.5, 0.2, 1, -0.4] }).mismatches).toEqual([]);
  }
});

test("reads the log of a race, in which a miss, a false claim and an absence are all failures", () => {
  const log = [
    "a n=2 m=1 | ours: solved, 0.25 s, 60 MB | ipopt: solved, 0.00 s, 9 MB",
    "a warning from some library",
    "b n=2 m=1 | ours: FALSE SUCCESS, 1.00 s, 60 MB (optimal; f=1) | ipopt: NOT SOLVED, 2.00 s, 9 MB",
    "c n=2 m=1 | ours: solved, 3.50 s, 60 MB",
  ];
  expect(readRaceLog(log.join("\n"))).toEqual({ Karush: [0.25, Infinity, 3.5], Ipopt: [0.005, Infinity, Infinity] });
});
