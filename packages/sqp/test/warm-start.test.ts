import { minimize, ProblemError } from "@karush/sqp";
import { expect, test, vi } from "vitest";
import alkylation from "../../../examples/alkylation.mjs";
import storedState from "./fixtures/state-version-1.json";
import { dot, expectSolved, largestGap, watch } from "./support/probes.ts";
import { disc, HS71, hs71Exact, rosenbrock } from "./support/problems.ts";

test("a sweep of 20 prices takes two steps for each, and fewer gradients than cold starts from the same points", () => {
  const gradients = { warm: 0, cold: 0 };
  let last = minimize(alkylation);
  for (let k = 1; k <= 20; k++) {
    const objective = (x) => alkylation.objective.value(x) + 0.01 * k * x[0];
    const problem = { ...alkylation, objective, x0: last.x };
    const cold = minimize(problem);
    last = minimize(problem, { warmStart: last.state });
    expect([cold.success, last.success]).toEqual([true, true]);
    expect(last.f / cold.f).toBeCloseTo(1, 5);
    gradients.warm += last.evaluations.gradients;
    gradients.cold += cold.evaluations.gradients;
  }
  expect(gradients.warm).toBeLessThanOrEqual(20 * 3);
  expect(gradients.cold).toBeGreaterThan(1.5 * gradients.warm);
  expect(gradients.cold).toBeLessThanOrEqual(20 * 7);
});

test("a state gives the same solve after JSON, and is not changed by use", () => {
  const { state } = minimize(hs71Exact);
  const text = JSON.stringify(state);
  expect(minimize(hs71Exact, { warmStart: JSON.parse(text) })).toEqual(minimize(hs71Exact, { warmStart: state }));
  expect(JSON.stringify(state)).toBe(text);
});

// Users keep states, so this fixture is never written again: a new format gets a fixture of its own.
test("a stored state of version 1 opens whole", () => {
  const { result, steps } = watch({ ...hs71Exact, x0: [1, 4.7, 3.8, 1.4] }, { warmStart: storedState });
  expectSolved(result, HS71.x);
  const { matrices, held, weights } = steps[0].details;
  const J = HS71.x.map((_, i) => storedState.factor.slice(4 * i, 4 * i + 4));
  const inverse = J.map((row) => J.map((other) => dot(row, other)));
  for (const [i, row] of matrices.hessian.entries()) {
    const unit = row.map((_, j) => Number(i === j));
    expect(
      largestGap(
        inverse.map((column) => dot(row, column)),
        unit,
      ),
    ).toBeLessThan(1e-8);
  }
  expect(held).toHaveLength(storedState.active.length);
  expect(weights.some((weight, i) => weight === storedState.weights[i])).toBe(true);
});

test("the state of a stopped or failed solve can be used", () => {
  const stopped = minimize(rosenbrock, { maxIterations: 10 });
  expectSolved(minimize({ ...rosenbrock, x0: stopped.x }, { warmStart: stopped.state }), [1, 1]);
  const failed = minimize({ ...disc, objective: () => NaN });
  expectSolved(minimize(disc, { warmStart: failed.state }), [0.6, 0.8]);
});

test.each([1e-8, 1e8])("a state from an objective %d times as large still leads to the answer", (factor) => {
  const { state } = minimize({ ...disc, objective: (x) => factor * disc.objective.value(x) });
  expectSolved(minimize(disc, { warmStart: state }), [0.6, 0.8]);
});

test.each([
  ["another number of variables", minimize(disc).state, /2 variables.*4/],
  ["a later version", { ...storedState, version: 99 }, /version 99/],
  ["no version", minimize(hs71Exact), /version/],
  ["a cut factor", { ...storedState, factor: [1, 2] }, /warmStart.factor/],
  ["a lost weight", { ...storedState, weights: [1, null] }, /warmStart.weights\[1\]/],
  ["an unknown constraint", { ...storedState, active: [6] }, /warmStart.active/],
])("a state with %s is refused before any evaluation", (_, warmStart, message) => {
  const objective = vi.fn();
  const solve = () => minimize({ ...hs71Exact, objective }, { warmStart });
  expect(solve).toThrow(ProblemError);
  expect(solve).toThrow(message);
  expect(objective).not.toHaveBeenCalled();
});

test("a state with another number of rows is refused as soon as the start has shown how many there are", () => {
  const objective = vi.fn();
  const warmStart = minimize({ ...hs71Exact, equalities: [] }).state;
  expect(() => minimize({ ...hs71Exact, objective }, { warmStart })).toThrow(/1 constraint.*2/);
  expect(objective).toHaveBeenCalledOnce();
});
