import { Box, Code, runSync } from "@karush/problem/internal";
import { describe, expect, test } from "vitest";
import { ActiveSet } from "../../src/step/active-set.ts";
import { Arc } from "../../src/step/arc.ts";
import { Direction } from "../../src/step/direction.ts";
import { Merit } from "../../src/step/merit.ts";
import { Subproblem } from "../../src/step/subproblem.ts";
import { bench, near } from "./bench.ts";

/** The direction with B = I. */
function directed(description) {
  const needs = bench(description);
  const subproblem = new Subproblem(needs.memory, needs);
  const activeSet = new ActiveSet(needs.memory, needs);
  const direction = new Direction({ ...needs, subproblem, activeSet });
  activeSet.guess(needs.current.x, needs.rows);
  const trouble = runSync(direction.compute(needs.current));
  return { ...needs, subproblem, activeSet, direction, trouble, d: Array.from(subproblem.d) };
}

/** d₁ ≥ 1 and d₁ ≤ 0 conflict, and d₂ ≥ 1 can be met. */
const CONFLICT = {
  x: [0, 0],
  gradient: [0, 0],
  rows: [
    { gradient: [1, 0], value: -1, lower: 0 },
    { gradient: [1, 0], value: 0, upper: 0 },
    { gradient: [0, 1], value: -1, lower: 0 },
  ],
};

describe("the direction", () => {
  test("solves the QP, with multipliers that are positive at a lower side", () => {
    const rows = [{ gradient: [1, 1, 0], value: 3, upper: 4 }];
    const { d, subproblem, direction } = directed({ x: [1, 2, 5], gradient: [-3, -2, 7], rows, lower: [-9, -9, 4] });
    expect([d, Array.from(subproblem.multipliers)]).toEqual([near([1, 0, -1]), near([0, 0, 6, -2])]);
    expect(direction).toMatchObject({
      singular: false,
      curvature: expect.closeTo(2),
      length: expect.closeTo(2 ** 0.5),
    });
  });

  test.each([
    [1e-3, 0],
    [0.5, 0.5],
  ])("with a multiplier wrong by %d, moves %d off a binding row", (wrongness, move) => {
    const parts = directed({ x: [0, 0], gradient: [1, 1], rows: [{ gradient: [1, 0], value: 0, lower: 0 }] });
    parts.derivatives.gradient[0] = -wrongness;
    runSync(parts.direction.compute(parts.current));
    expect(Array.from(parts.subproblem.d)).toEqual(near([move, -1]));
    expect(parts.direction.negativeMultiplier).toBeCloseTo(wrongness);
  });

  test("removes what violation it can when rows conflict", () => {
    const { d, direction, subproblem, trouble } = directed(CONFLICT);
    expect([trouble, direction.singular, d[1], subproblem.slackNorm]).toEqual([undefined, true, ...near([1, 1])]);
  });

  test("says so when it can remove none", () => {
    expect(directed({ ...CONFLICT, rows: CONFLICT.rows.slice(0, 2) }).trouble).toBe(Code.infeasibleStationary);
  });

  test("from projecting the gradient, has multipliers only on what binds", () => {
    const rows = [
      { gradient: [1, 0], value: 0, lower: 0 },
      { gradient: [0, 1], value: 0.5, lower: 0 },
    ];
    const { subproblem, current } = directed({ x: [0, 0], gradient: [2, 3], rows });
    runSync(subproblem.projectGradient(current));
    expect(Array.from(subproblem.multipliers)).toEqual(near([0, 0, 2, 0]));
  });
});

describe("the merit function", () => {
  const meritOf = ({ memory, problem, scaling, settings, current }) => {
    const merit = new Merit(memory, problem.rows.length, scaling, settings);
    merit.restart(current);
    return merit;
  };

  test.each([
    ["rows that can be met", { ...CONFLICT, gradient: [1, -2], rows: [CONFLICT.rows[0], CONFLICT.rows[2]] }],
    ["rows that conflict", { ...CONFLICT, gradient: [0.5, 0.25] }],
  ])("has the slope of its own values along d, for linear %s", (_, description) => {
    const parts = directed(description);
    const { current, derivatives, subproblem, d, pointAt } = parts;
    const merit = meritOf(parts);
    merit.updateWeights(current, derivatives.gradient, subproblem);
    const along = ([first, second]) => first * d[0] + second * d[1];
    // Each violation here is linear between x and x + d, or ends at 0 there: the slope is the whole change.
    const values = description.rows.map(({ value, gradient }) => value + along(gradient));
    const penalties = merit.penalty(pointAt(d, values).violations) - merit.penalty(current.violations);
    expect(merit.slope).toBeCloseTo(along(description.gradient) + penalties, 10);
    expect(merit.slope).toBeLessThan(0);
  });

  test("raises a weight at once, and lowers it only after progress", () => {
    const needs = bench({ x: [0], gradient: [0], rows: [{ gradient: [1], value: 0, lower: 0 }] });
    const merit = meritOf(needs);
    const weightAt = (f, multiplier) => {
      const solution = { d: [0], multipliers: [0, multiplier], slacks: [0], isRelaxed: () => false };
      merit.updateWeights(needs.pointAt([0], [0], f), needs.derivatives.gradient, solution);
      return merit.weights[0];
    };
    expect([weightAt(0, 100), weightAt(1, 1), weightAt(-1, 1)]).toEqual(near([200.001, 200.001, 2.001]));
  });

  test("refuses a point that violates a row by more than its size, unless that is an improvement", () => {
    const needs = bench({ x: [0], gradient: [0], rows: [{ gradient: [1], value: 0, lower: 0 }] });
    const merit = meritOf(needs);
    const isRefused = (to, from) => merit.exceedsViolationLimit(needs.pointAt([0], [to]), needs.pointAt([0], [from]));
    expect([isRefused(-0.5, 0), isRefused(-2, 0), isRefused(-2, -3)]).toEqual([false, true, false]);
    merit.tightenViolationLimit(needs.pointAt([0], [-5]));
    expect(isRefused(-0.5, 0)).toBe(true);
  });
});

describe("the arc", () => {
  const arcOf = (parts) => {
    const iterates = { current: parts.current, trial: parts.pointAt(parts.current.x, [0]) };
    const arc = new Arc(parts.memory, { ...parts, box: new Box({ ...parts.box, rows: [] }), iterates });
    return { arc, trial: iterates.trial };
  };

  test("follows a circle to second order", () => {
    const rows = [{ gradient: [2, 0], value: 1, lower: 1, upper: 1 }];
    const { arc, trial } = arcOf(directed({ x: [1, 0], gradient: [0, -0.1], rows }));
    arc.moveTrial(1, false);
    trial.values[0] = trial.x[0] ** 2 + trial.x[1] ** 2;
    expect(arc.correct(1, false, false)).toBe(true);
    arc.moveTrial(0.5, true);
    expect(Array.from(trial.x)).toEqual(near([1 - 0.05 ** 2 / 2, 0.05]));
  });

  test("ends exactly on a bound that x + (bound − x) rounds short of", () => {
    const [x, bound] = [0.7, 0.1];
    expect(x + (bound - x)).not.toBe(bound);
    const rows = [{ gradient: [0, 1], value: 1, lower: 0 }];
    const { arc, trial } = arcOf(directed({ x: [x, 0.4], gradient: [5, 5], rows, lower: [bound, bound] }));
    arc.moveTrial(1, false);
    expect([...trial.x, arc.reach()]).toEqual([bound, bound, 1]);
  });
});

test("a row's new gradient is factored again, though it stays active", () => {
  const parts = directed({ x: [0, 0], gradient: [1, 1], rows: [{ gradient: [1, 0], value: 0, lower: 0, upper: 0 }] });
  parts.jacobian.data.set([0, 1]);
  runSync(parts.direction.compute(parts.current));
  expect([parts.d, Array.from(parts.subproblem.d)]).toEqual([near([0, -1]), near([-1, 0])]);
});

test("of two rows in conflict, the one that gives way does not depend on their units", () => {
  // Two rows ask for d ≥ 1, and one in large units for d ≤ 0.
  const [atLeastOne, atMostZero] = [
    { gradient: [1], value: -1, lower: 0 },
    { gradient: [1000], value: 0, upper: 0 },
  ];
  const parts = directed({ x: [0], gradient: [0], rows: [atLeastOne, atLeastOne, atMostZero] });
  parts.scaling.rows[2] = 1000;
  runSync(parts.direction.compute(parts.current));
  expect(Array.from(parts.subproblem.d)).toEqual(near([1]));
});

test("scaling the Hessian's factor scales the active normals with it", () => {
  const { qp } = directed({ x: [0, 0], gradient: [1, 1], rows: [{ gradient: [3, 4], value: 0, lower: 0, upper: 0 }] });
  qp.hessian.scale(2);
  expect([qp.normalLength(0), Math.abs(qp.pivot(0))]).toEqual(near([10, 10]));
});

test.each([
  [1e-7, true],
  [1e-5, false],
])("a dependent row that is violated by %d is met within the tolerance that it inherits: %s", (violation, isMet) => {
  const { qp } = bench({ x: [0], gradient: [0], rows: [{ gradient: [1000], value: 0 }] });
  qp.setBounds(0, 0, 0);
  qp.setTolerance(0, 1e-9);
  qp.setBounds(1, violation, Infinity);
  qp.hold(0, false);
  qp.solveEqualities();
  expect(qp.finish(10)).toBe(isMet);
});
