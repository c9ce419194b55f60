import { minimize } from "@karush/sqp";
import { expect } from "vitest";

/** The problem with each function replaced by `wrap(function, "value" | "gradient", field)`. */
export function mapFunctions(problem, wrap) {
  const mapOne = (given, field) => {
    const fn = typeof given === "function" ? { value: given } : given;
    const gradient = fn.gradient && wrap(fn.gradient, "gradient", field);
    return { ...fn, value: wrap(fn.value, "value", field), gradient };
  };
  const mapped = { ...problem, objective: mapOne(problem.objective, "objective") };
  for (const group of ["equalities", "inequalities", "constraints"]) {
    mapped[group] = problem[group]?.map((fn, i) => mapOne(fn, `${group}[${i}]`));
  }
  return mapped;
}

/** Solves, and records each call: `x` is the array that the function got, `copy` what it held at the time. */
export function spy(problem, options = {}) {
  const calls = [];
  const recorded = mapFunctions(problem, (fn, kind, field) => (x, out) => {
    calls.push({ field, kind, x, copy: [...x] });
    return fn(x, out);
  });
  const result = minimize(recorded, options);
  const pointsOf = (field, kind = "value") =>
    calls.filter((call) => call.field === field && call.kind === kind).map((call) => call.copy);
  return { result, calls, pointsOf };
}

/** Solves, and gathers the events. Each of `steps` is a row of the history with its `x` and `details`. */
export function watch(problem, options = {}) {
  const events = [];
  const observer = Object.assign((event) => events.push(event), { details: true });
  const result = minimize(problem, { ...options, observer });
  const ofType = (type) => events.filter((event) => event.type === type);
  const steps = ofType("step").map(({ step, x, details }) => ({ ...step, x, details }));
  const notices = (kind) => ofType("notice").filter((notice) => notice.kind === kind);
  return { result, events, steps, notices, settings: events[0].settings };
}

export const promising = (problem) => mapFunctions(problem, (fn) => async (x, out) => fn(x, out));

export const withoutGradients = (problem) => mapFunctions(problem, (fn, kind) => (kind === "value" ? fn : undefined));

export const dot = (a, b) => a.reduce((sum, v, j) => sum + v * b[j], 0);

export const largestGap = (a, b) => Math.max(...a.map((v, j) => Math.abs(v - b[j])));

export const isWithinBounds = ({ lower, upper }, x) =>
  x.every((v, j) => v >= (lower?.[j] ?? -Infinity) && v <= (upper?.[j] ?? Infinity));

export function expectSolved(result, x, tolerance = 1e-4) {
  expect(result.success, `${result.status}: ${result.termination.message}`).toBe(true);
  expect(result.x).toHaveLength(x.length);
  expect(largestGap(result.x, x)).toBeLessThan(tolerance);
}

/** For a property of all steps, which must not hold merely because there are none. */
export function some(list) {
  expect(list.length).toBeGreaterThan(0);
  return list;
}
