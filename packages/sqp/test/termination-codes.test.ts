import { Code } from "@karush/problem/internal";
import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { plane, stepsOf, stiffValley, times } from "./mechanisms/shapes.ts";
import { ball, disc, distanceTo, rosenbrock } from "./support/problems.ts";

const contradiction = { x0: [3], objective: plane([1]), equalities: [plane([1], 1), plane([1], 2)] };
const discBesideLine = { x0: [2, 1], objective: plane([1, 0]), inequalities: [ball(1), plane([1, 1], 3)] };

/** Parallel rows whose gap is within the tolerance: feasible, but every QP is singular. */
const twinRows = [plane([0, 1]), plane([0, 1], 1e-8)];

/** Least at a = √2, for a given b. */
const stiffSlope = (stiffness) => ({
  value: ([a, b]) => 5 + stiffness * (a * a - 2) ** 2 + b,
  gradient: ([a]) => [4 * stiffness * a * (a * a - 2), 1],
});

/** f is so large that short steps change it very little. */
const highBowl = { x0: [2], objective: times(1, distanceTo([1]), 1e4) };

const ENDINGS = [
  {
    code: -14,
    status: "unbounded",
    message: /without limit/,
    problem: { x0: [1, 1], objective: plane([-1, -1]), equalities: [plane([1, -1])] },
  },
  { code: -13, status: "stopped", message: /caller/, problem: rosenbrock, options: { onIteration: () => false } },
  { code: -12, status: "limit", message: /time/, problem: rosenbrock, options: { maxSeconds: 0 } },
  { code: -11, status: "limit", message: /evaluations/, problem: rosenbrock, options: { maxEvaluations: 5 } },
  {
    code: -10,
    status: "failed",
    message: /constraint cannot be evaluated/,
    problem: { x0: [-1], objective: plane([1]), inequalities: [([a]) => Math.log(a)] },
  },
  {
    code: -9,
    status: "failed",
    message: /objective cannot be evaluated/,
    problem: { x0: [-1], objective: ([a]) => Math.sqrt(a) },
  },
  {
    // The squares of the rows' gradients overflow.
    code: -8,
    status: "failed",
    message: /overflow/,
    problem: {
      x0: [3, 2],
      objective: distanceTo([0, 0]),
      equalities: [1e200, 2e200].map((level) => plane([1e200, 1e200], level)),
    },
  },
  {
    // A slack whose price overflows is forbidden, so the regularised QP is as inconsistent as the rows.
    code: -7,
    status: "infeasible",
    message: /regularised subproblem/,
    problem: { ...contradiction, objective: plane([100]) },
    options: { tuning: { slackPenalty: 1e308, maxSlackPenalty: 1e308 } },
  },
  { code: -6, status: "infeasible", message: /no direction reduces the violation/, problem: contradiction },
  {
    // The rows conflict by 1e-4 in their values, but by only 1e-14 in x, which proves nothing.
    code: -5,
    status: "failed",
    message: /direction vanishes .* not feasible/,
    problem: { ...contradiction, equalities: [plane([1e10], 1e10), plane([1e10], 1e10 + 1e-4)] },
  },
  {
    // Rows at an angle of up to 30° count as parallel, so the QP misjudges its step. Not from every start, though.
    code: -4,
    status: "infeasible",
    message: /downhill/,
    problem: discBesideLine,
    starts: [
      [2, 1],
      [2, 0.5],
      [1.5, 1],
      [3, 1],
      [2, -1],
      [2.5, 1.5],
    ],
    options: { tuning: { rankTolerance: 0.5 } },
  },
  { code: -3, status: "limit", message: /iterations/, problem: rosenbrock, options: { maxIterations: 3 } },
  {
    // The way down leaves the domain at once.
    code: -2,
    status: "failed",
    message: /no acceptable step/,
    problem: { x0: [0], objective: { ...plane([1]), value: ([a]) => (a < 0 ? NaN : a) } },
  },
  {
    // The way to the row leaves its domain at once.
    code: -1,
    status: "failed",
    message: /steps vanish .* not feasible/,
    problem: { x0: [0], objective: plane([0]), equalities: [([a]) => Math.sqrt(a) + 1] },
  },
  { code: 0, status: "optimal", message: /optimality conditions hold/, problem: disc },
  {
    // The multipliers of the two rows, times their gap, promise a gain that no step can collect.
    code: 1,
    status: "optimal",
    message: /stationary and the direction has vanished/,
    problem: { ...contradiction, equalities: [plane([1], 1), plane([1], 1 + 1e-8)] },
    options: { tolerance: 1e-9 },
  },
  {
    // At the floating-point number nearest to √2 the slope is still above the tolerance.
    code: 2,
    status: "acceptable",
    message: /rounding/,
    problem: { objective: stiffValley },
    starts: [
      [1, 3],
      [2, 3],
      [1, -1],
    ],
  },
  {
    // Rounding keeps the slope along the rows above the tolerance, as it does for code 6.
    code: 3,
    status: "acceptable",
    message: /nearly stationary, with dependent constraints/,
    problem: { x0: [1, 1], objective: stiffSlope(1e9), equalities: twinRows },
    options: { tolerance: 1e-9 },
  },
  {
    // The bottom is so flat that short steps gain nothing long before the slope, in these units, is small.
    code: 4,
    status: "acceptable",
    message: /f has stopped changing/,
    problem: { x0: [1], objective: { value: ([a]) => 1e12 * (1 + a ** 8), gradient: ([a]) => [8e12 * a ** 7] } },
    options: stepsOf(4e-4),
  },
  { code: 5, status: "failed", message: /x has stopped changing/, problem: highBowl, options: stepsOf(1e-9) },
  {
    code: 6,
    status: "acceptable",
    message: /direction vanishes where the constraints are dependent/,
    problem: { x0: [3, 2], objective: stiffSlope(1e11), equalities: twinRows },
  },
  {
    code: 7,
    status: "failed",
    message: /stopped falling/,
    problem: highBowl,
    options: { ...stepsOf(1e-6), stallTolerance: 1e-6 },
  },
];

test.each(ENDINGS)("code $code ends a solve as $status", (ending) => {
  const { code, status, message, problem, options, starts = [problem.x0] } = ending;
  const results = starts.map((x0) => minimize({ ...problem, x0 }, options));
  const result = results.find(({ termination }) => termination.code === code) ?? results[0];
  expect([result.termination.code, result.status]).toEqual([code, status]);
  expect(result.success).toBe(status === "optimal" || status === "acceptable");
  expect(result.termination.message).toMatch(message);
  expect(result.termination.advice).toMatch(/^\w+ .+\.$/s);
  expect(/^Nothing/.test(result.termination.advice)).toBe(result.success);
});

test("the endings above cover every code", () => {
  expect(ENDINGS.map(({ code }) => code)).toEqual(Object.values(Code).filter(Number.isInteger));
});
