import type { InteriorFinishEvent, InteriorSettings, InteriorStartEvent } from "@karush/problem";
import {
  applySignRule,
  type Budget,
  type Ending,
  explain,
  type Incumbent,
  isBinding,
  isSuccess,
  statusOf,
  toArray,
  variableName,
} from "@karush/problem/internal";
import type { SparseProgram } from "./program.ts";

/** The fields of a result that belong to no one method. */
export type Answer = InteriorFinishEvent["result"];

/** How a solve of a model ended. */
export interface Outcome extends Ending {
  incumbent: Pick<Incumbent, "iterate" | "best">;
  /** The index of a function whose gradient is not finite, or −1. */
  gradientFailure: number;
}

/** The result for the best point seen. */
export function buildAnswer(program: SparseProgram, outcome: Outcome, iterations: number, budget: Budget): Answer {
  const { n, m, sense, nameOf } = program;
  const { incumbent, gradientFailure } = outcome;
  const { best, iterate } = incumbent;
  const status = statusOf(best.grade, outcome);
  const publicly = (from: number, to: number): number[] =>
    applySignRule(toArray(best.multipliers.subarray(from, to)), sense);
  // A model's functions are always evaluated together.
  const calls = { values: budget.points, gradients: budget.gradientPoints };
  return {
    status,
    success: isSuccess(status),
    x: toArray(iterate.x),
    f: iterate.values[m],
    violation: iterate.violation,
    optimality: best.optimality,
    multipliers: { equalities: [], inequalities: [], constraints: publicly(n, n + m), A: [], bounds: publicly(0, n) },
    termination: explain(status, outcome, incumbent, gradientFailure, nameOf),
    iterations,
    evaluations: {
      ...calls,
      objective: { ...calls },
      equalities: [],
      inequalities: [],
      constraints: new Array(m).fill(calls),
    },
  };
}

/** Describes the problem and the settings to an observer. */
export function startEvent(program: SparseProgram, settings: InteriorSettings): InteriorStartEvent {
  const { m, x0, lower, upper, rowLower, rowUpper, functions, nameOf } = program;
  return {
    type: "interior-start",
    name: program.name,
    objectiveName: nameOf(m).name,
    maximize: program.sense < 0,
    variables: x0.map((start, j) => ({ name: variableName(program, j), start, lower: lower[j], upper: upper[j] })),
    rows: Array.from({ length: m }, (_, index) => ({
      name: nameOf(index).name,
      group: "constraints",
      index,
      lower: rowLower[index],
      upper: rowUpper[index],
      linear: functions.linearRows[index] === 1,
    })),
    settings: { ...settings },
  };
}

/** The result, with the figures that only a report needs. */
export function finishEvent(
  { rowLower, rowUpper }: SparseProgram,
  { incumbent }: Outcome,
  result: Answer,
  seconds: number,
): InteriorFinishEvent {
  const rows = result.multipliers.constraints.map((multiplier, i) => {
    const value = incumbent.iterate.values[i];
    const binding = isBinding(value - rowLower[i], rowLower[i]) || isBinding(rowUpper[i] - value, rowUpper[i]);
    return { value, multiplier, binding };
  });
  return { type: "interior-finish", result, seconds, rows };
}
