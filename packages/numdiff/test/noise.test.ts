import { measureNoise, noiseIn, StepLadder } from "@karush/numdiff/internal";
import { expect, test } from "vitest";

/** Uniform on [−1, 1), and fixed by the bits of x. */
function jitter(x) {
  let hash = 1;
  for (const word of new Uint32Array(Float64Array.of(x).buffer)) {
    hash = Math.imul(hash ^ word, 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  }
  return hash / 2 ** 31;
}

const finish = (task) => task.next().value;

const samplerOf = (functions, calls = []) =>
  function* (places) {
    calls.push(...places);
    return places.map((place) => functions.map((f) => f(place)));
  };

const noiseAt = (x, ...functions) => {
  const onLine = functions.map((f) => (t) => f(x + 0.731 * t * x));
  return finish(
    measureNoise(
      samplerOf(onLine),
      onLine.map((f) => f(0)),
    ),
  );
};

function ladderFor(f, x, { lower = -Infinity, upper = Infinity, calls = [] } = {}) {
  const size = Math.max(1, Math.abs(x));
  const section = { x, lower, upper, sample: samplerOf([f], calls), values: [f(x)], weights: [1] };
  return new StepLadder(section, 5e-7 * size, size);
}

test("the table finds the deviation of noise on a steep and curved function", () => {
  const estimates = Array.from({ length: 400 }, (_, start) =>
    noiseIn(Array.from({ length: 7 }, (_, k) => 50 * k + 3 * k * k + 1e-3 * jitter(7 * start + k))),
  );
  const deviation = Math.hypot(...estimates) / Math.sqrt(estimates.length);
  expect(deviation / (1e-3 / Math.sqrt(3))).toBeCloseTo(1, 0.5);
});

test("a polynomial has no noise, and one stair cannot tell", () => {
  expect(noiseIn([0, 1, 8, 27, 64, 125, 216])).toBe(0);
  expect(noiseIn([2, 2, 2, 2, 3, 3, 3])).toBeNaN();
});

test("each function's noise is found at its own spacing", () => {
  const [double, single, cents, constant] = noiseAt(
    1.3,
    Math.exp,
    (x) => Math.fround(Math.exp(x)),
    (x) => Math.round(1e4 * Math.exp(x)) / 100,
    () => 4,
  );
  // Rounding to a unit q has the deviation q / √12.
  expect(double).toBeLessThan(2e-15);
  expect(Math.abs(Math.log10(single / (2 ** -22 / Math.sqrt(12))))).toBeLessThan(0.7);
  expect(Math.abs(Math.log10(cents / (0.01 / Math.sqrt(12))))).toBeLessThan(0.7);
  expect(constant).toBe(0);
});

test("noise is measured on the side that is in the domain", () => {
  expect(noiseAt(2, (x) => (x > 2 ? NaN : x + 1e-6 * jitter(x)))[0]).toBeGreaterThan(1e-7);
});

const eps = Number.EPSILON;

test.each([
  ["a tiny variable on its bound", (x) => 1 / (1 + x / 2e-9), 0, -5e8, eps, 1e-8, { lower: 0 }],
  ["a narrow bump on a large offset", (x) => Math.exp(-((x - 2 ** 31) ** 2)), 2 ** 31 + 1, -2 / Math.E, 1e-7, 1e-3],
  ["a huge variable", (x) => (x / 1e12 - 2) ** 2, 1, -4e-12, 4 * eps, 1e-6],
  ["a large constant", (x) => 1e12 + 100 * x * x, 0.5, 100, 1e-4, 1e-4],
  ["single precision", (x) => Math.fround(Math.exp(x)), 1, Math.E, 1e-7, 1e-3],
  ["a rounded input", (x) => Math.log(Math.round(100 * x) / 100), 10, 0.1, eps, 0.05],
  ["a cliff", (x) => (x > 1 ? 1e10 : x * x), 1, 2, eps, 1e-8],
  ["the edge of a domain", (x) => (x < 1 ? NaN : Math.exp(x)), 1, Math.E, eps, 1e-8],
])("the chosen step gives the slope of %s", (_, f, x, slope, noise, accuracy, bounds = {}) => {
  const calls = [];
  const { slopes } = finish(ladderFor(f, x, { ...bounds, calls }).choose([noise], 0));
  expect(Math.abs(slopes[0] / slope - 1)).toBeLessThan(accuracy);
  expect(Math.min(...calls)).toBeGreaterThanOrEqual(bounds.lower ?? -Infinity);
});

test.each([
  ["the floor between two walls", (x) => Math.max(0, Math.abs(x - 1.001) - 0.005) ** 2, 0],
  ["a function that is all rounding", (x) => Math.sin(x) ** 2 + Math.cos(x) ** 2 - 1, eps],
])("%s has no slope", (_, f, noise) => {
  expect(finish(ladderFor(f, 1).choose([noise], 0)).slopes).toEqual([0]);
});

test("four points confirm the usual step where it serves, and refute it where it does not", () => {
  const calls = [];
  expect(finish(ladderFor(Math.exp, 1, { calls }).confirmFirst([eps], 1e-7)).slopes[0]).toBeCloseTo(Math.E, 8);
  expect(calls).toHaveLength(4);
  const rounded = (x) => Math.exp(Math.round(100 * x) / 100);
  for (const f of [rounded, (x) => Math.sin(1e5 * x)]) {
    expect(finish(ladderFor(f, 1).confirmFirst([eps], 1e-7))).toBeUndefined();
  }
});
