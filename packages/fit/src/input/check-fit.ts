import {
  checkFieldNames,
  choiceRule,
  type FieldNames,
  finiteVector,
  isRecord,
  isVector,
  POSITIVE,
  PROBLEM_NAMES,
  ProblemError,
  refuse,
} from "@karush/problem/internal";
import type { FitSettings, LeastSquaresProblem } from "../api/problem.ts";
import { ROBUST_LOSSES } from "../method/loss.ts";

/** A fit of any kind, as the solver sees it. */
export type AnyFit = LeastSquaresProblem<ArrayLike<number>, unknown>;

/** One standard deviation for all residuals, or one for each. */
export type Sigma = number | readonly number[];

/** The fields that mean what they do for `minimize`. */
type SharedFields<Async> = Omit<FitSettings<ArrayLike<number>, Async>, "loss" | "lossScale" | "absoluteSigma">;

const LOSS = choiceRule("squares", ...Object.keys(ROBUST_LOSSES));

/** The fields of one kind of fit. `main` is the function that takes the objective's place. */
export function fitNames(main: string, derivative: string, others: string[], foreign: [string, string][]): FieldNames {
  return {
    owner: "a fit",
    known: new Set([
      ...Object.keys(sharedFields({ x0: [] })),
      "loss",
      "lossScale",
      "absoluteSigma",
      main,
      derivative,
      ...others,
    ]),
    foreign: new Map([
      ...PROBLEM_NAMES.foreign,
      ...["objective", "evaluate", "maximize", "fun"].map((name): [string, string] => [name, main]),
      ...["gradient", "grad", "jac", "jacobian"].map((name): [string, string] => [name, derivative]),
      ["p0", "x0"],
      ["f_scale", "lossScale"],
      ["x_scale", "scale"],
      ["absolute_sigma", "absoluteSigma"],
      ...foreign,
    ]),
  };
}

/** Checks the names of a fit's fields, its two functions, and how its residuals count. */
export function checkFit(fit: unknown, names: FieldNames, main: string, derivative: string): void {
  if (!isRecord(fit)) refuse("the problem", "an object", fit);
  checkFieldNames(fit, names);
  const { loss, lossScale, absoluteSigma = false } = fit;
  if (typeof fit[main] !== "function") refuse(main, "a function", fit[main]);
  if (fit[derivative] !== undefined && typeof fit[derivative] !== "function") {
    refuse(derivative, "a function", fit[derivative]);
  }
  if (loss !== undefined && !LOSS.allows(loss)) refuse("loss", LOSS.expected, loss);
  if (lossScale !== undefined && !POSITIVE.allows(lossScale)) refuse("lossScale", POSITIVE.expected, lossScale);
  if (lossScale !== undefined && loss === undefined) throw new ProblemError(`lossScale needs a loss: ${LOSS.expected}`);
  if (typeof absoluteSigma !== "boolean") refuse("absoluteSigma", "true or false", absoluteSigma);
}

/** A checked copy. Its length is checked when the number of residuals is known. */
export function readSigma(field: string, given: unknown): Sigma {
  if (given === undefined) return 1;
  if (!isVector(given))
    return POSITIVE.allows(given) ? Number(given) : refuse(field, `${POSITIVE.expected}, or an array`, given);
  const sigma = finiteVector(field, given, given.length, "");
  const wrong = sigma.findIndex((entry) => entry <= 0);
  return wrong < 0 ? sigma : refuse(`${field}[${wrong}]`, POSITIVE.expected, sigma[wrong]);
}

/** The start, the bounds and the constraints of a fit. With an objective they are a problem for `minimize`. */
export function sharedFields<Async>(fit: FitSettings<ArrayLike<number>, Async>): SharedFields<Async> {
  const { x0, lower, upper, equalities, inequalities, constraints, A, lowerA, upperA, name, variableNames, scale } =
    fit;
  return { x0, lower, upper, equalities, inequalities, constraints, A, lowerA, upperA, name, variableNames, scale };
}
