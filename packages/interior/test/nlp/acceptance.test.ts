import { expect, test } from "vitest";
import { Acceptance } from "../../src/nlp/search/acceptance.ts";

const MU = 0.1;
const at = (theta, phi) => ({ infeasibility: theta, merit: () => phi });

function searchFrom(point, slope) {
  const acceptance = new Acceptance();
  acceptance.restart(point);
  acceptance.begin(point, MU, slope);
  return acceptance;
}

test("far from the rows, a gain in either measure is enough", () => {
  const acceptance = searchFrom(at(1, 10), -1);
  const verdicts = [at(0.5, 99), at(50, 9), at(1, 10), at(2, 11)].map((trial) => acceptance.accepts(trial, 1));
  expect(verdicts).toEqual([true, true, false, false]);
});

test("no fall in the merit buys an infeasibility far above the start's", () => {
  expect(searchFrom(at(1, 10), -1).accepts(at(1e6, -1e30), 1)).toBe(false);
});

test("near the rows, a descent direction must lower the merit, and any other only the infeasibility", () => {
  const [origin, nearer] = [at(1e-6, 10), at(0, 10.1)];
  expect(searchFrom(origin, -1).accepts(nearer, 1)).toBe(false);
  expect(searchFrom(origin, -1).accepts(at(1e-5, 9.5), 1)).toBe(true);
  expect(searchFrom(origin, 1).accepts(nearer, 1)).toBe(true);
});

test("a rise in the merit passes only if it is rounding", () => {
  const acceptance = searchFrom(at(0, 1e8), -1e-12);
  expect(acceptance.accepts(at(0, 1e8 + 2e-8), 1)).toBe(true);
  expect(acceptance.accepts(at(0, 1e8 + 0.1), 1)).toBe(false);
});

test.each([at(NaN, NaN), at(NaN, 0), at(2, NaN)])("NaN is no improvement: %#", (trial) => {
  expect(searchFrom(at(1, 10), -1).accepts(trial, 1)).toBe(false);
});

test("the filter breaks a cycle between two points, until it is emptied", () => {
  const [first, second] = [at(1, 10), at(0.5, 20)];
  const acceptance = searchFrom(first, 1);
  acceptance.noteStep(second, 1);
  acceptance.begin(second, MU, -1);
  expect(acceptance.accepts(first, 1)).toBe(false);
  expect(acceptance.accepts(at(1, 9), 1)).toBe(true);
  acceptance.clearFilter();
  expect(acceptance.accepts(first, 1)).toBe(true);
});

test("a step that passes Armijo's test leaves no pair behind", () => {
  const origin = at(1e-6, 10);
  const acceptance = searchFrom(origin, -1);
  acceptance.noteStep(at(1e-6, 9), 1);
  expect(acceptance.passesFilter(origin, MU)).toBe(true);
});

test("a filter that blocks step after step is emptied", () => {
  const acceptance = searchFrom(at(1, 1000), 1);
  const barred = at(0.01, 0);
  acceptance.addToFilter(at(0.001, -1), MU);
  let blocked = 0;
  for (let phi = 1000; blocked < 100; phi--, blocked++) {
    acceptance.begin(at(1, phi), MU, 1);
    if (acceptance.accepts(barred, 1)) break;
    acceptance.noteStep(at(1, phi - 1), 0.5);
  }
  expect(blocked).toBeGreaterThan(1);
  expect(blocked).toBeLessThan(20);
});
