import type { Task } from "../evaluation/pending.ts";
import { soleVariable } from "../input/box.ts";
import { variableName } from "../input/checked-problem.ts";
import { toArray } from "../input/vectors.ts";
import type { Context } from "./context.ts";

/** Moves x0 inside the bounds, and evaluates the functions there. Returns whether it had to move. */
export function* evaluateStart(context: Context): Task<boolean> {
  const { n, problem, box, current, evaluator, scaling, notices } = context;
  const { blackBox, budget } = context.setup;
  for (let j = 0; j < n; j++) current.x[j] = box.project(j, problem.x0[j]);
  current.values[context.m] = NaN;
  let point = blackBox?.start ?? toArray(current.x);
  if (blackBox === undefined) budget.spendPoint();
  if (problem.rows.some((row) => row.linear && row.gradient !== undefined)) point = yield* absorbRows(context, point);

  let corrected = false;
  for (let j = 0; j < n; j++) {
    const [from, to] = [problem.x0[j], current.x[j]];
    if (from === to) continue;
    corrected = true;
    notices?.send("corrected-start", `${variableName(problem, j)} is moved from ${from} to its bound, ${to}`);
  }
  scaling.guessVariables(current.x, box);
  const pending = evaluator.evaluateAs(point, current);
  if (pending) yield pending;
  return corrected;
}

/**
 * Takes the linear rows' gradients before anything else is evaluated, since a row of one variable is a bound, and may
 * be all that keeps the other functions in their domain. Returns the start within those bounds.
 */
function* absorbRows(context: Context, point: number[]): Task<number[]> {
  const { n, m, problem, box, current, derivatives, evaluator } = context;
  const { data, stride } = derivatives.jacobian;
  derivatives.begin(point);
  for (let i = 0; i < m; i++) if (problem.rows[i].linear && problem.rows[i].gradient) derivatives.request(i);
  let pending = derivatives.fetchGiven();
  if (pending) yield pending;

  const { given: rows } = derivatives;
  const count = rows.count;
  rows.count = 0;
  for (let k = 0; k < count; k++) if (soleVariable(data, rows.places[k] * stride, n) >= 0) rows.add(rows.places[k]);
  if (rows.count === 0) return point;
  pending = evaluator.caller.values(point, rows, current.values);
  if (pending) yield pending;
  for (let k = 0; k < rows.count; k++) {
    const i = rows.places[k];
    const j = soleVariable(data, i * stride, n);
    const coefficient = data[i * stride + j];
    box.absorb(problem.rows[i], j, coefficient, current.values[i] - coefficient * current.x[j]);
  }
  for (let j = 0; j < n; j++) current.x[j] = box.project(j, current.x[j]);
  return point.every((value, j) => value === current.x[j]) ? point : toArray(current.x);
}
