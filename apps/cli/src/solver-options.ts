import type { Settings, Tuning, WarmStartState } from "@karush/problem";
import type { AsyncSolveOptions } from "@karush/solve";
import { InputError } from "./errors.ts";

type PlainOption = Exclude<keyof Settings, "tuning"> | "concurrency" | "method";

/** The values of the options and of the fields of `tuning`, side by side, as flags and AMPL keywords give them. */
type FlatOptions = Pick<AsyncSolveOptions, PlainOption> & Partial<Tuning>;

/** All that the command line can say about one solve. */
export interface SolverFlags extends FlatOptions {
  ignoreGradients?: boolean;
  warmStart?: WarmStartState;
}

/** The values of the options that are words. */
export const CHOICES: Partial<Record<string, readonly string[]>> = {
  method: ["auto", "sqp", "interior"],
  differences: ["auto", "forward", "central", "richardson"],
};

/** The help for each option. The types of these two tables make a new option fail to compile until it has a flag. */
export const OPTION_HELP: Record<PlainOption, string> = {
  method: "SQP, the interior-point method, or what suits the problem (default: auto)",
  tolerance: "the optimality that counts as stationary (default: 1e-6)",
  feasibilityTolerance: "the violation that counts as feasible (default: 1e-7)",
  multiplierTolerance: "how far a multiplier may have the wrong sign (default: 0)",
  maxIterations: "the most steps (default: 5000 + 30n for SQP)",
  maxEvaluations: "the most points to evaluate (default: no limit)",
  maxSeconds: "the most time for each file (default: no limit)",
  maxViolation: "bring the sum of violations below this first (default: no limit)",
  bindingThreshold: "how near its bound an inequality is watched (default: 1)",
  resetAfter: "short steps before the Hessian restarts (default: max(4, n))",
  stallSteps: "steps without progress that are a stall (default: 10)",
  stallTolerance: "the relative gain that is no progress (default: 2.2e-13)",
  differences: "how missing gradients are formed (default: auto)",
  functionPrecision: "the relative noise in the functions (default: 1e-16)",
  gradientPrecision: "the relative noise in the given gradients (default: 1e-14)",
  boundSlack: "how far differences may step over a bound (default: 0)",
  concurrency: "points of one gradient evaluated at a time (default: 1)",
};

export const TUNING_HELP: Record<keyof Tuning, string> = {
  weightFloor: "a penalty weight's share beyond its multiplier (default: 1e-3)",
  weightFactor: "a penalty weight over its multiplier (default: 2)",
  releaseThreshold: "how wrong a multiplier is before its release (default: 0.01)",
  maxObjectiveScale: "how far the objective's scale may move (default: 1e4)",
  correctionThreshold: "the step length that gets a correction (default: 1)",
  rankTolerance: "when a gradient depends on the others (default: 1e-11)",
  hessianTolerance: "the inverse condition that restarts the Hessian (default: 1e-10)",
  slackPenalty: "the first penalty on a slack (default: 1)",
  slackPenaltyFactor: "the factor by which that penalty rises (default: 10)",
  maxSlackPenalty: "the highest penalty on a slack (default: 1e8)",
  minBacktrack: "the least share of a step that a backtrack keeps (default: 0.1)",
  maxDirection: "the longest direction, over |x| + 1 (default: 4)",
  extrapolationCosine: "the cosine that allows steps beyond 1 (default: -1)",
  sufficientDecrease: "Armijo's share of the predicted decrease (default: 1e-3)",
  violationDecrease: "the decrease asked of a large violation (default: 0.9)",
  minStep: "the shortest step size (default: 1e-10)",
  maxStep: "the longest step size (default: 2048)",
};

function among(given: object, names: readonly string[]): object {
  return Object.fromEntries(Object.entries(given).filter(([name]) => names.includes(name)));
}

/** The options of a problem's module, overridden one by one by those of the command line. */
export function mergeOptions(own: AsyncSolveOptions, flags: SolverFlags): AsyncSolveOptions {
  const options = { ...own, ...among(flags, [...Object.keys(OPTION_HELP), "warmStart"]) };
  const tuning = among(flags, Object.keys(TUNING_HELP));
  return Object.keys(tuning).length === 0 ? options : { ...options, tuning: { ...own.tuning, ...tuning } };
}

/** Without the flags that name files or steer the output. */
export function solverFlagsOf(flags: object): SolverFlags {
  return among(flags, [...Object.keys({ ...OPTION_HELP, ...TUNING_HELP }), "warmStart", "ignoreGradients"]);
}

/** The value of --verbose. */
export function parseLevel(text: string): number {
  if (/^[0-3]$/.test(text)) return Number(text);
  throw new InputError(`"${text}" is not 0, 1, 2 or 3`);
}
