import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { expectSolved } from "../support/probes.ts";
import { ball, distanceTo, rosenbrock } from "../support/problems.ts";
import { inUnits, parabola, plane, smooth, TROUGH, times, trough } from "./shapes.ts";

/** Solves in other units, and converts the answer back. */
function solveInUnits(problem, units) {
  const result = minimize(inUnits(problem, units));
  return { ...result, x: result.x.map((v, j) => v / units[j]) };
}

test("narrow bounds give the size of variables that start at zero", () => {
  const problem = { x0: [0, 0], objective: trough.value, lower: [-3, -3], upper: [3, 3] };
  const result = solveInUnits(problem, [1e-10, 1e-10]);
  expectSolved(result, TROUGH);
  expect(result.evaluations.values).toBeLessThan(150);
});

test("sizes grow with x, so a row can be followed far from the start", () => {
  const problem = { x0: [2, 1], objective: plane([-1, 0]), equalities: [parabola], upper: [1e10, Infinity] };
  const result = minimize(problem);
  expectSolved(result, [1e10, 1e20], 1e6);
  expect(result.evaluations.gradients).toBeLessThan(80);
});

test("a tiny start is the variable's size when f is sensitive to it", () => {
  const result = solveInUnits({ ...rosenbrock, x0: [0.3, 0.5] }, [1e-13, 1e-13]);
  expectSolved(result, [1, 1]);
  expect(result.evaluations.gradients).toBeLessThan(80);
});

test("a tiny start is no size when f vanishes with it", () => {
  const objective = ([a, b]) => a * a + (b - a) ** 2;
  const result = minimize({ x0: [1e-10, 1e-10], objective, inequalities: [([a, b]) => a + b - 1] });
  expectSolved(result, [0.4, 0.6]);
  expect(result.evaluations.gradients).toBeLessThan(12);
});

test("a variable that starts at zero is small when its slope dwarfs the others", () => {
  expectSolved(solveInUnits({ x0: [0, 0.5], objective: trough }, [1e-10, 1]), TROUGH);
});

test("a variable that starts at zero is large when the others dwarf its slope", () => {
  const result = solveInUnits({ x0: [0, 0.5], objective: trough }, [1e5, 1]);
  expectSolved(result, TROUGH);
  expect(result.evaluations.gradients).toBeLessThan(12);
});

test("a large variable keeps some of its size while it is near zero", () => {
  const result = minimize({ x0: [1e7, 0.5], objective: distanceTo([2, 1]), inequalities: [ball(1)] });
  expectSolved(result, [2 / Math.sqrt(5), 1 / Math.sqrt(5)]);
  expect(result.evaluations.values).toBeLessThan(38);
});

test("a row that is flat in the other variables does not make a variable small", () => {
  const nearlyFlat = smooth(
    ([a, b, c]) => a + 1e-13 * (b ** 3 + c ** 3),
    ([, b, c]) => [1, 3e-13 * b * b, 3e-13 * c * c],
  );
  const objective = smooth(
    ([, b, c]) => (b - 1) ** 2 + (c - 1) ** 2,
    ([, b, c]) => [0, 2 * (b - 1), 2 * (c - 1)],
  );
  // A larger f would vouch for the small size.
  const result = minimize({ x0: [0, 2, 3], objective: times(1e-8, objective), equalities: [nearlyFlat] });
  expectSolved(result, [0, 1, 1]);
  expect(result.evaluations.gradients).toBeLessThan(6);
});

test("a slope that is small because the variable is nearly right does not make it large", () => {
  const objective = smooth(
    ([a, b]) => (a - 1) ** 2 + Math.cosh(b - 1e-8),
    ([a, b]) => [2 * (a - 1), Math.sinh(b - 1e-8)],
  );
  const result = minimize({ x0: [3, 0], objective });
  expectSolved(result, [1, 0]);
  expect(result.evaluations.values).toBeLessThan(12);
});

test("a tiny objective is not stationary at its start", () => {
  expectSolved(minimize({ ...rosenbrock, objective: times(1e-12, rosenbrock.objective) }), [1, 1]);
});

test("a tiny objective is not judged by the steep slope at its start", () => {
  const objective = smooth(
    ([a]) => a ** 8 + a * a,
    ([a]) => [8 * a ** 7 + 2 * a],
  );
  expectSolved(minimize({ x0: [30], objective: times(1e-15, objective) }), [0], 1e-2);
});
