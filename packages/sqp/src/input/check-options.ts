import { isDifferenceMethod } from "@karush/numdiff/internal";
import type { AsyncOptions, Settings, Tuning } from "../api/options.ts";
import { isRecord, ProblemError, refuse } from "./problem-error.ts";
import { lookAlike } from "./spelling.ts";

interface Rule {
  expected: string;
  allows(value: unknown): boolean;
}

function numberRule(expected: string, allows: (value: number) => boolean): Rule {
  return { expected, allows: (value) => typeof value === "number" && allows(value) };
}

function countRule(least: number): Rule {
  return numberRule(`a whole number from ${least} up`, (value) => value >= least && Math.floor(value) === value);
}

const POSITIVE = numberRule("a finite number above 0", (value) => value > 0 && value < Infinity);
const NOT_NEGATIVE = numberRule("a number from 0 up", (value) => value >= 0);
const FINITE_NOT_NEGATIVE = numberRule("a finite number from 0 up", (value) => value >= 0 && value < Infinity);
const FRACTION = numberRule("a number between 0 and 1", (value) => value > 0 && value < 1);
const ABOVE_ONE = numberRule("a finite number above 1", (value) => value > 1 && value < Infinity);
const AT_LEAST_ONE = numberRule("a finite number from 1 up", (value) => value >= 1 && value < Infinity);
const FUNCTION: Rule = { expected: "a function", allows: (value) => typeof value === "function" };
const OBJECT: Rule = { expected: "an object", allows: isRecord };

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

const OPTION_RULES: Record<keyof AsyncOptions, Rule> = {
  tolerance: POSITIVE,
  feasibilityTolerance: POSITIVE,
  multiplierTolerance: FINITE_NOT_NEGATIVE,
  maxIterations: countRule(0),
  maxEvaluations: countRule(1),
  maxSeconds: NOT_NEGATIVE,
  maxViolation: numberRule("a number above 0", (value) => value > 0),
  bindingThreshold: NOT_NEGATIVE,
  resetAfter: countRule(1),
  stallSteps: countRule(1),
  stallTolerance: FINITE_NOT_NEGATIVE,
  differences: {
    expected: '"auto", "forward", "central" or "richardson"',
    allows: (value) => value === "auto" || isDifferenceMethod(value),
  },
  functionPrecision: FRACTION,
  gradientPrecision: FRACTION,
  boundSlack: NOT_NEGATIVE,
  tuning: OBJECT,
  warmStart: OBJECT,
  onIteration: FUNCTION,
  observer: FUNCTION,
  signal: { expected: "an AbortSignal", allows: (value) => isRecord(value) && typeof value.aborted === "boolean" },
  concurrency: countRule(1),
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

function checkFields(given: object, rules: Record<string, Rule>, prefix: string): void {
  for (const name in given) {
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules);
      const meant =
        lookAlike(name, known) ?? known.find((option) => option.toLowerCase().startsWith(name.toLowerCase()));
      const hint = meant ? `; did you mean ${prefix}${meant}?` : "";
      throw new ProblemError(`unknown option ${JSON.stringify(prefix + name)}${hint}`);
    }
    const value = (given as Record<string, unknown>)[name];
    if (value !== undefined && !rules[name].allows(value)) refuse(prefix + name, rules[name].expected, value);
  }
}

function resolveTuning(given: Partial<Tuning> | undefined): Tuning {
  if (given === undefined) return DEFAULT_TUNING;
  checkFields(given, TUNING_RULES, "tuning.");
  return { ...DEFAULT_TUNING, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

/** Checks the options and fills in the defaults for a problem with n variables. */
export function checkOptions(options: AsyncOptions, n: number, asynchronous: boolean): Settings {
  if (!OBJECT.allows(options)) refuse("the options", "an object", options);
  checkFields(options, OPTION_RULES, "");
  if (!asynchronous && (options.signal !== undefined || options.concurrency !== undefined)) {
    throw new ProblemError(`${options.signal ? "signal" : "concurrency"} is an option of minimizeAsync only`);
  }
  const { maxViolation = Infinity, bindingThreshold = 1 } = options;
  return {
    tolerance: options.tolerance ?? 1e-6,
    feasibilityTolerance: options.feasibilityTolerance ?? 1e-7,
    multiplierTolerance: options.multiplierTolerance ?? 0,
    maxIterations: options.maxIterations ?? 5000 + 30 * n,
    maxEvaluations: options.maxEvaluations ?? Infinity,
    maxSeconds: options.maxSeconds ?? Infinity,
    maxViolation,
    bindingThreshold: bindingThreshold === 0 ? maxViolation : bindingThreshold,
    resetAfter: options.resetAfter ?? Math.max(4, n),
    stallSteps: options.stallSteps ?? 10,
    stallTolerance: options.stallTolerance ?? 1000 * Number.EPSILON,
    differences: options.differences ?? "auto",
    functionPrecision: options.functionPrecision ?? 1e-16,
    gradientPrecision: options.gradientPrecision ?? 1e-14,
    boundSlack: options.boundSlack ?? 0,
    tuning: resolveTuning(options.tuning),
  };
}

/** The relative noise in the functions' values, which is never less than their rounding. */
export function valuePrecision({ functionPrecision }: Settings): number {
  return Math.max(functionPrecision, Number.EPSILON);
}
