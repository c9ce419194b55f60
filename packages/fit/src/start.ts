import type { Result } from "@karush/problem";
import type { Task } from "@karush/problem/internal";
import { minimizeTask } from "@karush/sqp/internal";
import type { Constraints } from "./evaluation/constraints.ts";
import { Point } from "./evaluation/point.ts";
import { sharedFields } from "./input/check-fit.ts";
import type { Setup } from "./input/setup.ts";

/** A start on the edge of the domain goes this share of its size, or of the distance between its bounds, inside. */
const INSIDE = 1e-3;

/** Where a fit begins. `refusal` is the result of a search for a feasible point that found none. */
export interface Start {
  point: Point;
  refusal?: Result;
}

/** Has `minimize` seek the point nearest to x that meets the constraints. That takes no residuals. */
function* nearestFeasible(setup: Setup, x: readonly number[]): Task<Result> {
  const { fit, settings, options, sizes } = setup;
  const objective = {
    value: (point: number[]): number => point.reduce((sum, value, j) => sum + ((value - x[j]) / sizes[j]) ** 2, 0),
    gradient: (point: number[]): number[] => point.map((value, j) => (2 * (value - x[j])) / sizes[j] ** 2),
  };
  const { feasibilityTolerance, functionPrecision, maxSeconds } = settings;
  const limits = { feasibilityTolerance, functionPrecision, maxSeconds, signal: options.signal };
  return yield* minimizeTask({ ...sharedFields(fit), scale: sizes, objective }, limits, setup.asynchronous);
}

/** Moves x0 within the bounds and onto the constraints, and evaluates everything there. */
export function* findStart(setup: Setup, constraints: Constraints): Task<Start> {
  const { problem, box, sizes, settings, residuals, loss } = setup;
  let x = problem.x0.map((value, j) => box.project(j, value));
  let rows = yield* constraints.values(x);
  let refusal: Result | undefined;
  if (rows.some((value, i) => constraints.violationOf(i, value) !== 0)) {
    const nearest = yield* nearestFeasible(setup, x);
    if (nearest.status === "infeasible" || !(nearest.violation <= settings.feasibilityTolerance)) refusal = nearest;
    x = nearest.x;
    rows = yield* constraints.values(x);
  }
  const point = new Point(yield* residuals.open(x));
  // A start that the caller chose must be in the domain; one that was moved to a bound gets a second chance.
  const inside = x.map((value, j) => {
    const margin = INSIDE * Math.min(sizes[j], box.upper[j] - box.lower[j]);
    return value === problem.x0[j] ? value : Math.min(Math.max(value, box.lower[j] + margin), box.upper[j] - margin);
  });
  if (!point.residuals.every(Number.isFinite) && !refusal && inside.some((value, j) => value !== x[j])) {
    x = inside;
    rows = yield* constraints.values(x);
    yield residuals.evaluate(x, point.residuals);
  }
  return { point: Object.assign(point, { x, rows, f: loss.total(point.residuals) }), refusal };
}
