import type { AsyncOptions, Settings, Tuning } from "@karush/sqp";
import { InputError } from "./errors.ts";

type PlainOption = Exclude<keyof Settings, "tuning"> | "concurrency";

/** The values of the options and of the fields of `tuning`, side by side, as flags and AMPL keywords give them. */
export type FlatOptions = Pick<AsyncOptions, PlainOption> & Partial<Tuning>;

export const DIFFERENCES: readonly Settings["differences"][] = ["auto", "forward", "central", "richardson"];

/** The help for each option. The types of these two tables make a new option fail to compile until it has a flag. */
export const OPTION_HELP: Record<PlainOption, string> = {
  tolerance: "the optimality that counts as stationary",
  feasibilityTolerance: "the violation that counts as feasible",
  multiplierTolerance: "how far a multiplier may have the wrong sign",
  maxIterations: "the most steps",
  maxEvaluations: "the most points to evaluate",
  maxSeconds: "the most time for each solve",
  maxViolation: "bring the sum of violations below this first",
  bindingThreshold: "how near its bound an inequality is watched",
  resetAfter: "short steps before the Hessian restarts",
  stallSteps: "steps without progress that are a stall",
  stallTolerance: "the relative gain that is no progress",
  differences: "how missing gradients are formed",
  functionPrecision: "the relative noise in the functions",
  gradientPrecision: "the relative noise in the given gradients",
  boundSlack: "how far differences may step over a bound",
  concurrency: "points of one gradient evaluated at a time",
};

export const TUNING_HELP: Record<keyof Tuning, string> = {
  weightFloor: "a penalty weight's share beyond its multiplier",
  weightFactor: "a penalty weight over its multiplier",
  releaseThreshold: "how wrong a multiplier is before its release",
  maxObjectiveScale: "how far the objective's scale may move",
  correctionThreshold: "the step length that gets a correction",
  rankTolerance: "when a gradient depends on the others",
  hessianTolerance: "the inverse condition that restarts the Hessian",
  slackPenalty: "the first price of a slack",
  slackPenaltyFactor: "the factor by which that price rises",
  maxSlackPenalty: "the highest price of a slack",
  minBacktrack: "the least share of a step that a backtrack keeps",
  maxDirection: "the longest direction, over |x| + 1",
  extrapolationCosine: "the cosine that allows steps beyond 1",
  sufficientDecrease: "Armijo's share of the predicted decrease",
  violationDecrease: "the decrease asked of a large violation",
  minStep: "the shortest step size",
  maxStep: "the longest step size",
};

/** The options of a problem's module, overridden one by one by those of the command line. */
export function mergeOptions(own: AsyncOptions, flat: FlatOptions): AsyncOptions {
  const among = (help: object): object =>
    Object.fromEntries(Object.entries(flat).filter(([name]) => Object.hasOwn(help, name)));
  return { ...own, ...among(OPTION_HELP), tuning: { ...own.tuning, ...among(TUNING_HELP) } };
}

/** The value of --verbose. */
export function parseLevel(text: string): number {
  if (/^[0-3]$/.test(text)) return Number(text);
  throw new InputError(`"${text}" is not 0, 1, 2 or 3`);
}
