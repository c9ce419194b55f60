import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { expectSolved, largestGap } from "../support/probes.ts";
import { distanceTo } from "../support/problems.ts";
import { constant, hyperbola, mesa, parabola, plane, smooth, times, unsigned } from "./shapes.ts";

/** Phase −1 then does all the work. */
const RESTORE_FIRST = { maxViolation: 1e-6 };

/** Two steep rows that nearly coincide along a parabola, and meet at (3, 9). */
const valley = [
  times(1e4, parabola),
  smooth(
    ([a, b]) => 1e4 * (b - a * a) + a - 3,
    ([a]) => [1 - 2e4 * a, 1e4],
  ),
];

function expectInfeasibleAt(result, x, tolerance = 1e-3) {
  expect(result.status).toBe("infeasible");
  expect(largestGap(result.x, x)).toBeLessThan(tolerance);
}

test("rows are weighted to like sizes, so a steep one does not hide the rest", () => {
  const equalities = [times(1e7, parabola), plane([1, 0], 1)];
  expectSolved(minimize({ x0: [-2, 4.1], objective: constant, equalities }, RESTORE_FIRST), [1, 1]);
});

test("an infeasible problem ends where the caller's own rows are least violated", () => {
  // (3(a − 1))² + (a − 2)² is least at 1.1; with rows of like size it would be 1.5.
  const equalities = [plane([3], 3), plane([1], 2)];
  expectInfeasibleAt(minimize({ x0: [5], objective: constant, equalities }), [1.1]);
});

test("steps bend along a narrow curved valley of the violation", () => {
  const result = minimize({ x0: [1, 0.1], objective: constant, equalities: valley }, RESTORE_FIRST);
  expectSolved(result, [3, 9]);
  expect(result.evaluations.gradients).toBeLessThan(600);
});

test("a restoration that creeps hands back to the SQP iteration", () => {
  // Every row is flat at c = 0, so restoration must begin the work.
  const gated = valley.map(({ value, gradient }) =>
    smooth(
      ([a, b, c]) => c * c * value([a, b]),
      ([a, b, c]) => [...gradient([a, b]).map((slope) => c * c * slope), 2 * c * value([a, b])],
    ),
  );
  const gate = smooth(
    ([, , c]) => c * c - 1,
    ([, , c]) => [0, 0, 2 * c],
  );
  const result = minimize({ x0: [-1, 1, 0], objective: constant, equalities: [gate, ...gated] });
  expectSolved(unsigned(result), [3, 9, 1]);
  expect(result.evaluations.gradients).toBeLessThan(100);
});

test("later restorations may take more steps, and so reach a distant minimum of the violation", () => {
  const equalities = [
    smooth(
      ([a, b, c]) => c * c - a * b + 1,
      ([a, b, c]) => [-b, -a, 2 * c],
    ),
    smooth(
      ([a, , c]) => 10 * a ** 4 - c ** 3 - 1,
      ([a, , c]) => [40 * a ** 3, 0, -3 * c * c],
    ),
    plane([100, 1, 0], -1),
  ];
  // The first row is least missed where ab is greatest, which on the third is at (−1/200, −1/2).
  const result = minimize({ x0: [-3, -1.5, 0.5], objective: constant, equalities });
  expectInfeasibleAt(result, [-0.005, -0.5, 0], 1e-2);
});

test("the rows' curvature leads to a minimum of the violation at which their gradients vanish", () => {
  const never = smooth(
    ([a, b]) => 1 + a ** 4 + 2 * b * b,
    ([a, b]) => [4 * a ** 3, 4 * b],
  );
  const result = minimize({ x0: [2, 5], objective: constant, equalities: [never] }, RESTORE_FIRST);
  expect(result.status).toBe("infeasible");
  expect(result.violation).toBeCloseTo(1, 5);
  expect(result.evaluations.gradients).toBeLessThan(200);
});

test("a small nudge leaves a saddle of the violation", () => {
  const result = minimize({ x0: [0, 0], objective: distanceTo([0, 0]), equalities: [hyperbola] });
  expectSolved(unsigned(result), [1, 1]);
});

test.each([{}, RESTORE_FIRST])("a longer nudge leaves a shallow dip of the violation, with %o", (options) => {
  // The row has a positive minimum at 0, and its roots are where a² = (1 + √1.8) / 40.
  const dip = smooth(
    ([a]) => 0.01 + a * a - 20 * a ** 4,
    ([a]) => [2 * a - 80 * a ** 3],
  );
  const result = minimize({ x0: [0.001], objective: constant, equalities: [dip] }, options);
  expectSolved(unsigned(result), [Math.sqrt((1 + Math.sqrt(1.8)) / 40)]);
});

test("nudges grow while the violation does not respond to them", () => {
  const result = minimize({ x0: [0], objective: constant, equalities: [([a]) => (a / 1e8) ** 2 - 1] });
  expectSolved(unsigned(result), [1e8], 100);
});

test("a solve that is trapped outside the feasible set goes back to it, with a lower limit on the violation", () => {
  // The first step ends far out on the plateau, where the row is missed by only 0.01 and has no slope.
  const result = minimize({ x0: [0.3], objective: plane([-1]), inequalities: [mesa(0.01)] });
  expectSolved(result, [Math.log(100) ** 0.25]);
});

test("restoration stops just short of a bound on which a row's slope is infinite", () => {
  const root = smooth(
    ([a, b]) => Math.sqrt(a) + b - 0.1,
    ([a]) => [0.5 / Math.sqrt(a), 1],
  );
  const problem = { x0: [4, 0], objective: constant, equalities: [root, plane([0, 1], 0.05)], lower: [0, -Infinity] };
  expectSolved(minimize(problem, RESTORE_FIRST), [0.0025, 0.05]);
});

test("the edge of a domain is no minimum of the violation", () => {
  const row = { ...plane([1], -1), value: ([a]) => (a < 0 ? NaN : a + 1) };
  expect(minimize({ x0: [2], objective: constant, equalities: [row] }).status).toBe("failed");
});

test("at an infeasible end, a row that holds still gets its multiplier", () => {
  const equalities = [plane([1, 0], 1), plane([1, 0], 2), plane([0, 1], 1)];
  const result = minimize({ x0: [3, 2], objective: plane([1, 3]), equalities });
  expectInfeasibleAt(result, [1.5, 1]);
  expect(result.multipliers.equalities[2]).toBeCloseTo(3, 6);
});

test("a violation whose square overflows is not called a minimum", () => {
  const result = minimize({ x0: [3, 2], objective: distanceTo([0, 0]), equalities: [plane([1e160, 1e160], 1e160)] });
  expect(result.status).not.toBe("infeasible");
});
