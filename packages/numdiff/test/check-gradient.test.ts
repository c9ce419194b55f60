import { checkGradient } from "@karush/numdiff";
import fc from "fast-check";
import { expect, test } from "vitest";

const f = ([a, b]) => Math.exp(a) + a * b + b ** 3;
const exact = ([a, b]) => [Math.exp(a) + b, a + 3 * b * b];
const entry = fc.double({ min: 0.1, max: 5, noNaN: true });

test("a right gradient passes, and an error of 0.1% is found", () => {
  const property = fc.property(fc.tuple(entry, entry), fc.nat(1), (x, index) => {
    const right = exact(x);
    const given = 1.001 * right[index];
    expect(checkGradient(f, right, x)).toEqual([]);
    expect(checkGradient(f, right.with(index, given), x, { lower: x })).toEqual([
      { index, given, estimate: expect.closeTo(right[index], 6) },
    ]);
  });
  fc.assert(property, { seed: 1 });
});

test("a component that is NaN is wrong", () => {
  expect(checkGradient(f, [NaN, 4], [1, 1])).toMatchObject([{ index: 0 }]);
});

test("nothing is blamed where differences cannot tell", () => {
  expect(checkGradient((x) => 1e12 + f(x), exact([1, 1]), [1, 1])).toEqual([]);
  expect(checkGradient(([a]) => Math.sin(1e4 * a), [1e4], [0])).toEqual([]);
  expect(checkGradient(f, [99, 4], [1, 1], { lower: [1, 0], upper: [1, 2] })).toEqual([]);
  expect(checkGradient(([a]) => Math.log(a), [1e9], [1e-9])).toEqual([]);
});

test("a gradient of the wrong length is refused", () => {
  expect(() => checkGradient(f, [1], [1, 1])).toThrow("1 entries, but x has 2");
});
