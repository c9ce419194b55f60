import { expect, test } from "vitest";
import { Regularisation } from "../../src/nlp/newton/regularisation.ts";

const MU = 0.1;

/** A system with this least curvature along its rows, which records what it is asked to factor. */
function regularised(leastCurvature, hasDependentRows = false) {
  const system = {
    leastCurvature,
    tries: [],
    factor(delta, epsilon) {
      this.tries.push([delta, epsilon]);
      if (hasDependentRows && epsilon === 0) return "singular";
      const curvature = this.leastCurvature + delta;
      return curvature > 0 ? "convex" : curvature === 0 ? "singular" : "indefinite";
    },
  };
  return { system, regularisation: new Regularisation(system) };
}

test("a convex system is factored once, as it stands", () => {
  const { system, regularisation } = regularised(1e-12);
  expect(regularisation.factor(MU)).toBe(true);
  expect(system.tries).toEqual([[0, 0]]);
});

test.each([0, -1e-3, -7, -1e12])("δ outweighs a curvature of %d, by no more than its largest rise", (curvature) => {
  const { system, regularisation } = regularised(curvature);
  expect(regularisation.factor(MU)).toBe(true);
  expect(regularisation.delta).toBeGreaterThan(-curvature);
  expect(regularisation.delta).toBeLessThanOrEqual(Math.max(-100 * curvature, 1e-4));
  expect(system.tries.at(-1)).toEqual([regularisation.delta, regularisation.epsilon]);
});

test("later steps begin from the last δ, close in on what is needed, and drop it when they can", () => {
  const { system, regularisation } = regularised(-2e6);
  for (let step = 0; step < 10; step++) regularisation.factor(MU);
  system.tries = [];
  regularisation.factor(MU);
  expect(system.tries.length).toBeLessThanOrEqual(3);
  expect(regularisation.delta).toBeLessThan(2e7);
  system.leastCurvature = 1;
  regularisation.factor(MU);
  expect(regularisation.delta).toBe(0);
});

test("dependent rows get ε and no δ, are announced once, and soon cost no second factor", () => {
  const { system, regularisation } = regularised(1, true);
  const announced = [1, 2, 3, 4].map(() => regularisation.factor(MU) && regularisation.foundDependent);
  expect(announced).toEqual([true, false, false, false]);
  const earlier = regularisation.epsilon;
  system.tries = [];
  regularisation.factor(1e-9);
  expect(system.tries).toEqual([[0, regularisation.epsilon]]);
  expect(regularisation.epsilon).toBeGreaterThan(0);
  expect(regularisation.epsilon).toBeLessThan(earlier);
});

test("the caller's floors hold", () => {
  const { system, regularisation } = regularised(1);
  regularisation.factor(MU, 0.5, 0.25);
  expect(system.tries).toEqual([[0.5, 0.25]]);
});

test("it gives up on a system that nothing makes convex", () => {
  const { system, regularisation } = regularised(-Infinity);
  expect(regularisation.factor(MU)).toBe(false);
  expect(system.tries.length).toBeLessThan(50);
});
