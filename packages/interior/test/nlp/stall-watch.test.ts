import { expect, test } from "vitest";
import { StallWatch } from "../../src/nlp/outcome/stall-watch.ts";

const STILL = { f: 1, infeasibility: 1, error: 1, isFeasible: true, stepSize: 1, shortening: 1 };
const CUT = { isFeasible: false, stepSize: 1e-3, shortening: 1e-3 };

/** The first step at which `alarm` holds, where `stepAt` says how each differs from standing still. */
function firstAlarm(alarm, stepAt, watch = new StallWatch()) {
  for (let k = 0; k <= 200; k++) {
    const step = { ...STILL, ...stepAt(k) };
    watch.note(step, step.error, step.isFeasible, k === 0 ? undefined : step);
    if (alarm(watch)) return k;
  }
  return Infinity;
}

const stalled = (watch) => watch.hasStalled;
const jammed = (watch) => watch.isJammed;
const steady = (watch) => watch.isSteady(1e-6);

test.each([
  ["nothing changes", () => ({}), true],
  ["f changes only by rounding", (k) => ({ f: 1 + (k % 2) * 1e-15 }), true],
  ["only the infeasibility of feasible points changes", (k) => ({ infeasibility: 0.99 ** k }), true],
  ["the error falls", (k) => ({ error: 0.98 ** k }), false],
  ["a tiny f creeps down", (k) => ({ f: 1e-30 * (1 - k * 1e-8) }), false],
  ["infeasible points near the rows", (k) => ({ isFeasible: false, infeasibility: 0.999 ** k }), false],
])("%s: is it a stall?", (_, stepAt, isStall) => {
  expect(firstAlarm(stalled, stepAt) < Infinity).toBe(isStall);
});

test("a point is called steady before the steps are called stalled, unless f still moves", () => {
  expect(firstAlarm(steady, () => ({ f: 0 }))).toBeLessThan(firstAlarm(stalled, () => ({ f: 0 })));
  expect(firstAlarm(steady, (k) => ({ f: 0.999 ** k }))).toBe(Infinity);
});

test("only an unbroken run of short infeasible steps is a jam, and sooner if the search cut them", () => {
  const byBounds = firstAlarm(jammed, () => ({ ...CUT, shortening: 1 }));
  expect(byBounds).toBeLessThan(Infinity);
  expect(firstAlarm(jammed, () => CUT)).toBeLessThan(byBounds);
  expect(firstAlarm(jammed, () => ({ ...CUT, isFeasible: true }))).toBe(Infinity);
  expect(firstAlarm(jammed, (k) => (k % 2 ? CUT : { isFeasible: false }))).toBe(Infinity);
});

test("each jam doubles the patience with the next", () => {
  const watch = new StallWatch();
  const [first, ...later] = [1, 2, 3].map(() => firstAlarm(jammed, () => CUT, watch));
  expect(later).toEqual([2 * first, 4 * first]);
});
