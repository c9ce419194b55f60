/** Options of `checkGradients`. */
export interface GradientCheckOptions {
  /** Where to check. The default is `x0`. It is moved inside the bounds. */
  x?: ArrayLike<number>;
  /** The relative noise in the functions' values. */
  functionPrecision?: number;
}

/** A component of a given gradient that differences contradict. */
export interface GradientMismatch {
  /** The function's name, or one such as `inequalities[2]`. */
  name: string;
  /** The variable's name and position. */
  variable: string;
  index: number;
  given: number;
  estimate: number;
}

/** The outcome of `checkGradients`. */
export interface GradientCheck {
  /** There is no mismatch. */
  ok: boolean;
  /** The point that was checked. */
  x: number[];
  /** How many functions have a gradient to check. */
  checked: number;
  mismatches: GradientMismatch[];
}
