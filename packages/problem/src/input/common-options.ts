import type { AsyncOptions, Settings } from "../api/options.ts";
import { choiceRule, countRule, FRACTION, FUNCTION, NOT_NEGATIVE, POSITIVE, type Rule } from "./option-rules.ts";
import { isRecord, ProblemError } from "./problem-error.ts";

/** What counts as an answer. */
export type Tolerances = Pick<Settings, "tolerance" | "feasibilityTolerance">;

/** What the evaluations of a solve may cost. */
export type Limits = Pick<Settings, "maxEvaluations" | "maxSeconds">;

/** How exact the functions are, and how their missing gradients are formed. */
export type Precisions = Pick<Settings, "differences" | "functionPrecision" | "gradientPrecision" | "boundSlack">;

/** The settings that mean the same to every solver. */
export interface CommonSettings extends Tolerances, Limits, Precisions {
  maxIterations: number;
}

/** The options that mean the same to every solver. */
export type CommonOptions = Pick<AsyncOptions, keyof CommonSettings | "onIteration" | "observer" | AsyncOnly>;

type AsyncOnly = "signal" | "concurrency";

/** A solver adds the rules of its own options to these. */
export const COMMON_RULES: Record<keyof CommonOptions, Rule> = {
  tolerance: POSITIVE,
  feasibilityTolerance: POSITIVE,
  maxIterations: countRule(0),
  maxEvaluations: countRule(1),
  maxSeconds: NOT_NEGATIVE,
  differences: choiceRule("auto", "forward", "central", "richardson"),
  functionPrecision: FRACTION,
  gradientPrecision: FRACTION,
  boundSlack: NOT_NEGATIVE,
  onIteration: FUNCTION,
  observer: FUNCTION,
  signal: { expected: "an AbortSignal", allows: (value) => isRecord(value) && typeof value.aborted === "boolean" },
  concurrency: countRule(1),
};

/** Fills in the defaults of options that have passed their rules. That of `maxIterations` depends on the method. */
export function commonSettings(options: Partial<CommonSettings>, maxIterations: number): CommonSettings {
  return {
    tolerance: options.tolerance ?? 1e-6,
    feasibilityTolerance: options.feasibilityTolerance ?? 1e-7,
    maxIterations: options.maxIterations ?? maxIterations,
    maxEvaluations: options.maxEvaluations ?? Infinity,
    maxSeconds: options.maxSeconds ?? Infinity,
    differences: options.differences ?? "auto",
    functionPrecision: options.functionPrecision ?? 1e-16,
    gradientPrecision: options.gradientPrecision ?? 1e-14,
    boundSlack: options.boundSlack ?? 0,
  };
}

/** For a synchronous solve: throws on an option that only its asynchronous twin, of that name, can honour. */
export function refuseAsyncOptions({ signal, concurrency }: Pick<AsyncOptions, AsyncOnly>, twin: string): void {
  if (signal === undefined && concurrency === undefined) return;
  throw new ProblemError(`${signal ? "signal" : "concurrency"} is an option of ${twin} only`);
}

/** The relative noise in the functions' values, which is never less than their rounding. */
export function valuePrecision({ functionPrecision }: Pick<Settings, "functionPrecision">): number {
  return Math.max(functionPrecision, Number.EPSILON);
}
