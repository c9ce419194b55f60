import { MAX_WORKSPACE_BYTES, Workspace } from "@karush/linalg/internal";
import { checkProblem, runSync, setUp } from "@karush/problem/internal";
import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { Driver } from "../../src/driver.ts";
import { Parts } from "../../src/iteration/parts.ts";
import { evaluateStart } from "../../src/iteration/start.ts";
import { checkOptions } from "../../src/options.ts";
import { GaussNewton } from "../../src/recovery/gauss-newton.ts";
import { ResidualCurvature } from "../../src/recovery/residual-curvature.ts";
import { Restoration } from "../../src/recovery/restoration.ts";
import { bench, near } from "./bench.ts";

function gaussNewtonStep(description, damping) {
  const needs = bench(description);
  const model = new GaussNewton(needs.memory, { ...needs, scratch: needs.memory.matrix(2, needs.rows.count + 4) });
  model.units.fill(1);
  const fall = runSync(model.solve(needs.current, damping));
  return { ...needs, d: Array.from(model.d), fall };
}

const equation = (gradient, value) => ({ gradient, value, lower: 0, upper: 0 });
const PLANE = { x: [0, 0], gradient: [9, 9], rows: [equation([1, 0], -1), equation([1, 0], -3), equation([0, 2], 4)] };

test("the Gauss-Newton step is the least-squares one, and leaves the Hessian's factor alone", () => {
  const { d, fall, qp } = gaussNewtonStep(PLANE, 1e-20);
  expect([...d, fall]).toEqual(near([2, -2, 13 - 1]));
  expect([qp.hessian.get(0, 0), qp.hessian.get(0, 1), qp.hessian.get(1, 1)]).toEqual([1, 0, 1]);
});

test("it keeps the bounds, is damped by column, and counts a row that it would newly violate", () => {
  expect(gaussNewtonStep({ ...PLANE, lower: [-9, -1] }, 1e-20).d).toEqual(near([2, -1]));
  expect(gaussNewtonStep(PLANE, 1).d).toEqual(near([1, -1]));
  const rows = [...PLANE.rows, { gradient: [1, 0], value: 0, upper: 0.5 }];
  expect(gaussNewtonStep({ ...PLANE, rows }, 1e-20).d).toEqual(near([1.5, -2]));
});

test.each([
  ["above", 1, { upper: 0 }],
  ["below", -1, { lower: 0 }],
])("for a row %s its bound, the curvature left out is its violation times its own", (_, sign, side) => {
  // The row is ±(1 + x²), and x goes from 1 to 2, where the violation is 5 and so S = 5 · 2.
  const needs = bench({ x: [1], gradient: [0], rows: [{ gradient: [2 * sign], value: 2 * sign, ...side }] });
  const curvature = new ResidualCurvature(needs.memory, needs);
  curvature.prepare(needs.current, needs.pointAt([2], [5 * sign]), [1]);
  needs.jacobian.data[0] = 4 * sign;
  curvature.update();
  expect(curvature.along(needs.vector([3]))).toBeCloseTo((10 * 3 ** 2) / 2, 10);
});

test("restoration releases the SQP's active constraints, whose factor's memory it shares", () => {
  const problem = checkProblem({ x0: [3, 3], objective: ([a]) => a, equalities: [([a, b]) => a * b - 1] });
  const { memory, settings } = bench(PLANE);
  const parts = new Parts(memory, setUp(problem, settings, {}, false), {});
  runSync(evaluateStart(parts));
  runSync(parts.gradients.refresh());
  parts.restart();
  runSync(parts.direction.compute(parts.iterates.current));
  expect(parts.qp.activeCount).toBe(1);
  expect(runSync(new Restoration(memory, parts).restore(0, 50))).toBe("restored");
  const [a, b] = parts.iterates.current.x;
  expect([parts.qp.activeCount, a * b]).toEqual([0, expect.closeTo(1, 6)]);
});

test("a solve that stops in restoration saves the Hessian that it had", () => {
  const problem = { x0: [3, 3], objective: ([a, b]) => a * a + 10 * b * b, equalities: [([a, b]) => a * b - 1] };
  const { state } = minimize(problem);
  const stopped = minimize(problem, { warmStart: state, maxViolation: 0.01, maxIterations: 1 });
  expect(stopped.history.map(({ phase }) => phase)).toEqual([-1]);
  expect(state.factor).toHaveLength(4);
  expect(stopped.state.factor).toEqual(state.factor);
});

test("with every remedy, the workspace holds the 6,680 variables that the first release could solve", () => {
  const problem = checkProblem({ x0: new Float64Array(6680), objective: () => 0, equalities: [() => 0] });
  const setup = setUp(problem, checkOptions({}, problem.n, false), {}, false);
  const capacity = Workspace.capacityFor((memory) => new Driver(memory, setup, {}, undefined).recovery.setUpAll());
  expect(8 * capacity).toBeLessThan(MAX_WORKSPACE_BYTES);
});
