import {
  checkLength,
  checkOptionRules,
  choiceRule,
  isRecord,
  type Rule,
  refuse,
  refuseAsyncOptions,
} from "@karush/problem/internal";
import { OPTION_RULES } from "@karush/sqp/internal";
import type { AsyncSolveOptions, SolveResult } from "./api.ts";

export const RULES: Record<keyof AsyncSolveOptions, Rule> = {
  ...OPTION_RULES,
  method: choiceRule("auto", "sqp", "interior"),
};

/** What every method honours. The other options are SQP's. */
const SHARED: ReadonlySet<string> = new Set<keyof AsyncSolveOptions>([
  "method",
  "tolerance",
  "feasibilityTolerance",
  "maxIterations",
  "maxEvaluations",
  "maxSeconds",
  "warmStart",
  "onIteration",
  "observer",
  "signal",
]);

/** Throws on an option that is unknown or out of range. */
export function checkOptions(options: AsyncSolveOptions, asynchronous: boolean): void {
  checkOptionRules(options, RULES);
  if (!asynchronous) refuseAsyncOptions(options, "solveAsync");
}

/** The warm start, if it is a whole result and not a `state`. */
export function earlierResult({ warmStart }: AsyncSolveOptions): SolveResult | undefined {
  return warmStart !== undefined && "x" in warmStart ? (warmStart as SolveResult) : undefined;
}

/** Throws unless the earlier result has the problem's size, as far as that is known. */
export function checkEarlierResult({ x, multipliers }: SolveResult, n: number, rows: number | undefined): void {
  checkLength("warmStart.x", x, n, "x0 has");
  for (let j = 0; j < n; j++) if (!Number.isFinite(x[j])) refuse(`warmStart.x[${j}]`, "a finite number", x[j]);
  if (rows === undefined) return;
  if (!isRecord(multipliers)) refuse("warmStart.multipliers", "those of a result", multipliers);
  checkLength("warmStart.multipliers.bounds", multipliers.bounds, n, "x0 has");
  checkLength("warmStart.multipliers.constraints", multipliers.constraints, rows, "the model's rows number");
}

/** The name of a given option that only SQP has, if there is one. */
export function optionOfSqp(options: AsyncSolveOptions): string | undefined {
  if (options.warmStart !== undefined && earlierResult(options) === undefined) return "a state as warmStart";
  return Object.entries(options).find(([name, value]) => value !== undefined && !SHARED.has(name))?.[0];
}
