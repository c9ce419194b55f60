import type { Result } from "@karush/problem";

/**
 * The outcome of a fit: plain data. `f` is the sum of the squares of the residuals over sigma, or their robust loss.
 */
export interface FitResult extends Omit<Result, "evaluations" | "history" | "state"> {
  /** At x, not divided by sigma. For a curve they are the model less the data. */
  residuals: number[];
  /**
   * The square roots of the covariance's diagonal: 0 for a parameter that active constraints fix, Infinity for one in
   * `undetermined`, and NaN without success or without a degree of freedom.
   */
  standardErrors: number[];
  /** Of the parameters, from the linearised model, as an array of rows. */
  covariance: number[][];
  /** How many combinations of the parameters the data determines, among those that active constraints leave free. */
  rank: number;
  /** The number of residuals less the rank. */
  degreesOfFreedom: number;
  /** The names of the parameters that can change, alone or together, without changing the fit. */
  undetermined: string[];
  /** How often the residuals were called, differences included, and how many Jacobians were taken. */
  evaluations: { values: number; gradients: number };
}
