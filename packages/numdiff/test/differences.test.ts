import { gradient, jacobian } from "@karush/numdiff";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";

const f = ([a, b]) => Math.exp(a) * Math.sin(b) + a * a * b;
const exact = ([a, b]) => [Math.exp(a) * Math.sin(b) + 2 * a * b, Math.exp(a) * Math.cos(b) + a * a];
const errorAt = (x, estimate) => Math.max(...exact(x).map((slope, j) => Math.abs(estimate[j] - slope)));

const pairOf = (entry) => fc.tuple(entry, entry);
const points = pairOf(fc.double({ min: -1, max: 1, noNaN: true }));
const always = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 200 });

describe.each([
  { method: "forward", order: 1, accuracy: 3e-6 },
  { method: "central", order: 2, accuracy: 2e-8 },
  { method: "richardson", order: 6, accuracy: 1e-9 },
])("$method", ({ method, order, accuracy }) => {
  test("matches the closed form, also on a bound", () => {
    always(points, fc.constantFrom("lower", "upper", "neither"), (x, side) => {
      expect(errorAt(x, gradient(f, x, { method, [side]: x }))).toBeLessThan(accuracy);
    });
  });

  test(`is exact up to degree ${order}, and no further`, () => {
    // So large a scale makes truncation stand far above rounding.
    const options = { method, precision: 1e-2, scale: [100] };
    for (const lower of [-Infinity, 0]) {
      const slopeOf = (degree) => gradient(([a]) => a + a ** degree, [0], { ...options, lower: [lower] })[0];
      for (let degree = 2; degree <= order; degree++) expect(slopeOf(degree)).toBeCloseTo(1, 8);
      expect(Math.abs(slopeOf(order + 1) - 1)).toBeGreaterThan(0.01);
    }
  });

  test(`takes ${order} fresh points for each variable, and leaves x alone`, () => {
    const counted = vi.fn(f);
    gradient(counted, Object.freeze([0.5, 0.25]), { method });
    expect(counted).toHaveBeenCalledTimes(1 + 2 * order);
    expect(new Set(counted.mock.calls.map(([x]) => x)).size).toBe(1 + 2 * order);
  });

  test("stays within bounds, however narrow", () => {
    const rooms = pairOf(fc.constantFrom(0, Number.MIN_VALUE, 1e-300, 2e-16, 1e-15, 1e-9, 1e-4, 1));
    always(points, rooms, rooms, (x, below, above) => {
      const [lower, upper] = [x.map((v, j) => v - below[j]), x.map((v, j) => v + above[j])];
      const guarded = (point) => {
        expect(point.every((v, j) => v >= lower[j] && v <= upper[j])).toBe(true);
        return f(point);
      };
      for (const [j, slope] of gradient(guarded, x, { method, lower, upper }).entries()) {
        if (lower[j] === upper[j]) expect(slope).toBeNaN();
        else if (upper[j] - lower[j] > 1e-300) expect(Number.isFinite(slope)).toBe(true);
      }
    });
  });

  test("`scale` suits the step to a tiny variable", () => {
    const [slope] = gradient(([a]) => Math.exp(1e9 * a), [0], { method, scale: [1e-9] });
    expect(Math.abs(slope / 1e9 - 1)).toBeLessThan(accuracy);
  });

  test("`precision` suits the step to noise", () => {
    const x = [0.3, 0.7];
    const noisy = (point) => Math.fround(f(point));
    const errorWith = (precision) => errorAt(x, gradient(noisy, x, { method, precision }));
    expect(errorWith(1e-7)).toBeLessThan(Math.min(5e-3, errorWith(1e-16)));
  });
});

test("a Jacobian has a row for each value, also when the function reuses its array", () => {
  const out = new Float64Array(3);
  const rows = jacobian(
    ([a, b]) => {
      out.set([a * b, a + b, 7]);
      return out;
    },
    Float64Array.of(2, 3),
  );
  expect(rows).toEqual(
    [
      [3, 2],
      [1, 1],
      [0, 0],
    ].map((row) => row.map((v) => expect.closeTo(v, 8))),
  );
});

test.each([
  ["method", [1, 1], { method: "backward" }],
  ["precision", [1, 1], { precision: 0 }],
  ["lower has 1", [1, 1], { lower: [0] }],
  ["scale[1]", [1, 1], { scale: [1, -1] }],
  ["x[1]", [1, NaN], {}],
  ["x[0] = 1 is outside", [1, 1], { upper: [0, 2] }],
])("bad arguments are refused before any evaluation: %s", (words, x, options) => {
  const counted = vi.fn(f);
  expect(() => gradient(counted, x, options)).toThrow(words);
  expect(counted).not.toHaveBeenCalled();
});

test("a function that returns the wrong kind of thing is told so", () => {
  expect(() => jacobian(f, [1, 1])).toThrow("must return an array");
  expect(() => gradient((x) => x, [1, 1])).toThrow("must return a number");
  expect(() => gradient(async (x) => f(x), [1, 1])).toThrow("must return a number");
  expect(() => jacobian(([a]) => (a === 1 ? [a, a] : [a]), [1])).toThrow("2 values at x, but 1");
});
