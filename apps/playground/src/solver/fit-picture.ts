import type { CurveProblem, FitResult } from "@karush/fit";

/** More points than this only make a blot, and a slow one. */
const MAX_POINTS = 1500;
const CURVE_POINTS = 400;

type Sample = [at: number, y: number];

/** What is drawn of a fit. */
export interface FitPicture {
  /** `at` is the input if that is a number, and otherwise the index. Only such a curve has `y`. */
  points: { at: number; residual: number; y?: number; sigma?: number }[];
  curve: Sample[];
  /** How many points there are in all. */
  count: number;
}

/** Nothing, if the model lacks a value at one of the inputs, as one that looks its input up in a table does. */
function sampleModel(problem: CurveProblem<unknown>, x: number[], inputs: number[]): Sample[] | undefined {
  try {
    const samples = inputs.map((at): Sample => [at, problem.model(at, x)]);
    return samples.every(([, y]) => Number.isFinite(y)) ? samples : undefined;
  } catch {
    return undefined;
  }
}

/** Samples a fit's residuals, and for a curve of one input its data and its model. */
export function pictureOfFit({ x, residuals }: FitResult, problem?: CurveProblem<unknown>): FitPicture {
  const count = residuals.length;
  const stride = Math.ceil(count / MAX_POINTS);
  const shown = Array.from({ length: Math.ceil(count / stride) }, (_, k) => k * stride);
  if (!problem || shown.some((i) => typeof problem.data.x[i] !== "number")) {
    return { points: shown.map((i) => ({ at: i, residual: residuals[i] })), curve: [], count };
  }
  const { x: inputs, y, sigma } = problem.data;
  const points = shown.map((i) => ({
    at: Number(inputs[i]),
    residual: residuals[i],
    y: y[i],
    sigma: typeof sigma === "object" ? sigma[i] : sigma,
  }));
  const [from, to] = [Math.min, Math.max].map((extreme) => extreme(...points.map(({ at }) => at)));
  const between = Array.from({ length: CURVE_POINTS + 1 }, (_, k) => from + (k / CURVE_POINTS) * (to - from));
  const atData = points.map(({ at, y, residual }): Sample => [at, y + residual]).sort(([a], [b]) => a - b);
  return { points, curve: sampleModel(problem, x, between) ?? atData, count };
}
