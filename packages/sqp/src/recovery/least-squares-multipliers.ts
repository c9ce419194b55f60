import { isBinding } from "@karush/problem/internal";
import type { Iteration } from "../iteration/iteration.ts";

/**
 * Checks the current point with the multipliers that make ∇L least, which the QP's need not be when B is poor or the
 * constraints are dependent. They come from projecting −∇f on the cone of feasible directions. It restarts B.
 * With `regardless`, the point becomes the answer even if a better one was seen.
 */
export function checkWithLeastSquares(
  { context, direction, hessian, incumbent }: Iteration,
  regardless: boolean,
): void {
  const { n, box, evaluator, qp } = context;
  const { lower, upper, price, rows, rowCount } = qp.constraints;
  const keepIfBinding = (i: number, least: number, most: number): void => {
    lower[i] = isBinding(-lower[i], least) ? 0 : -Infinity;
    upper[i] = isBinding(upper[i], most) ? 0 : Infinity;
    price[i] = Infinity;
    qp.constraints.retire(i, 0);
  };
  hessian.restart();
  direction.subproblem.linearise(1);
  for (let j = 0; j < n; j++) keepIfBinding(j, box.lower[j], box.upper[j]);
  for (const i of rows.subarray(0, rowCount))
    keepIfBinding(n + i, evaluator.rowBounds.lower[i], evaluator.rowBounds.upper[i]);
  qp.solveEqualities();
  direction.subproblem.finish();
  incumbent.offer(context.evidence, regardless);
  qp.truncate(0);
}
