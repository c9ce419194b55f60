import { inspect } from "node:util";
import { fitCurve, leastSquares, leastSquaresAsync, ProblemError } from "@karush/fit";
import { describe, expect, test } from "vitest";
import { decay, expectNear, planted, squares, times } from "./support.ts";

const curve = planted(decay, [3, 2, 1], [1, 1, 0]);
const { x0, data } = curve;
const residuals = (x) => times.map((t, i) => decay(t, x) - data.y[i]);
const gradient = (t, [a, k]) => [Math.exp(-k * t), -a * t * Math.exp(-k * t), 1];
const reference = leastSquares({ x0, residuals });

test("given derivatives, in each form, lead to the same answer with fewer evaluations", () => {
  const rows = (x) => times.map((t) => gradient(t, x));
  for (const result of [
    fitCurve({ ...curve, gradient, data: { ...data, sigma: 0.5 } }),
    leastSquares({ x0, residuals, jacobian: rows }),
    leastSquares({ x0, residuals, jacobian: (x) => ({ shape: [60, 3], data: Float64Array.from(rows(x).flat()) }) }),
  ]) {
    expectNear([...result.x, ...result.standardErrors], [...reference.x, ...reference.standardErrors], 1e-7);
    expect(result.evaluations.values).toBeLessThan(reference.evaluations.values / 2);
  }
});

test("a function may reuse its array and spoil its argument, and every call is counted", () => {
  const out = new Float64Array(60);
  let calls = 0;
  const careless = (x) => {
    calls++;
    out.set(residuals(x));
    x.fill(NaN);
    return out;
  };
  expect(leastSquares({ x0, residuals: careless })).toEqual(reference);
  expect(calls).toBe(reference.evaluations.values);
});

test("options inside the problem change nothing, and the advice says so", () => {
  const { x, termination } = fitCurve({ ...curve, options: { maxIterations: 1 } });
  expect([x, termination.advice]).toEqual([reference.x, expect.stringContaining("(maxIterations) were not used")]);
});

test("a model may have several inputs", () => {
  const x = [
    { u: 1, v: 0 },
    { u: 0, v: 1 },
    { u: 1, v: 1 },
  ];
  expectNear(
    fitCurve({ model: ({ u, v }, [a, b]) => a * u + b * v, data: { x, y: [2, 3, 5] }, x0: [0, 0] }).x,
    [2, 3],
    1e-12,
  );
});

test("the asynchronous twin takes the same steps at any concurrency", async () => {
  const shared = { x0, upper: [9, 9, 0.9] };
  const row = ([a, k]) => a * k - 7;
  const expected = leastSquares({ ...shared, residuals, equalities: [row] });
  for (const concurrency of [1, 4]) {
    let [running, most] = [0, 0];
    const slow = async (x) => {
      most = Math.max(most, ++running);
      await Promise.resolve();
      running--;
      return residuals(x);
    };
    const result = await leastSquaresAsync(
      { ...shared, residuals: slow, equalities: [async (x) => row(x)] },
      { concurrency },
    );
    expect(result).toEqual(expected);
    expect(most).toBe(concurrency);
  }
});

describe("a fit that is cut short returns its best point", () => {
  const expectBest = (result, status) => {
    expect(result).toMatchObject({ status, success: false, standardErrors: [NaN, NaN, NaN] });
    expect(result.f).toBeLessThan(squares(residuals(x0)));
    expect(result.residuals).toEqual(residuals(result.x));
  };

  test.each([
    [{ maxIterations: 2 }, "limit"],
    [{ maxEvaluations: 15 }, "limit"],
    [{ onIteration: ({ iteration }) => iteration < 2 }, "stopped"],
  ])("by %o", (options, status) => expectBest(leastSquares({ x0, residuals }, options), status));

  test.each([0, 15])("by an abort while call %i hangs", async (hanging) => {
    const controller = new AbortController();
    let calls = 0;
    const slow = (x) => (calls++ < hanging ? residuals(x) : new Promise(() => setTimeout(() => controller.abort())));
    const result = await leastSquaresAsync({ x0, residuals: slow }, { signal: controller.signal });
    if (hanging > 0) expectBest(result, "stopped");
    else expect(result).toMatchObject({ status: "stopped", x: x0, f: NaN });
  });
});

test("an exception passes through, and NaN at the start is reported by index", async () => {
  const broken = () => Promise.reject(new RangeError("no licence"));
  await expect(leastSquaresAsync({ x0, residuals: broken })).rejects.toThrow("no licence");
  const { status, termination } = leastSquares({ x0, residuals: (x) => residuals(x).with(7, NaN) });
  expect([status, termination.message]).toEqual(["failed", expect.stringContaining("residual 7 is NaN")]);
});

test.each([
  [{ data: { ...data, y: data.y.with(3, NaN) } }, "data.y[3] must be a finite number, not NaN"],
  [{ data: { ...data, x: times.with(5, null) } }, "data.x[5] must be a finite number"],
  [
    {
      data: {
        x: [
          [1, 2],
          [3, NaN],
        ],
        y: [1, 2],
      },
    },
    "data.x[1][1] must be a finite number",
  ],
  [{ data: { ...data, y: data.y.slice(1) } }, "data.y has 59 entries, but data.x has 60"],
  [{ data: { ...data, sigma: [1] } }, "data.sigma has 1 entries, but data.x has 60"],
  [{ data: { ...data, sigma: times } }, "data.sigma[0] must be a finite number above 0, not 0"],
  [{ data: { x: [], y: [] } }, "data.x must be an array with an entry for each point"],
  [{ sigma: 1 }, "did you mean data.sigma?"],
  [{ bounds: [] }, "did you mean lower and upper?"],
  [{ loss: "soft_l1" }, 'loss must be "squares", "huber", "soft-l1" or "cauchy"'],
  [{ lossScale: 2 }, "lossScale needs a loss"],
  [{ model: () => () => 1 }, "model returned a function for data.x[0]"],
  [{ model: () => Promise.reject(new Error("late")) }, "model returned a promise; use leastSquaresAsync"],
  [{ data: { x: [new Date(0), new Date("?")], y: [1, 2] } }, "data.x[1] is an invalid Date"],
  [{ gradient: () => [1] }, "the gradient for data.x[0] has 1 entries, but x0 has 3"],
])("a malformed curve is refused: %#", (change, message) => {
  expect(() => fitCurve({ ...curve, ...change })).toThrow(ProblemError);
  expect(() => fitCurve({ ...curve, ...change })).toThrow(message);
});

test.each([
  [
    { residuals: (x) => residuals(x).slice(x[0] === 1 ? 0 : 1) },
    {},
    "60 values at the start, but then an array of length 59",
  ],
  [{ residuals: () => 3 }, {}, "what residuals returns must be an array of numbers, not 3"],
  [{ residuals: () => [1, "2"] }, {}, 'residual 1 must be a number, not "2"'],
  [{ residuals: async (x) => residuals(x) }, {}, "use leastSquaresAsync"],
  [{ sigma: [1, 2] }, {}, "sigma has 2 entries, but the residuals number 60"],
  [{ jacobian: () => [[1, 2, 3]] }, {}, "the Jacobian has 1 rows, but the residuals number 60"],
  [{ objective: () => 1 }, {}, "did you mean residuals?"],
  [{}, { maxIteration: 3 }, "did you mean maxIterations?"],
  [{}, { concurrency: 2 }, "an option of leastSquaresAsync only"],
])("a malformed problem or option is refused: %#", (change, options, message) => {
  expect(() => leastSquares({ x0, residuals, ...change }, options)).toThrow(message);
});

test.each([{ model: (t, a, k) => a * Math.exp(-k * t) }, { x0: [1, 1] }])(
  "a model that lacks a parameter is told how it gets them: %#",
  (change) => {
    const { status, termination } = fitCurve({ ...curve, ...change });
    expect(status).toBe("failed");
    expect(termination.advice).toContain("x0 has every parameter: functions get them as one array");
  },
);

test("a result prints its parameters whole, and only its first residuals", () => {
  const result = leastSquares({ x0: new Array(12).fill(0), residuals: (x) => [...x, ...x.map((value) => value - 2)] });
  expect(inspect(result)).toMatch(/residuals: .* 14 more items/);
  expect(inspect(result)).not.toMatch(/ x: .*more items/);
});
