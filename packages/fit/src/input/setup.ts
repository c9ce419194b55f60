import {
  COMMON_RULES,
  type Setup as CommonSetup,
  checkOptionRules,
  checkProblem,
  commonSettings,
  misplacedOptions,
  refuseAsyncOptions,
  setUp,
  valuePrecision,
} from "@karush/problem/internal";
import type { AsyncFitOptions } from "../api/options.ts";
import { Residuals } from "../evaluation/residuals.ts";
import { LossFunction } from "../method/loss.ts";
import { type AnyFit, checkFit, fitNames, readSigma, sharedFields } from "./check-fit.ts";

/** What is settled before any function is called. */
export interface Setup extends CommonSetup {
  fit: AnyFit;
  options: AsyncFitOptions;
  n: number;
  residuals: Residuals;
  loss: LossFunction;
  /** The relative noise in the functions, as far as the caller has said. */
  precision: number;
  /** The caller's idea of each variable's size: its scale, or its start, or 1. */
  sizes: number[];
  /** Says so if the problem holds options that were not passed. */
  remark: string | undefined;
}

const NAMES = fitNames("residuals", "jacobian", ["sigma"], [["weights", "sigma, which is 1 / √weight"]]);

const OPTIONS: (keyof AsyncFitOptions)[] = [
  ...(["tolerance", "feasibilityTolerance", "maxIterations", "maxEvaluations", "maxSeconds"] as const),
  ...(["functionPrecision", "onIteration", "signal", "concurrency"] as const),
];

const RULES = /* @__PURE__ */ Object.fromEntries(OPTIONS.map((name) => [name, COMMON_RULES[name]]));

/** Checks a fit and its options, and starts the clock. */
export function setUpFit(fit: AnyFit, options: AsyncFitOptions, asynchronous: boolean): Setup {
  checkFit(fit, NAMES, "residuals", "jacobian");
  const sigma = readSigma("sigma", fit.sigma);
  const problem = checkProblem(Object.assign(sharedFields(fit), { objective: () => NaN }));
  checkOptionRules(options, RULES);
  if (!asynchronous) refuseAsyncOptions(options, "leastSquaresAsync");
  const { n, x0, scale } = problem;
  const setup = setUp(problem, commonSettings(options, 2000 + 30 * n), options, asynchronous);
  return Object.assign(setup, {
    fit,
    options,
    n,
    residuals: new Residuals(fit, sigma, setup.budget, asynchronous),
    loss: new LossFunction(fit.loss ?? "squares", fit.lossScale ?? 1),
    remark: misplacedOptions(fit, options, RULES),
    precision: valuePrecision(setup.settings),
    sizes: scale ?? x0.map((x, j) => Math.abs(setup.box.project(j, x)) || Math.abs(x) || 1),
  });
}
