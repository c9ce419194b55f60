import { fitCurve, leastSquares } from "@karush/fit";
import { describe, expect, test } from "vitest";
import { decay, errors, expectNear, normals, planted, range, squares, times } from "./support.ts";

const { cos, exp, sin } = Math;
const peak = (t, [a, centre, width, c]) => a * exp(-(((t - centre) / width) ** 2)) + c;
const twoDecays = (t, [a, k, b, l]) => a * exp(-k * t) + b * exp(-l * t);

// Moré, Garbow and Hillstrom's problems with large residuals, and their published minima.
test.each([
  [
    "Brown and Dennis",
    [25, 5, -5, -1],
    85822.2,
    400,
    (x) =>
      range(20, (i) => (i + 1) / 5).map((t) => (x[0] + t * x[1] - exp(t)) ** 2 + (x[2] + x[3] * sin(t) - cos(t)) ** 2),
  ],
  [
    "Jennrich and Sampson",
    [0.3, 0.4],
    124.362,
    400,
    ([a, b]) => range(10, (i) => 4 + 2 * i - exp((i + 1) * a) - exp((i + 1) * b)),
  ],
  [
    "Freudenstein and Roth",
    [0.5, -2],
    48.9842,
    400,
    ([a, b]) => [-13 + a + ((5 - b) * b - 2) * b, -29 + a + ((b + 1) * b - 14) * b],
  ],
])("%s is solved and claimed", (_, x0, best, maxEvaluations, residuals) => {
  const { success, f } = leastSquares({ x0, residuals }, { maxEvaluations });
  expect(success).toBe(true);
  expectNear([f], [best], 1e-5);
});

test("an exact fit is claimed, also where its Jacobian is singular or it is the start", () => {
  const powell = leastSquares({
    x0: [3, -1, 0, 1],
    residuals: ([a, b, c, d]) => [a + 10 * b, c - d, (b - 2 * c) ** 2, (a - d) ** 2],
  });
  expect(powell.success).toBe(true);
  expect(Math.hypot(...powell.x)).toBeLessThan(1e-8);
  const y = times.map((t) => 1 + 3 / exp(2 * t));
  expect(fitCurve({ model: decay, data: { x: times, y }, x0: [3, 2, 1] })).toMatchObject({
    success: true,
    iterations: 0,
  });
});

describe("the planted curve, or a better one, is found from", () => {
  test.each([
    ["equal terms, on a saddle", planted(twoDecays, [3, 2, 1, 0.2], [1, 1, 1, 1])],
    ["a zero Jacobian", planted((t, [a, k]) => a * (1 - exp(-k * t)), [3, 0.5], [0, 0])],
    ["a saddle of the third order", planted((t, [a, b, c]) => a * b * c * t, [-1, 2, 3], [0, 0, 0])],
    ["a plateau", planted(decay, [3, 2, 1], [1, 1e4, 0])],
    ["a sum of squares of 1e82", planted((t, [a, k]) => a * exp(16 * k * t), [2, 0.03], [1, 1])],
    [
      "a rate that is 1e9 too small",
      planted(
        decay,
        [3, 2e9, 1],
        [1, 1, 1],
        times.map((t) => t * 1e-9),
      ),
    ],
    [
      "a peak at a time stamp",
      planted(
        peak,
        [2, 1.7e9 + 3, 0.5, 1],
        [1, 1.7e9 + 2.5, 1, 0],
        times.map((t) => t + 1.7e9),
      ),
    ],
    ["a baseline of 1e9", planted(decay, [3, 2, 1e9], [1, 1, 1e9])],
    ["the edge of the domain", planted((t, [a, b]) => Math.sqrt(a) * t + b, [4, 1], [0, 0])],
    [
      "outside a bound on which the model is undefined",
      { ...planted((t, [a]) => Math.log(a) * t, [4], [-1]), lower: [0] },
    ],
  ])("%s", (_, curve) => {
    const { success, f } = fitCurve(curve);
    expect(success).toBe(true);
    expect(f).toBeLessThan(squares(errors));
  });
});

test("data that is all zero is fitted exactly", () => {
  const result = fitCurve({
    model: (t, [a, k]) => a * exp(-k * t),
    data: { x: times, y: times.map(() => 0) },
    x0: [1, 1],
  });
  expect(result).toMatchObject({ success: true, f: 0, undetermined: ["x[1]"] });
});

test("a point of enormous weight acts as a constraint", () => {
  const curve = planted(decay, [3, 2, 1], [1, 1, 0]);
  const sigma = times.map((_, i) => (i === 7 ? 1e-8 : 1));
  const weighted = fitCurve({ ...curve, data: { ...curve.data, sigma } }, { maxIterations: 300 });
  const constrained = fitCurve({ ...curve, equalities: [(x) => decay(times[7], x) - curve.data.y[7]] });
  expect(weighted.success).toBe(true);
  expectNear(weighted.x, constrained.x, 1e-5);
});

test("a maximum with a regular Jacobian is left", () => {
  const { x } = leastSquares({ x0: [0], residuals: ([a]) => [a * a - 1, 0.1 * a] });
  expectNear([Math.abs(x[0])], [Math.sqrt(0.995)], 1e-8);
});

const { data } = planted(decay, [3, 2, 1]);
const residualsOf = (model) => (x) => times.map((t, i) => model(t, x) - data.y[i]);
const reference = leastSquares({ x0: [1, 1, 1], residuals: residualsOf(decay) });

test("the units of the residuals and of the parameters change nothing", () => {
  const normal = normals(5);
  for (let k = 0; k < 20; k++) {
    const [unit, ...units] = range(4, () => 10 ** (10 * normal()));
    const unscaled = (x) => x.map((value, j) => value / units[j]);
    const result = leastSquares({ x0: units, residuals: (x) => residualsOf(decay)(unscaled(x)).map((r) => unit * r) });
    expect(result.success).toBe(true);
    expectNear(unscaled(result.x), reference.x, 1e-8);
    expectNear(unscaled(result.standardErrors), reference.standardErrors, 1e-6);
  }
});

test("data 1e20 times the start is reached", () => {
  const result = fitCurve({ model: decay, data: { x: times, y: data.y.map((y) => 1e20 * y) }, x0: [1, 1, 1] });
  expectNear(
    result.x,
    reference.x.map((value, j) => (j === 1 ? value : 1e20 * value)),
    1e-7,
  );
});

const jitter = normals(9);
test.each([
  ["single precision", (t, x) => Math.fround(decay(t, x.map(Math.fround)))],
  ["four decimals", (t, x) => Number(decay(t, x).toFixed(4))],
  ["random errors", (t, x) => decay(t, x) * (1 + 1e-6 * jitter())],
])("a model with %s needs no option", (_, model) => {
  const result = leastSquares({ x0: [1, 1, 0], residuals: residualsOf(model) });
  expect(result.success).toBe(true);
  expectNear(result.x, reference.x, 2e-4);
  expectNear(result.standardErrors, reference.standardErrors, 0.02);
});

describe("no success is claimed", () => {
  test.each([false, true])("on a plateau, with a given gradient: %s", (isGiven) => {
    const gradient = (t, [a, centre, width]) => {
      const [u, bell] = [(t - centre) / width, peak(t, [1, centre, width, 0])];
      return [bell, (2 * a * bell * u) / width, (2 * a * bell * u * u) / width, 1];
    };
    const curve = { ...planted(peak, [2, 3, 0.5, 1], [1, -40, 0.1, 0]), gradient: isGiven ? gradient : undefined };
    const result = fitCurve({ ...curve, variableNames: ["height", "centre", "width", "base"] });
    expect(result.status).toBe("failed");
    expect(result.termination.advice).toMatch(/plateau.*centre/);
    expect(result.standardErrors).toEqual([NaN, NaN, NaN, NaN]);
  });

  test("along an asymptote", () => {
    const result = fitCurve({
      model: (t, [a, b]) => (a * t) / (b + t),
      data: { x: times, y: times.map((t) => t * t) },
      x0: [1, 1],
      lower: [0, 0],
    });
    expect(result.success).toBe(false);
    expect(result.termination.advice).toMatch(/x\[0\], x\[1\] grow without end/);
  });

  test("with a wrong derivative, which is named", () => {
    const gradient = (t, [a, k]) => [exp(-k * t), a * t * exp(-k * t), 1];
    const result = fitCurve({ model: decay, gradient, data, x0: [1, 1, 0] });
    expect(result.status).toBe("failed");
    expect(result.termination.advice).toMatch(/residual \d+ by x\[1\] is wrong/);
  });

  test("when one weight hides the other residuals", () => {
    const result = fitCurve({
      model: decay,
      data: { ...data, sigma: times.map((_, i) => (i === 7 ? 1e-13 : 1)) },
      x0: [1, 1, 0],
    });
    expect([result.status, result.termination.advice]).toEqual(["failed", expect.stringContaining("sigma[7]")]);
  });

  test("when the squares underflow", () => {
    const result = leastSquares({ x0: [2], residuals: ([a]) => [1e-170 * a] });
    expect([result.status, result.termination.message]).toEqual(["failed", expect.stringContaining("underflow")]);
  });

  test("where the domain ends before the minimum", () => {
    const result = leastSquares({ x0: [2, 0], residuals: ([a, b]) => [a < 1 ? NaN : a, b - 1] });
    expect(result.status).toBe("failed");
    expect(result.termination.advice).toMatch(/give bounds/);
  });
});
