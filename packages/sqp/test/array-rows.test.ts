import { checkGradients, minimize, minimizeAsync, ProblemError } from "@karush/sqp";
import { describe, expect, test } from "vitest";

const near = (values) => values.map((value) => expect.closeTo(value, 5));

// The point nearest to (3, 4, 5) with a ≤ 1, b² ≤ 4 and c ≤ 9 is (1, 2, 5).
const objective = ([a, b, c]) => (a - 3) ** 2 + (b - 4) ** 2 + (c - 5) ** 2;
const limits = ([a, b]) => [1 - a, 4 - b * b];
const slopes = ([, b]) => [
  [-1, 0, 0],
  [0, -2 * b, 0],
];
const separately = (value, gradient) =>
  [0, 1].map((k) => ({ value: (x) => value(x)[k], gradient: gradient && ((x) => gradient(x)[k]) }));
const problemWith = (...rows) => ({ x0: [0, 1, 0], objective, inequalities: [...rows, ([, , c]) => 9 - c] });

describe.each([
  ["differences", undefined],
  ["gradients", slopes],
])("a function that returns an array, with %s", (_, gradient) => {
  test("is its rows, in order", () => {
    const result = minimize(problemWith({ value: limits, gradient }));
    expect(result).toMatchObject({ x: near([1, 2, 5]), multipliers: { inequalities: near([4, 1, 0]) } });
    expect(result).toEqual(minimize(problemWith(...separately(limits, gradient))));
  });

  test("is called once for each point, and may reuse its array", () => {
    const [points, gradientPoints, reused] = [[], [], new Float64Array(2)];
    const value = (x) => {
      points.push(x);
      reused.set(limits(x));
      return reused;
    };
    const counted = gradient && ((x) => gradientPoints.push(x) && gradient(x));
    const result = minimize(problemWith({ value, gradient: counted }));
    expect(result.x).toEqual(near([1, 2, 5]));
    expect(points.length).toBeLessThanOrEqual(result.evaluations.values);
    for (const seen of [points, gradientPoints]) expect(new Set(seen).size).toBe(seen.length);
  });

  test("may answer late, at several points at once", async () => {
    const late = (fn) => fn && (async (x) => fn(x));
    const result = await minimizeAsync(problemWith({ value: late(limits), gradient: late(gradient) }), {
      concurrency: 3,
    });
    expect(result).toEqual(minimize(problemWith({ value: limits, gradient })));
  });
});

test("two-sided rows take a bound each, or one for all, and are named by their position", () => {
  const events = [];
  const constraints = [
    { value: ([a, b]) => [a, b * b], lower: -5, upper: [1, null] },
    { name: "load", value: ([, b, c]) => [b, c], upper: [2, 9] },
    { value: ([, , c]) => c, lower: 6 },
  ];
  const result = minimize({ x0: [0, 1, 0], objective, constraints }, { observer: (event) => events.push(event) });
  expect(result).toMatchObject({ x: near([1, 2, 6]), multipliers: { constraints: near([-4, 0, -4, 0, 2]) } });
  expect(events[0].rows.map(({ name, index, lower, upper }) => [name, index, lower, upper])).toEqual([
    ["constraints[0][0]", 0, -5, 1],
    ["constraints[0][1]", 1, -5, Infinity],
    ["load[0]", 2, -Infinity, 2],
    ["load[1]", 3, -Infinity, 9],
    ["constraints[2]", 4, 6, Infinity],
  ]);
});

test("linear rows of one variable hold before anything else is called", () => {
  const guarded = ([a, b]) => {
    if (a < 1 || b < 2) throw new Error(`called at ${a}, ${b}`);
    return a * a + b * b;
  };
  const identity = [
    [1, 0],
    [0, 1],
  ];
  const floors = { value: ([a, b]) => [a - 1, b - 2], gradient: () => identity, linear: true };
  const result = minimize({ x0: [-9, -9], objective: guarded, inequalities: [floors, (x) => [99 - guarded(x)]] });
  expect(result).toMatchObject({ x: [1, 2], multipliers: { inequalities: near([2, 4, 0]) } });
});

test("one NaN stands for the array outside the domain, and an empty array is no row", () => {
  const roots = ([a]) => (a < 0 ? NaN : [Math.sqrt(a) - 0.1, 1]);
  const result = minimize({ x0: [4], objective: ([a]) => a, inequalities: [roots], equalities: [() => []] });
  expect(result).toMatchObject({ x: near([0.01]), multipliers: { equalities: [], inequalities: near([0.2, 0]) } });
});

test("an abort during the first call gives the start", async () => {
  const controller = new AbortController();
  const hangs = () => new Promise(() => controller.abort());
  const result = await minimizeAsync(problemWith(hangs), { signal: controller.signal });
  expect(result).toMatchObject({ status: "stopped", x: [0, 1, 0] });
});

test("a warm start and a check of the gradients count the rows as the solve does", () => {
  const problem = problemWith({ value: limits, gradient: slopes });
  const { x, state } = minimize(problem);
  expect(minimize({ ...problem, x0: x }, { warmStart: state })).toMatchObject({ success: true, x: near([1, 2, 5]) });
  const { mismatches } = checkGradients(problemWith({ value: limits, gradient: ([a, b]) => slopes([a, b / 2]) }));
  expect(mismatches).toMatchObject([{ name: "inequalities[0][1]", index: 1, given: -1, estimate: expect.closeTo(-2) }]);
});

test.each([
  [
    "what inequalities[0] returns has 1 entries, but at the start it had 2",
    { inequalities: [([a]) => (a ? [1] : [1, 1])] },
  ],
  ["inequalities[0][1] returned undefined, not a number", { inequalities: [([a]) => [a, undefined]] }],
  ["an array with a gradient for each of its values", { inequalities: [{ value: limits, gradient: () => [1, 1] }] }],
  ["has 1 entries, but its function returns 2", { inequalities: [{ value: limits, gradient: () => [[1, 1, 1]] }] }],
  ["upper of constraints[0] has 3 entries", { constraints: [{ value: limits, upper: [1, 2, 3] }] }],
  ["of constraints[0][1], 3, is above", { constraints: [{ value: limits, lower: 3, upper: [4, 2] }] }],
  ["has an array of bounds, but does not return an array", { constraints: [{ value: () => 1, upper: [2] }] }],
  ["objective returned an array of length 2", { objective: limits }],
])("refused: %s", (message, changes) => {
  const solve = () => minimize({ ...problemWith(), ...changes });
  expect(solve).toThrow(ProblemError);
  expect(solve).toThrow(message);
});

describe("two-sided rows of a black box", () => {
  const evaluateWith = (upperAt, withGradients) => (x) => ({
    objective: objective(x),
    inequalities: [1 - x[0]],
    constraints: [
      { value: x[1] ** 2, lower: 1, upper: upperAt(x) },
      { value: x[2], lower: 6, upper: null },
    ],
    gradients: withGradients
      ? {
          constraints: [
            [0, 2 * x[1], 0],
            [0, 0, 1],
          ],
        }
      : undefined,
  });

  test.each([false, true])("have their multipliers (gradients: %s)", (withGradients) => {
    const result = minimize({
      x0: [0, 1, 0],
      evaluate: evaluateWith(() => 4, withGradients),
      A: [[1, 1, 1]],
      upperA: 99,
    });
    const multipliers = { inequalities: near([4]), constraints: near([-1, 2]), A: [0] };
    expect(result).toMatchObject({ status: "optimal", x: near([1, 2, 6]), multipliers });
    expect(result.evaluations.constraints[0].gradients > 0).toBe(withGradients);
  });

  test("must have bounds, which must not move", () => {
    const solve = (evaluate) => () => minimize({ x0: [0, 1, 0], evaluate });
    expect(solve(evaluateWith(([a]) => 4 + a, false))).toThrow(
      "the bounds of constraints[0] from evaluate have changed",
    );
    expect(solve(() => ({ objective: 0, constraints: [1] }))).toThrow("constraints[0] from evaluate must be { value,");
    expect(solve(() => ({ objective: 0, constraints: [{ value: 1 }] }))).toThrow("needs a lower or an upper");
  });
});
