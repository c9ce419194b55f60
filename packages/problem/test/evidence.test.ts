import { HEAP, hasRunAway, Iterate } from "@karush/problem/internal";
import { expect, test } from "vitest";

function pointWith(x, values, rowBounds = { lower: [], upper: [] }, sense = 1) {
  const point = new Iterate(HEAP, x.length, values.length - 1);
  point.x.set(x);
  point.values.set(values);
  point.summarise(rowBounds, sense);
  return point;
}

test("a point's violation is relative to a large bound, and its infeasibility is the plain sum", () => {
  const rowBounds = { lower: [1000, -Infinity, 0], upper: [Infinity, 0.5, 1] };
  expect(pointWith([0], [900, 0.75, 1, 7], rowBounds, -1)).toMatchObject({
    violations: Float64Array.of(100, 0.25, 0),
    violation: 0.25,
    infeasibility: 100.25,
    f: -7,
    failure: -1,
  });
  expect(pointWith([0], [900, NaN, 1, 7], rowBounds).failure).toBe(1);
});

test("iterates have run away only if f fell, and no bound lies ahead of them", () => {
  const runs = (x, f, lower, upper) => {
    const origin = { x0: [1], f: 0, slope: 1, bounds: { lower: [lower], upper: [upper] } };
    return hasRunAway(pointWith([x], [f]), Float64Array.of(x), origin, false);
  };
  expect([
    runs(1e21, -1e21, 0, Infinity),
    runs(-1e21, -1e21, -Infinity, 0),
    runs(9, -1e200, 0, Infinity),
  ]).not.toContain(false);
  expect([runs(1e21, 1, 0, Infinity), runs(1e9, -1e9, 0, Infinity), runs(9, -1e200, -Infinity, 10)]).not.toContain(
    true,
  );
});
