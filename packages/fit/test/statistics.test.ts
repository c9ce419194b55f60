import { fitCurve, leastSquares } from "@karush/fit";
import { expect, test } from "vitest";
import { decay, errors, expectNear, normals, planted, range, squares, straightLine, sum, times } from "./support.ts";

const line = (t, [a, b]) => a + b * t;
const y = times.map((t, i) => 1 + 2 * t + errors[i]);
const data = { x: times, y };
const plain = straightLine(times, y);
const plainErrors = [0, 3].map((k) => Math.sqrt((plain.covariance[k] * plain.chiSquared) / 58));

test.each([false, true])("a weighted line has the textbook's covariance, with absoluteSigma %s", (absoluteSigma) => {
  const sigma = times.map((t) => 0.01 * (1 + t));
  const exact = straightLine(times, y, sigma);
  const result = fitCurve({ model: line, data: { ...data, sigma }, x0: [0, 0], absoluteSigma });
  const factor = absoluteSigma ? 1 : exact.chiSquared / 58;
  expect(result).toMatchObject({ success: true, rank: 2, degreesOfFreedom: 58, undetermined: [] });
  expectNear([...result.x, result.f], [...exact.line, exact.chiSquared], 1e-9);
  expectNear(
    result.covariance.flat(),
    exact.covariance.map((entry) => factor * entry),
    1e-7,
  );
  expectNear(
    result.residuals,
    times.map((t, i) => line(t, result.x) - y[i]),
    1e-12,
  );
});

test("more residuals than a block give the same line", () => {
  const normal = normals(7);
  const x = range(1001, (i) => i);
  const values = x.map((t) => 3 - t + normal());
  const exact = straightLine(x, values);
  const result = fitCurve({ model: line, data: { x, y: values }, x0: [0, 0], absoluteSigma: true });
  expectNear([...result.x, ...result.covariance.flat()], [...exact.line, ...exact.covariance], 1e-7);
});

test.each([
  ["a bound", { upper: [0.5, Infinity] }],
  ["equal bounds", { lower: [0.5, -Infinity], upper: [0.5, Infinity] }],
  ["a row of A", { A: [[2, 0]], upperA: [1] }],
  ["a nonlinear row", { inequalities: [([a]) => 0.125 - a ** 3] }],
])("a parameter held by %s has no error, and the other has that of the smaller model", (_, constraint) => {
  const slope = sum(times.map((t, i) => t * (y[i] - 0.5))) / squares(times);
  const f = squares(times.map((t, i) => 0.5 + slope * t - y[i]));
  const result = fitCurve({ model: line, data, x0: [0.1, 0], ...constraint });
  expect(result).toMatchObject({ success: true, rank: 1, degreesOfFreedom: 59 });
  expectNear(result.x, [0.5, slope], 1e-8);
  expectNear(result.standardErrors, [0, Math.sqrt(f / 59 / squares(times))], 1e-7);
});

test("parameters that the data cannot tell apart are named, and the others keep their errors", () => {
  const model = (t, [a, b, c]) => a + b * c * t;
  const result = fitCurve({ model, data, x0: [1, 1, 1, 1], variableNames: ["a", "b", "c", "unused"] });
  expect(result).toMatchObject({ success: true, rank: 2, degreesOfFreedom: 58, undetermined: ["b", "c", "unused"] });
  expectNear([result.x[0], result.x[1] * result.x[2]], plain.line, 1e-7);
  expectNear([result.standardErrors[0]], [plainErrors[0]], 1e-6);
  expect(result.standardErrors.slice(1)).toEqual([Infinity, Infinity, Infinity]);
  expect(result.covariance[0][1]).toBeNaN();
});

test("a constraint that removes the redundancy gives every parameter an error", () => {
  const model = (t, [a, b, c]) => a + (b + c) * t;
  const result = fitCurve({ model, data, x0: [0, 0, 1], A: [[0, 1, -1]], lowerA: [0], upperA: [0] });
  expect(result.undetermined).toEqual([]);
  expectNear(result.standardErrors, [plainErrors[0], plainErrors[1] / 2, plainErrors[1] / 2], 1e-6);
});

test("an ill-conditioned polynomial keeps its full rank", () => {
  const model = (t, x) => x.reduce((total, coefficient) => total * (t + 3) + coefficient, 0);
  const result = fitCurve(
    planted(
      model,
      range(9, (j) => 10 ** (j - 6)),
      range(9, () => 0),
    ),
  );
  expect(result).toMatchObject({ success: true, rank: 9 });
  expect(result.f).toBeLessThan(squares(errors));
});

test("without a degree of freedom there is no estimate of the errors", () => {
  const result = leastSquares({ x0: [1], residuals: ([a]) => [a * a - 2] });
  expect(result).toMatchObject({ success: true, degreesOfFreedom: 0, standardErrors: [NaN] });
  expectNear(result.x, [Math.SQRT2], 1e-14);
});

const LOSSES = {
  huber: (z) => (z <= 1 ? z : 2 * Math.sqrt(z) - 1),
  "soft-l1": (z) => 2 * (Math.sqrt(1 + z) - 1),
  cauchy: (z) => Math.log(1 + z),
};

test.each(Object.keys(LOSSES))("the %s loss sees through outliers, and x is its minimum", (loss) => {
  const curve = planted(decay, [3, 2, 1], [1, 1, 0]);
  for (const i of [4, 17, 30, 44]) curve.data.y[i] += 5;
  const total = (x) =>
    sum(times.map((t, i) => 0.02 ** 2 * LOSSES[loss](((decay(t, x) - curve.data.y[i]) / 0.02) ** 2)));
  const { success, x, f } = fitCurve({ ...curve, loss, lossScale: 0.02 });
  expect(success).toBe(true);
  expectNear(x, [3, 2, 1], 0.01);
  expectNear([f], [total(x)], 1e-10);
  for (const j of x.keys()) for (const h of [-1e-6, 1e-6]) expect(total(x.with(j, x[j] + h))).toBeGreaterThan(f);
});

test("a tiny scale gives the median", () => {
  const values = [...errors, 100].toSorted((a, b) => a - b);
  const result = leastSquares({
    x0: [1],
    residuals: ([a]) => values.map((v) => a - v),
    loss: "huber",
    lossScale: 1e-7,
  });
  expect(result.success).toBe(true);
  expect(result.x[0]).toBeCloseTo(values[30], 9);
});

test("a sentinel of 1e37 in the data does a Cauchy fit no harm", () => {
  const curve = { ...planted(decay, [3, 2, 1], [1, 1, 0]), loss: "cauchy", lossScale: 0.02 };
  const { x, y } = curve.data;
  const result = fitCurve({ ...curve, data: { x: [...x, 1], y: [...y, 1e37] } });
  expect(result.success).toBe(true);
  expectNear(result.x, fitCurve(curve).x, 1e-7);
});

test("Huber's loss at 1.345 has the efficiency of 95% that it is known for", () => {
  const normal = normals(3);
  const values = range(20_000, normal);
  const problem = { x0: [1], residuals: ([a]) => values.map((v) => a - v), loss: "huber", lossScale: 1.345 };
  const expected = [1 / Math.sqrt(0.95 * values.length)];
  expectNear(leastSquares({ ...problem, absoluteSigma: true }).standardErrors, expected, 1e-4);
  expectNear(leastSquares(problem).standardErrors, expected, 0.02);
});

test.each(Object.keys(LOSSES))("a scale far below the errors gives the %s loss no false precision", (loss) => {
  const normal = normals(5);
  const fits = range(100, () =>
    fitCurve({
      model: (t, [a, b]) => a + b * t,
      data: { x: times, y: times.map(() => 1e4 * normal()) },
      x0: [1, 1],
      loss,
    }),
  );
  const scatter = Math.sqrt(squares(fits.map(({ x }) => x[1])) / fits.length);
  const claimed = sum(fits.map(({ standardErrors }) => standardErrors[1])) / fits.length;
  // Cauchy's loss then has a minimum at each pair of points, which no local estimate can see.
  expectNear([claimed], [scatter], loss === "cauchy" ? 0.5 : 0.2);
});
