import type { Evaluation, Problem, Returned } from "./problem.ts";

/** A bound for each variable or row, or one number for them all. `null` is no bound. */
type Sides = ArrayLike<number | null> | number | null;

/** The point that functions get. From a literal `x0` its entries are known to exist, so `([a, b]) => a * b` compiles. */
type Point<Start> = Start extends readonly [number, ...number[]]
  ? number extends Start["length"]
    ? number[]
    : [...{ -readonly [Index in keyof Start]: number }, ...number[]]
  : number[];

// biome-ignore lint/suspicious/noConfusingVoidType: a function that fills `out` has no return statement
type Gradient = ArrayLike<number> | void;

interface Described<X, Async, Value, Slopes> {
  value: (x: X) => Returned<Value, Async>;
  /** Returns the gradient, or fills `out`. For an array of values, returns an array of gradients. */
  gradient?: (x: X, out: Float64Array) => Returned<Slopes, Async>;
  /** The function is affine, so its gradient is taken once. */
  linear?: boolean;
  /** Appears in messages and reports. */
  name?: string;
}

/** One row, or an array of them from one call. */
type Rows = number | ArrayLike<number>;
type DescribedRows<X, Async> = Described<X, Async, Rows, Gradient | readonly ArrayLike<number>[]>;
type RowFunction<X, Async> = ((x: X) => Returned<Rows, Async>) | DescribedRows<X, Async>;

/** An `Evaluation` that may have two-sided rows too. Their bounds must be the same at every point. */
interface FullEvaluation extends Evaluation {
  constraints?: readonly { value: number; lower?: number | null; upper?: number | null; name?: string }[];
  gradients?: Evaluation["gradients"] & { constraints?: readonly ArrayLike<number>[] };
}

/**
 * All that the solvers take as a problem: a `Problem`, in which a constraint may also return an array of rows, and a
 * bound may also be one number for all, or `null` for none. `Start` is the type of `x0`.
 */
export interface ProblemInput<Start extends ArrayLike<number> = ArrayLike<number>, Async = never>
  extends Pick<Problem, "A" | "maximize" | "name" | "variableNames" | "scale"> {
  /** The start. It is moved inside the bounds before anything is evaluated. */
  x0: Start;
  /** Required, unless there is `evaluate`. */
  objective?: ((x: Point<Start>) => Returned<number, Async>) | Described<Point<Start>, Async, number, Gradient>;
  /** Bounds on x, which hold at every evaluated point. Equal bounds fix a variable. */
  lower?: Sides;
  upper?: Sides;
  /** Each must equal zero. */
  equalities?: readonly RowFunction<Point<Start>, Async>[];
  /** Each must be zero or more. */
  inequalities?: readonly RowFunction<Point<Start>, Async>[];
  /** Each must lie between its own `lower` and `upper`. */
  constraints?: readonly (DescribedRows<Point<Start>, Async> & { lower?: Sides; upper?: Sides })[];
  /** Bounds on A·x. */
  lowerA?: Sides;
  upperA?: Sides;
  /** One black-box call for each point, in place of `objective`, `equalities`, `inequalities` and `constraints`. */
  evaluate?: (x: Point<Start>, wanted: { gradients: boolean }) => Returned<FullEvaluation, Async>;
}
