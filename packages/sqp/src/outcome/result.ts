import type { Result } from "@karush/problem";
import {
  type Assessment,
  applySignRule,
  countEvaluations,
  creditRowsForBounds,
  type Ending,
  explain,
  groupMultipliers,
  isSuccess,
  statusOf,
  toArray,
} from "@karush/problem/internal";
import type { Context } from "../iteration/context.ts";
import type { Iteration } from "../iteration/iteration.ts";
import { saveState } from "./warm-start.ts";

/** The multipliers of the bounds and then the rows, under the public sign rule. */
export function finalMultipliers({ problem, box, derivatives }: Context, best: Readonly<Assessment>): number[] {
  const multipliers = toArray(best.multipliers);
  for (let j = 0; derivatives.differences && j < problem.n; j++) {
    if (Number.isNaN(derivatives.differences.noiseGain[j])) multipliers[j] = NaN;
  }
  creditRowsForBounds(multipliers, problem, box);
  return applySignRule(multipliers, problem.sense);
}

/** The result for the best point seen. It shares no memory with the workspace. */
export function buildResult(iteration: Iteration, ending: Ending): Result {
  const { context, journal } = iteration;
  const { m, problem, derivatives } = context;
  const { incumbent } = iteration;
  const { best, iterate } = incumbent;
  const status = statusOf(best.grade, ending);
  return {
    status,
    success: isSuccess(status),
    x: toArray(iterate.x),
    f: iterate.values[m],
    violation: iterate.violation,
    optimality: best.optimality,
    multipliers: groupMultipliers(finalMultipliers(context, best), problem),
    termination: explain(status, ending, incumbent, derivatives.failure, (i) => problem.rows[i] ?? problem.objective),
    iterations: journal.history.length,
    evaluations: countEvaluations(problem, context.setup.budget),
    history: journal.history,
    state: saveState(iteration),
  };
}
