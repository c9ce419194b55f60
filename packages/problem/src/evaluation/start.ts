import { type Box, soleVariable } from "../input/box.ts";
import type { CheckedFunction } from "../input/checked-problem.ts";
import { toArray } from "../input/vectors.ts";
import type { Caller, GradientSink, Selection } from "./caller.ts";
import type { Iterate } from "./iterate.ts";
import type { Task } from "./pending.ts";
import type { Setup } from "./setup.ts";

/** A first guess at the typical size of a variable: its start, but at least 1 unless the bounds rule that out. */
export function guessSize(x: number, lower: number, upper: number): number {
  const reach = Math.max(Math.abs(lower), Math.abs(upper));
  return Math.max(Math.abs(x), reach > 0 && reach < 1 ? reach : 1);
}

/** Puts x0, moved inside the bounds, in the iterate. Returns it as the caller's functions will get it, and counts it. */
export function beginAtStart(setup: Setup, start: Iterate): number[] {
  const { problem, box, blackBox, budget } = setup;
  for (let j = 0; j < problem.n; j++) start.x[j] = box.project(j, problem.x0[j]);
  start.values[start.objectiveIndex] = NaN;
  if (blackBox !== undefined) return blackBox.start;
  budget.spendPoint();
  return setup.start ?? toArray(start.x);
}

/** Whether a row is linear with a gradient of its own, and so may turn out to be a bound. */
export function mayBeBound({ linear, gradient }: CheckedFunction): boolean {
  return linear && gradient !== undefined;
}

/**
 * Takes the gradients of those `rows` before anything else is evaluated, since a row of one variable is a bound, and
 * may be all that keeps the other functions in their domain. Moves the start within those bounds, and returns it.
 */
export function* absorbLinearRows(
  box: Box,
  caller: Caller,
  rows: Selection,
  start: Iterate,
  point: number[],
  sink: GradientSink,
): Task<number[]> {
  const { x, values } = start;
  const found: { i: number; j: number; coefficient: number }[] = [];
  const receive = (i: number, gradient: Float64Array): void => {
    const j = soleVariable(gradient);
    if (j >= 0) found.push({ i, j, coefficient: gradient[j] });
    sink.receive(i, gradient);
  };
  let pending = caller.gradients(point, rows, { receive });
  if (pending) yield pending;
  if (found.length === 0) return point;

  rows.count = 0;
  for (const { i } of found) rows.add(i);
  pending = caller.values(point, rows, values);
  if (pending) yield pending;
  for (const { i, j, coefficient } of found) {
    box.absorb(caller.functions[i], j, coefficient, values[i] - coefficient * x[j]);
  }
  for (let j = 0; j < x.length; j++) x[j] = box.project(j, x[j]);
  return point.every((value, j) => value === x[j]) ? point : toArray(x);
}
