import type { FinishEvent, Result, RowDescription, StartEvent } from "@karush/problem";
import { isBinding, variableName } from "@karush/problem/internal";
import type { Context } from "../iteration/context.ts";
import type { Iteration } from "../iteration/iteration.ts";
import { finalMultipliers } from "./result.ts";

/** Describes the problem and the settings to an observer. */
export function startEvent({ problem, settings }: Context): StartEvent {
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
export function finishEvent({ context, incumbent, direction, hessian }: Iteration, result: Result): FinishEvent {
  const { n, problem, derivatives, scaling } = context;
  const { data, stride } = derivatives.jacobian;
  const { best } = incumbent;
  const multipliers = finalMultipliers(context, best);
  const endedRestoring = result.status === "infeasible" || (!result.success && result.history.at(-1)?.phase === -1);
  return {
    type: "finish",
    result,
    seconds: context.setup.budget.seconds,
    objectiveScale: endedRestoring ? 0 : 1 / scaling.objective,
    gradientNorm: best.gradientNorm,
    lagrangianGradientNorm: best.residualNorm,
    infeasibility: incumbent.iterate.infeasibility,
    negativeMultiplier: 0 - direction.negativeMultiplier,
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
    gradientCondition: direction.activeSet.condition,
    hessianCondition: hessian.condition,
  };
}
