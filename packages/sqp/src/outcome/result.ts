import type { GradientMismatch } from "../api/gradient-check.ts";
import type { Evaluations, Multipliers, Result, Status, Termination } from "../api/result.ts";
import { describeMismatches } from "../evaluation/gradient-check.ts";
import { toArray } from "../input/vectors.ts";
import type { Context } from "../iteration/context.ts";
import type { Iteration } from "../iteration/iteration.ts";
import { Code } from "./codes.ts";
import { type Assessment, Grade } from "./incumbent.ts";
import { SUCCESS_ADVICE, TERMINATIONS } from "./terminations.ts";
import { saveState } from "./warm-start.ts";

/** How a solve ended. */
export interface Ending {
  code: Code;
  /** The violation is at a local minimum above the tolerance. */
  infeasible: boolean;
  /** What a check of the given gradients found, if there was one. */
  mismatches: GradientMismatch[] | undefined;
}

/** How many of the worst constraints the advice names. */
const NAMED = 3;

function statusOf({ grade }: Assessment, { code, infeasible, mismatches }: Ending): Status {
  if (infeasible && !mismatches?.length) return "infeasible";
  if (code === Code.unbounded) return "unbounded";
  if (grade === Grade.optimal) return "optimal";
  if (grade === Grade.acceptable) return "acceptable";
  if (code === Code.stopped) return "stopped";
  return code === Code.iterationLimit || code === Code.evaluationLimit || code === Code.timeLimit ? "limit" : "failed";
}

function worstRows({ problem }: Context, { iterate }: Assessment): string {
  const worst = problem.rows
    .map((row, i) => ({ row, miss: iterate.misses[i] }))
    .filter(({ miss }) => miss > 0)
    .sort((a, b) => b.miss - a.miss)
    .slice(0, NAMED);
  return `Most violated: ${worst.map(({ row, miss }) => `${row.name} by ${miss.toPrecision(3)}`).join(", ")}.`;
}

function explain(context: Context, best: Assessment, { code, mismatches }: Ending, success: boolean): Termination {
  const [message, general] = TERMINATIONS[code];
  if (success) return { code, message, advice: SUCCESS_ADVICE };
  const { failure } = best.iterate;
  const place = failure >= 0 ? failure : context.derivatives.failure;
  if ((code === Code.objectiveFails || code === Code.constraintFails) && place >= 0) {
    const { label } = context.evaluator.caller.functions[place];
    const cause =
      failure >= 0
        ? `${label} is ${best.iterate.values[place]} at the start`
        : `the gradient of ${label} is not finite`;
    return { code, message: `${message}: ${cause}`, advice: general };
  }
  const violated = best.grade === Grade.infeasible && best.iterate.violation > 0 ? `${worstRows(context, best)} ` : "";
  return { code, message, advice: violated + (mismatches?.length ? describeMismatches(mismatches) : general) };
}

/** The multipliers of the bounds and then the rows, under the public sign rule. */
export function publicMultipliers(context: Context, best: Assessment): number[] {
  const { n, problem, box, derivatives } = context;
  const multipliers = toArray(best.multipliers);
  for (let j = 0; derivatives.differences && j < n; j++) {
    if (Number.isNaN(derivatives.differences.noiseGain[j])) multipliers[j] = NaN;
  }
  // A bound that came from a row is that row's, and so is its multiplier.
  for (const { row, variable, coefficient, lower, upper } of box.rows) {
    const multiplier = multipliers[variable];
    if (!(multiplier > 0 ? lower === box.lower[variable] : multiplier < 0 && upper === box.upper[variable])) continue;
    multipliers[n + problem.rows.indexOf(row)] = multiplier / coefficient;
    multipliers[variable] = 0;
  }
  // Adding 0 turns −0 into 0.
  for (let i = 0; i < multipliers.length; i++) multipliers[i] = problem.sense * multipliers[i] + 0;
  return multipliers;
}

/** The result for the best point seen. It shares no memory with the workspace. */
export function buildResult(iteration: Iteration, ending: Ending): Result {
  const { context, journal } = iteration;
  const { n, m, problem } = context;
  const { budget } = context.setup;
  const { best } = iteration.finalCheck.incumbent;
  const status = statusOf(best, ending);
  const success = status === "optimal" || status === "acceptable";

  const flat = publicMultipliers(context, best);
  const multipliers: Multipliers = {
    equalities: [],
    inequalities: [],
    constraints: [],
    A: [],
    bounds: flat.slice(0, n),
  };
  const evaluations: Evaluations = {
    values: budget.points,
    gradients: budget.gradientPoints,
    objective: { values: problem.objective.valueCalls, gradients: problem.objective.gradientCalls },
    equalities: [],
    inequalities: [],
    constraints: [],
  };
  for (let i = 0; i < m; i++) {
    const { group, valueCalls, gradientCalls } = problem.rows[i];
    if (group === "objective") continue;
    multipliers[group].push(flat[n + i]);
    if (group !== "A") evaluations[group].push({ values: valueCalls, gradients: gradientCalls });
  }
  return {
    status,
    success,
    x: toArray(best.iterate.x),
    f: best.iterate.values[m],
    violation: best.iterate.violation,
    optimality: best.optimality,
    multipliers,
    termination: explain(context, best, ending, success),
    iterations: journal.history.length,
    evaluations,
    history: journal.history,
    state: saveState(iteration),
  };
}
