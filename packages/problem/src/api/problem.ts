/** What a function may return: a T, or in an `AsyncProblem`, where `Async` is `unknown`, also a promise of one. */
export type Returned<T, Async> = T | (PromiseLike<T> & Async);

/** A function's value at x. NaN or ±Infinity means "x is outside my domain". */
export type ValueFunction<Async = never> = (x: number[]) => Returned<number, Async>;

/** Returns the gradient at x, or fills `out`, which arrives zeroed and is only valid during the call. */
export type GradientFunction<Async = never> = (
  x: number[],
  out: Float64Array,
  // biome-ignore lint/suspicious/noConfusingVoidType: a function that fills `out` has no return statement
) => Returned<ArrayLike<number> | void, Async>;

/** A function with what is known about it. */
export interface DescribedFunction<Async = never> {
  value: ValueFunction<Async>;
  /** Without it, the gradient comes from differences. */
  gradient?: GradientFunction<Async>;
  /** The function is affine, so its gradient is taken once. */
  linear?: boolean;
  /** Appears in messages and reports. */
  name?: string;
}

/** An objective or a constraint: a bare function, or one with a gradient or a name. */
export type ProblemFunction<Async = never> = ValueFunction<Async> | DescribedFunction<Async>;

/** A two-sided row, lower ≤ value(x) ≤ upper. An absent side is infinite. */
export interface Constraint<Async = never> extends DescribedFunction<Async> {
  lower?: number;
  upper?: number;
}

/** What one call of `evaluate` returns. */
export interface Evaluation {
  objective: number;
  equalities?: ArrayLike<number>;
  inequalities?: ArrayLike<number>;
  /** Read only when the call asked for them. Whatever is left out comes from differences. */
  gradients?: {
    objective?: ArrayLike<number>;
    equalities?: readonly ArrayLike<number>[];
    inequalities?: readonly ArrayLike<number>[];
  };
}

/**
 * Minimise `objective(x)` subject to any mix of bounds and constraints. Vectors may be plain or typed arrays. Other
 * fields are ignored, but one that looks like a misspelling of these is refused.
 */
export interface Problem<Async = never> {
  /** The start. It is moved inside the bounds before anything is evaluated. */
  x0: ArrayLike<number>;
  /** Required, unless there is `evaluate`. */
  objective?: ProblemFunction<Async>;
  /** Bounds on x, which hold at every evaluated point. Equal bounds fix a variable. */
  lower?: ArrayLike<number>;
  upper?: ArrayLike<number>;
  /** Each must equal zero. */
  equalities?: readonly ProblemFunction<Async>[];
  /** Each must be zero or more. */
  inequalities?: readonly ProblemFunction<Async>[];
  /** Each must lie between its own `lower` and `upper`. */
  constraints?: readonly Constraint<Async>[];
  /** Linear rows, lowerA ≤ A·x ≤ upperA: an array of rows, or row-major data with its shape, [rows, n]. */
  A?: readonly ArrayLike<number>[] | { shape: readonly number[]; data: ArrayLike<number> };
  lowerA?: ArrayLike<number>;
  upperA?: ArrayLike<number>;
  /** One black-box call for each point, in place of `objective`, `equalities`, `inequalities` and `constraints`. */
  evaluate?: (x: number[], wanted: { gradients: boolean }) => Returned<Evaluation, Async>;
  /** Maximises the objective; f and the multipliers are then those of the maximum. */
  maximize?: boolean;
  /** These appear in messages and reports. */
  name?: string;
  variableNames?: readonly string[];
  /** The typical size of each variable: the solver measures x / scale. Chosen automatically when absent. */
  scale?: ArrayLike<number>;
}

/** A problem for `minimizeAsync`: its functions may return promises. */
export type AsyncProblem = Problem<unknown>;
