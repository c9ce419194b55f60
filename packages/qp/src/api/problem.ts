/** An array of rows, or row-major data with its shape. Rows and data may be plain or typed arrays. */
export type QpMatrix =
  | readonly ArrayLike<number>[]
  | { readonly shape: readonly [rows: number, columns: number] | readonly number[]; readonly data: ArrayLike<number> };

/** The vectors of a problem. A bound that is left out, `null` or infinite does not bind. */
export interface QpVectors {
  /** The linear term. Its length is the number of variables. */
  c: ArrayLike<number>;
  /** Bounds on Ax, one for each row. Equal bounds make an equality. */
  lowerA?: ArrayLike<number | null>;
  upperA?: ArrayLike<number | null>;
  /** Bounds on x. They hold exactly in every result. */
  lower?: ArrayLike<number | null>;
  upper?: ArrayLike<number | null>;
}

/** Minimise ½xᵀHx + cᵀx subject to lowerA ≤ Ax ≤ upperA and lower ≤ x ≤ upper. */
export interface QpProblem extends QpVectors {
  /** Symmetric and positive semidefinite, with both triangles given. Leave it out for a linear program. */
  H?: QpMatrix;
  /** One row for each constraint. */
  A?: QpMatrix;
}

/** A `QpProblem` in which a single number may also stand for a whole vector of bounds, and `null` for no bounds. */
export interface QpInput extends Pick<QpProblem, "H" | "c" | "A"> {
  lowerA?: ArrayLike<number | null> | number | null;
  upperA?: ArrayLike<number | null> | number | null;
  lower?: ArrayLike<number | null> | number | null;
  upper?: ArrayLike<number | null> | number | null;
}

/** The options of `solveQp`, `QpSolver` and `solveSparseQp`. None is needed to get an answer. */
export interface QpOptions {
  /**
   * The relative error in the optimality conditions that `optimal` allows. The solver aims a thousand times lower.
   * Default 1e-9.
   */
  tolerance?: number;
  /** The most changes of the active set, by default 1000 + 100(n + m); for `solveSparseQp`, iterations, and 1000. */
  maxIterations?: number;
  /** The most time for one solve, looked at between steps. Default Infinity. */
  maxSeconds?: number;
}

/** The options of `solveElasticQp`. */
export interface ElasticQpOptions extends QpOptions {
  /**
   * The cost of each unit of slack: one positive number, or one for each row. By default it is raised until the sum of
   * the slacks is as small as it can be.
   */
  penalty?: number | ArrayLike<number>;
}
