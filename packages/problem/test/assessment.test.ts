// The verdict on evidence that no solver gathered: each case is a point of the plane, written down by hand.
import { applySignRule, Code, Grade, HEAP, Incumbent, Iterate, statusOf } from "@karush/problem/internal";
import { describe, expect, test } from "vitest";

const TOLERANCES = { tolerance: 1e-6, feasibilityTolerance: 1e-7 };
const FREE = { lower: [-Infinity, -Infinity], upper: [Infinity, Infinity] };

/** By default f = 1, there is one row x₀ ≥ 0 with value `row`, and the solver's guess is that nothing is left to gain. */
function evidenceOf({ x = [0, 0], f = 1, gradient = [0, 0], row = 5, multiplier = 0, size = 1, ...rest }) {
  const rowBounds = { lower: [0], upper: [Infinity] };
  const point = new Iterate(HEAP, 2, 1);
  point.x.set(x);
  point.values.set([row, f]);
  point.summarise(rowBounds, 1);
  const derivatives = {
    gradient: Float64Array.from(gradient),
    addRows(alpha, multipliers, out) {
      out[0] += alpha * multipliers[2];
    },
    errorOf: (_, slope) => 1e-14 * slope,
    hasUnprovenDifferences: false,
    failure: -1,
    ...rest.derivatives,
  };
  const [variables, rows, rowPeaks, rowNoise] = [[size, size], [1], [1], [0]].map((entries) =>
    Float64Array.from(entries),
  );
  const sizes = {
    variables,
    rows,
    rowPeaks,
    rowNoise,
    termsOf: () => 1,
    objectivePeak: 1,
    firstSlope: 1,
    objectiveSize: 1,
  };
  const prediction = { gain: 0, move: 0, noise: 0, basis: "guess", ...rest.prediction };
  const multipliers = Float64Array.of(0, 0, multiplier);
  return { point, derivatives, multipliers, bounds: rest.bounds ?? FREE, rowBounds, sizes, prediction };
}

/** Offers the points in turn, after a start with f = 2. */
function incumbentAfter(...points) {
  const incumbent = new Incumbent(HEAP, evidenceOf({}).sizes, TOLERANCES);
  for (const point of [{ f: 2, row: -9 }, ...points]) incumbent.offer(evidenceOf(point));
  return incumbent;
}

const assessed = (point) => incumbentAfter(point).latest;

describe("a point is optimal", () => {
  test.each([
    ["with no slope", {}, [0, 0, 0]],
    ["when a binding row holds the slope", { gradient: [3, 0], row: 0, multiplier: 3 }, [0, 0, 3]],
    ["when bounds do", { gradient: [3, -2], bounds: { lower: [0, -1], upper: [1, 0] } }, [3, -2, 0]],
    ["whatever is proposed for a row that does not bind", { multiplier: 3 }, [0, 0, 0]],
  ])("%s", (_, point, multipliers) => {
    expect(assessed(point)).toMatchObject({ grade: Grade.optimal, multipliers: Float64Array.from(multipliers) });
  });
});

describe("a point is no answer", () => {
  test.each([
    ["when only a row that does not bind could hold the slope", { gradient: [3, 0], row: 0.01, multiplier: 3 }, 1],
    ["when the multiplier has the wrong sign", { gradient: [-3, 0], row: 0, multiplier: -3 }, 1],
    ["when the slope leads away from a bound", { gradient: [-3, 0], bounds: { ...FREE, lower: [0, 0] } }, 1],
    ["when the slope is small only because the variables are large", { gradient: [1e-8, 0], size: 1e7 }, 1e-8],
    [
      "when a steep slope into a bound hides another",
      { gradient: [1e9, 0.1], bounds: { ...FREE, lower: [0, -1] } },
      1e-10,
    ],
    ["when a gain is predicted", { prediction: { gain: 0.01 } }, 0],
    ["when a gradient is not finite", { derivatives: { failure: 1 } }, 0],
    ["when the differences are unproven", { derivatives: { hasUnprovenDifferences: true } }, 0],
    ["when the errors of the gradients could hide the slope", { derivatives: { errorOf: () => 0.1 } }, 0],
  ])("%s", (_, point, optimality) => {
    const found = assessed(point);
    expect([found.grade, found.multipliers[2]]).toEqual([Grade.feasible, 0]);
    expect(found.optimality).toBe(optimality);
  });

  test("when it violates a row", () => {
    expect(assessed({ gradient: [3, 0], row: -1e-6, multiplier: 3 }).grade).toBe(Grade.infeasible);
  });
});

describe("the best point", () => {
  const sloped = { gradient: [1, 1] };
  test.each([
    [
      "is the less violated of two infeasible ones",
      [
        { row: -1, f: 9 },
        { row: -2, f: 0 },
      ],
      9,
    ],
    [
      "is feasible if one was",
      [
        { ...sloped, f: 9 },
        { row: -1e-3, f: 0 },
      ],
      9,
    ],
    [
      "is the lower of two feasible ones",
      [
        { ...sloped, f: 1 },
        { ...sloped, f: 1.5 },
      ],
      1,
    ],
    ["is an answer, and not a lower point that was left behind", [{ ...sloped, f: 0.5 }, { f: 1 }], 1],
    ["is a really lower point, if that comes after an answer", [{ f: 1 }, { ...sloped, f: 0.5 }], 0.5],
    ["stays an answer beside a point that is lower by rounding", [{ f: 1 }, { ...sloped, f: 1 - 1e-12 }], 1],
  ])("%s", (_, points, f) => {
    expect(incumbentAfter(...points).iterate.f).toBe(f);
  });
});

test("the status comes from the grade, and no reason to stop makes a success", () => {
  const status = (grade, code, ending = {}) => statusOf(grade, { code, infeasible: false, ...ending });
  const withoutGrade = new Set(
    Object.values(Code)
      .filter(Number.isInteger)
      .map((code) => status(Grade.feasible, code)),
  );
  expect(withoutGrade).toEqual(new Set(["failed", "limit", "stopped", "unbounded"]));
  expect([status(Grade.optimal, Code.timeLimit), status(Grade.acceptable, Code.noStep)]).toEqual([
    "optimal",
    "acceptable",
  ]);
  expect(status(Grade.infeasible, Code.noStep, { infeasible: true })).toBe("infeasible");
  expect(status(Grade.infeasible, Code.noStep, { infeasible: true, mismatches: [{}] })).toBe("failed");
});

test("the multipliers of a maximum change sign, and none is −0", () => {
  expect(applySignRule([2, 0, -3], -1)).toEqual([-2, 0, 3]);
});

describe("a steep slope is no answer", () => {
  const gradeOf = (start, prediction, f) =>
    incumbentAfter({ f: start, row: -1 }, { f, gradient: [f, 0], prediction }).latest.grade;

  test("after a runaway, where the curvature is indefinite, unless f is lost in noise", () => {
    expect(gradeOf(-1e46, { basis: "indefinite", move: 1e-9 }, 4e21)).toBe(Grade.feasible);
    expect(gradeOf(-1e46, { basis: "indefinite", move: 1e-9, noise: 4e21 }, 4e21)).toBe(Grade.acceptable);
  });

  test("after a steep start, while a short step would still gain all of f", () => {
    expect(gradeOf(1e30, { basis: "curvature", gain: 7, move: 1e-5 }, 7)).toBe(Grade.feasible);
    expect(gradeOf(1e30, { basis: "curvature", gain: 7, move: 1e-14 }, 7)).toBe(Grade.acceptable);
  });

  test("in a valley where Newton's step still sees a gain in the eighth digit", () => {
    expect(gradeOf(1e3, { basis: "curvature", gain: 1e-7, move: 1e-4 }, 6)).toBe(Grade.feasible);
    expect(gradeOf(1e99, { basis: "curvature", gain: 1e-7, move: 1e-4 }, 6)).toBe(Grade.feasible);
    expect(gradeOf(1e3, { basis: "curvature", gain: 1e-13, move: 1e-4 }, 6)).toBe(Grade.acceptable);
  });
});
