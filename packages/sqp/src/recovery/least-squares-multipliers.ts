import type { Task } from "@karush/problem/internal";
import type { Parts } from "../iteration/parts.ts";

/**
 * Checks the current point with the multipliers that make ∇L least, which the QP's need not be when B is poor or the
 * constraints are dependent. They come from projecting −∇f on the cone of feasible directions. It restarts B.
 * With `regardless`, the point becomes the answer even if a better one was seen.
 */
export function* checkWithLeastSquares(parts: Parts, regardless: boolean): Task {
  parts.hessian.restart();
  yield* parts.subproblem.projectGradient(parts.iterates.current);
  parts.offerCurrent(parts.predict(), regardless);
  parts.qp.keepActive(0);
}
