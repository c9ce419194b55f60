/** A vector as callers may give it: a plain array or a typed array. */
export type Numbers = ArrayLike<number>;

/** A value, or a promise of it where `Async` is `unknown`. The default throughout, `never`, rules promises out. */
export type Outcome<T, Async> = T | (PromiseLike<T> & Async);

/** A function's value at x. NaN or ±Infinity means "x is outside my domain". */
export type ValueFunction<Async = never> = (x: number[]) => Outcome<number, Async>;

/** Returns the gradient at x, or fills `out`, which arrives zeroed and is only valid during the call. */
export type GradientFunction<Async = never> = (
  x: number[],
  out: Float64Array,
  // biome-ignore lint/suspicious/noConfusingVoidType: a function that fills `out` has no return statement
) => Outcome<Numbers | void, Async>;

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
  equalities?: Numbers;
  inequalities?: Numbers;
  /** Read only when the call asked for them. Whatever is left out comes from differences. */
  gradients?: { objective?: Numbers; equalities?: readonly Numbers[]; inequalities?: readonly Numbers[] };
}

/** Minimise `objective(x)` subject to any mix of bounds and constraints. */
export interface Problem<Async = never> {
  /** The start. It is moved inside the bounds before anything is evaluated. */
  x0: Numbers;
  objective?: ProblemFunction<Async>;
  /** Bounds on x, which hold at every evaluated point. Equal bounds fix a variable. */
  lower?: Numbers;
  upper?: Numbers;
  /** Each must equal zero. */
  equalities?: readonly ProblemFunction<Async>[];
  /** Each must be zero or more. */
  inequalities?: readonly ProblemFunction<Async>[];
  constraints?: readonly Constraint<Async>[];
  /** Linear rows, lowerA ≤ A·x ≤ upperA: an array of rows, or row-major data with its shape. */
  A?: readonly Numbers[] | { shape: readonly [rows: number, columns: number]; data: Numbers };
  lowerA?: Numbers;
  upperA?: Numbers;
  /** One black-box call for each point, in place of `objective`, `equalities`, `inequalities` and `constraints`. */
  evaluate?: (x: number[], wanted: { gradients: boolean }) => Outcome<Evaluation, Async>;
  maximize?: boolean;
  name?: string;
  variableNames?: readonly string[];
  /** The typical size of each variable: the solver measures x / scale. Chosen automatically when absent. */
  scale?: Numbers;
}

/** A problem for `minimizeAsync`: its functions may return promises. */
export type AsyncProblem = Problem<unknown>;
