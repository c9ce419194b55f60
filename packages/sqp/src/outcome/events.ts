import type { FinishEvent, Result, RowDescription, Settings, StartEvent } from "@karush/problem";
import { isBinding, type Setup, variableName } from "@karush/problem/internal";
import type { Parts } from "../iteration/parts.ts";
import { finalMultipliers } from "./result.ts";

/** Describes the problem and the settings to an observer. */
export function startEvent({ problem, settings }: Setup<Settings>): StartEvent {
  return {
    type: "start",
    name: problem.name,
    objectiveName: problem.objective.name,
    maximize: problem.sense < 0,
    variables: problem.x0.map((start, j) => ({
      name: variableName(problem, j),
      start,
      lower: problem.lower[j],
      upper: problem.upper[j],
    })),
    rows: problem.rows.map(({ name, group, index, lower, upper, linear }) => ({
      name,
      group: group as RowDescription["group"],
      index,
      lower,
      upper,
      linear,
    })),
    settings: { ...settings, tuning: { ...settings.tuning } },
  };
}

/** The result, with the figures that only a report needs. */
export function finishEvent(parts: Parts, result: Result): FinishEvent {
  const { problem, derivatives, scaling, incumbent, direction, activeSet, hessian } = parts;
  const { n } = problem;
  const { data, stride } = derivatives.jacobian;
  const { best } = incumbent;
  const multipliers = finalMultipliers(parts, best);
  const endedRestoring = result.status === "infeasible" || (!result.success && result.history.at(-1)?.phase === -1);
  return {
    type: "finish",
    result,
    seconds: parts.setup.budget.seconds,
    objectiveScale: endedRestoring ? 0 : 1 / scaling.objective,
    gradientNorm: best.gradientNorm,
    lagrangianGradientNorm: best.residualNorm,
    infeasibility: incumbent.iterate.infeasibility,
    negativeMultiplier: 0 - direction.keptMultiplier,
    rows: problem.rows.map(({ lower, upper }, i) => {
      const value = incumbent.iterate.values[i];
      const squares = data.subarray(i * stride, i * stride + n).reduce((sum, entry) => sum + entry * entry, 0);
      return {
        value,
        gradientNorm: Math.max(1, Math.sqrt(squares)),
        multiplier: multipliers[n + i],
        binding: isBinding(value - lower, lower) || isBinding(upper - value, upper),
      };
    }),
    gradientCondition: activeSet.condition,
    hessianCondition: hessian.estimateCondition(),
  };
}
