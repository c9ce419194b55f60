import { absorbLinearRows, beginAtStart, mayBeBound, type Task, variableName } from "@karush/problem/internal";
import type { Parts } from "./parts.ts";

/** Moves x0 inside the bounds, and evaluates the functions there. Returns whether it lies on a bound. */
export function* evaluateStart(parts: Parts): Task<boolean> {
  const { setup, problem, box, evaluator, derivatives, scaling, notices } = parts;
  const { n, rows } = problem;
  const { current } = parts.iterates;
  let point = beginAtStart(setup, current);
  if (rows.some(mayBeBound)) {
    derivatives.begin(point);
    for (let i = 0; i < rows.length; i++) if (mayBeBound(rows[i])) derivatives.request(i);
    point = yield* absorbLinearRows(box, evaluator.caller, derivatives.given, current, point, derivatives);
  }

  let isOnBound = false;
  for (let j = 0; j < n; j++) {
    const [from, to] = [problem.x0[j], current.x[j]];
    isOnBound ||= to === box.lower[j] || to === box.upper[j];
    if (from === to) continue;
    notices?.send("corrected-start", `${variableName(problem, j)} is moved from ${from} to its bound, ${to}`);
  }
  scaling.guessVariables(current.x, box);
  const pending = evaluator.evaluateAs(point, current);
  if (pending) yield pending;
  return isOnBound;
}
