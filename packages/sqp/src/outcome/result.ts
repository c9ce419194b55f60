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
import type { Parts } from "../iteration/parts.ts";
import { saveState } from "./warm-start.ts";

/** The multipliers of the bounds and then the rows, under the public sign rule. */
export function finalMultipliers({ problem, box, derivatives }: Parts, best: Readonly<Assessment>): number[] {
  const multipliers = toArray(best.multipliers);
  for (let j = 0; derivatives.differences && j < problem.n; j++) {
    if (Number.isNaN(derivatives.differences.noiseGain[j])) multipliers[j] = NaN;
  }
  creditRowsForBounds(multipliers, problem, box);
  return applySignRule(multipliers, problem.sense);
}

/** The result for the best point seen. It shares no memory with the memory. */
export function buildResult(parts: Parts, ending: Ending): Result {
  const { problem, derivatives, incumbent, journal } = parts;
  const { best, iterate } = incumbent;
  const status = statusOf(best.grade, ending);
  return {
    status,
    success: isSuccess(status),
    x: toArray(iterate.x),
    f: iterate.values[iterate.objectiveIndex],
    violation: iterate.violation,
    optimality: best.optimality,
    multipliers: groupMultipliers(finalMultipliers(parts, best), problem),
    termination: explain(status, ending, incumbent, derivatives.failure, (i) => problem.rows[i] ?? problem.objective),
    iterations: journal.history.length,
    evaluations: countEvaluations(problem, parts.setup.budget),
    history: journal.history,
    state: saveState(parts),
  };
}
