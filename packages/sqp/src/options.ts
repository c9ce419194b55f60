import type { AsyncOptions, Settings, Tuning } from "@karush/problem";
import {
  ABOVE_ONE,
  AT_LEAST_ONE,
  COMMON_RULES,
  checkOptionRules,
  commonSettings,
  countRule,
  FINITE_NOT_NEGATIVE,
  FRACTION,
  NOT_NEGATIVE,
  numberRule,
  OBJECT,
  POSITIVE,
  type Rule,
  refuseAsyncOptions,
} from "@karush/problem/internal";

const TUNING_RULES: Record<keyof Tuning, Rule> = {
  weightFloor: POSITIVE,
  weightFactor: AT_LEAST_ONE,
  releaseThreshold: FINITE_NOT_NEGATIVE,
  maxObjectiveScale: AT_LEAST_ONE,
  correctionThreshold: NOT_NEGATIVE,
  rankTolerance: FRACTION,
  hessianTolerance: FRACTION,
  slackPenalty: POSITIVE,
  slackPenaltyFactor: ABOVE_ONE,
  maxSlackPenalty: POSITIVE,
  minBacktrack: FRACTION,
  maxDirection: POSITIVE,
  extrapolationCosine: numberRule("a number from -1 to 1", (value) => Math.abs(value) <= 1),
  sufficientDecrease: FRACTION,
  violationDecrease: FRACTION,
  minStep: FRACTION,
  maxStep: AT_LEAST_ONE,
};

/** What each option of `minimize` may be. */
export const OPTION_RULES: Record<keyof AsyncOptions, Rule> = {
  ...COMMON_RULES,
  multiplierTolerance: FINITE_NOT_NEGATIVE,
  maxViolation: numberRule("a number above 0", (value) => value > 0),
  bindingThreshold: NOT_NEGATIVE,
  resetAfter: countRule(1),
  stallSteps: countRule(1),
  stallTolerance: FINITE_NOT_NEGATIVE,
  tuning: OBJECT,
  warmStart: OBJECT,
};

const DEFAULT_TUNING: Readonly<Tuning> = {
  weightFloor: 1e-3,
  weightFactor: 2,
  releaseThreshold: 0.01,
  maxObjectiveScale: 1e4,
  correctionThreshold: 1,
  rankTolerance: 1e-11,
  hessianTolerance: 1e-10,
  slackPenalty: 1,
  slackPenaltyFactor: 10,
  maxSlackPenalty: 1e8,
  minBacktrack: 0.1,
  maxDirection: 4,
  extrapolationCosine: -1,
  sufficientDecrease: 1e-3,
  violationDecrease: 0.9,
  minStep: 1e-10,
  maxStep: 2048,
};

function resolveTuning(given: Partial<Tuning> | undefined): Tuning {
  if (given === undefined) return DEFAULT_TUNING;
  checkOptionRules(given, TUNING_RULES, "tuning.");
  return { ...DEFAULT_TUNING, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

/** Checks the options and fills in the defaults for a problem with n variables. */
export function checkOptions(options: AsyncOptions, n: number, asynchronous: boolean): Settings {
  checkOptionRules(options, OPTION_RULES);
  if (!asynchronous) refuseAsyncOptions(options, "minimizeAsync");
  const common = commonSettings(options, 5000 + 30 * n);
  const { maxViolation = Infinity, bindingThreshold = 1 } = options;
  return {
    tolerance: common.tolerance,
    feasibilityTolerance: common.feasibilityTolerance,
    multiplierTolerance: options.multiplierTolerance ?? 0,
    maxIterations: common.maxIterations,
    maxEvaluations: common.maxEvaluations,
    maxSeconds: common.maxSeconds,
    maxViolation,
    bindingThreshold: bindingThreshold === 0 ? maxViolation : bindingThreshold,
    resetAfter: options.resetAfter ?? Math.max(4, n),
    stallSteps: options.stallSteps ?? 10,
    stallTolerance: options.stallTolerance ?? 1000 * Number.EPSILON,
    differences: common.differences,
    functionPrecision: common.functionPrecision,
    gradientPrecision: common.gradientPrecision,
    boundSlack: common.boundSlack,
    tuning: resolveTuning(options.tuning),
  };
}
