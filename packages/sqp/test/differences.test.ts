import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { expectSolved, mapFunctions, spy, watch, withoutGradients } from "./support/probes.ts";
import { disc, HS71, hs71, rosenbrock } from "./support/problems.ts";

const METHODS = [
  { differences: "forward", points: 1, step: (precision) => 0.1 * precision ** (1 / 2), accuracy: 1e-6 },
  { differences: "central", points: 2, step: (precision) => 0.1 * precision ** (1 / 3), accuracy: 1e-8 },
  { differences: "richardson", points: 6, step: (precision) => 0.01 * precision ** (1 / 7), accuracy: 1e-10 },
];

const smooth = { x0: [0.5, 3], scale: [2, 1], objective: ([a, b]) => Math.exp(a) + a * Math.sin(b) + b * b };

test.each(METHODS)(
  "$differences differences take $points points for each variable",
  ({ differences, points, step }) => {
    for (const functionPrecision of [1e-16, 1e-8]) {
      const probes = spy(smooth, { differences, functionPrecision, maxIterations: 0 }).pointsOf("objective").slice(1);
      expect(probes).toHaveLength(2 * points);
      for (const [j, start] of smooth.x0.entries()) {
        const shortest = Math.min(...probes.map((x) => Math.abs(x[j] - start) || Infinity));
        expect(shortest / (step(functionPrecision) * Math.max(start, smooth.scale[j]))).toBeCloseTo(1, 5);
      }
    }
  },
);

test.each(METHODS)("$differences differences are accurate to $accuracy", ({ differences, accuracy }) => {
  const { gradient } = watch(smooth, { differences }).steps[0].details.matrices;
  expect(Math.abs(gradient[0] / (Math.exp(0.5) + Math.sin(3)) - 1)).toBeLessThan(accuracy);
  expect(Math.abs(gradient[1] / (0.5 * Math.cos(3) + 6) - 1)).toBeLessThan(accuracy);
  expectSolved(minimize(hs71, { differences }), HS71.x);
});

test("`auto` starts with forward differences, and raises the order when the tolerance calls for it", () => {
  expect(minimize(smooth, { maxIterations: 0 }).evaluations.values).toBe(1 + 2);
  const { value, gradient } = rosenbrock.objective;
  const offset = { ...rosenbrock, objective: (x) => 100 + value(x) };
  const slopeAtEnd = (differences) => Math.hypot(...gradient(minimize(offset, { differences, tolerance: 1e-7 }).x));
  expect(slopeAtEnd("auto")).toBeLessThan(1e-6);
  expect(slopeAtEnd("forward")).toBeGreaterThan(slopeAtEnd("auto"));
});

/** In [−1, 1], and fixed by the bits of x, as the error of a deterministic simulation is. */
function noiseAt(x, seed) {
  let hash = seed;
  for (const word of new Uint32Array(Float64Array.from(x).buffer)) {
    hash = Math.imul(hash ^ word, 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  }
  return hash / 2 ** 31;
}

const [product, squares] = [([a, b, c, d]) => a * b * c * d, (x) => Math.hypot(...x) ** 2];
const hs71WithSides = {
  ...hs71,
  equalities: [],
  inequalities: [],
  constraints: [
    { value: squares, lower: 40, upper: 40 },
    { value: product, lower: 25 },
  ],
};

test.each([
  ["constrained", hs71WithSides, HS71.x],
  ["a disc", withoutGradients(disc), [0.6, 0.8]],
  ["a valley", { ...rosenbrock, objective: (x) => 1 + rosenbrock.objective.value(x) }, [1, 1]],
])("relative noise of 1e-8 still ends in success near the answer: %s", (_, problem, answer) => {
  for (let seed = 1; seed <= 20; seed++) {
    const noisy = mapFunctions(
      problem,
      (fn, _kind, field) => (x) => fn(x) * (1 + 1e-8 * noiseAt(x, seed * 100 + field.length)),
    );
    expectSolved(minimize(noisy, { functionPrecision: 1e-8 }), answer, 5e-3);
  }
});
