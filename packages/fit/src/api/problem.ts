import type { Problem, ProblemInput, Returned } from "@karush/problem";

/** The parameters as functions get them. `Start` is the type of `x0`; from a literal, its entries are known to exist. */
type Point<Start extends ArrayLike<number>> = Parameters<NonNullable<ProblemInput<Start>["evaluate"]>>[0];

/**
 * What a residual r adds to f, for z = (r / lossScale)², in units of lossScale²: z for `squares`; z up to 1 and then
 * 2√z − 1 for `huber`; 2(√(1 + z) − 1) for `soft-l1`; and ln(1 + z) for `cauchy`.
 */
export type Loss = "squares" | "huber" | "soft-l1" | "cauchy";

/** What both kinds of fit take: the start, bounds and constraints of `minimize`, and how residuals count. */
export interface FitSettings<Start extends ArrayLike<number> = ArrayLike<number>, Async = never>
  extends Omit<ProblemInput<Start, Async>, "objective" | "evaluate" | "maximize"> {
  /** The default is `squares`. The others limit the pull of outliers. */
  loss?: Loss;
  /** The size of a residual, after division by its sigma, at which a robust loss sets in. The default is 1. */
  lossScale?: number;
  /**
   * Takes sigma as the true standard deviations. By default only their ratios count, and the residuals set their size.
   */
  absoluteSigma?: boolean;
}

/** Minimise Σ (residuals(x)ᵢ / sigmaᵢ)², or a robust loss in its place. */
export interface LeastSquaresProblem<Start extends ArrayLike<number> = ArrayLike<number>, Async = never>
  extends FitSettings<Start, Async> {
  /** Always as many values. NaN or ±Infinity means "x is outside my domain". The array may be reused. */
  residuals: (x: Point<Start>) => Returned<ArrayLike<number>, Async>;
  /** A row of derivatives for each residual, in either form of `A`. Without it they come from differences. */
  jacobian?: (x: Point<Start>) => Returned<NonNullable<Problem["A"]>, Async>;
  /** The standard deviation of each residual, or of all. */
  sigma?: number | ArrayLike<number>;
}

/** Fit `model(data.x[i], parameters)` to `data.y[i]`. Each `data.x[i]` may be a number, or whatever the model takes. */
export interface CurveProblem<Input = number, Start extends ArrayLike<number> = ArrayLike<number>>
  extends FitSettings<Start> {
  model: (input: Input, parameters: Point<Start>) => number;
  /** The model's derivatives with respect to the parameters. Without it they come from differences. */
  gradient?: (input: Input, parameters: Point<Start>) => ArrayLike<number>;
  data: {
    x: ArrayLike<Input>;
    y: ArrayLike<number>;
    /** The standard deviation of each y, or of all. */
    sigma?: number | ArrayLike<number>;
  };
}
