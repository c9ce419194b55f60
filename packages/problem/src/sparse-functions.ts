/** Where a matrix's entries stand: row i has the columns `indices[starts[i]]` up to `indices[starts[i + 1] − 1]`. */
export interface RowPattern {
  starts: Int32Array;
  /** Ascending and distinct within a row. */
  indices: Int32Array;
}

/**
 * The Hessian of σ·f + Σ yᵢ·cᵢ. A term such as (Σ xⱼ)² would make it dense, so a long sum under a nonlinear operator is
 * lifted: it counts as one more variable, t = u(x). The Hessian is then Eᵀ·H·E, where E is I above U = ∂u/∂x.
 */
export interface SparseHessian {
  /** The lower triangle of H, by rows, over the n variables and then the lifted sums. */
  readonly pattern: RowPattern;
  /** U, with a row for each lifted sum and n columns. Most models have none. */
  readonly lifted: RowPattern;
  /** Writes H and U at the point of the last `differentiate`. */
  evaluate(objectiveWeight: number, rowWeights: Float64Array, entries: Float64Array, liftedEntries: Float64Array): void;
}

/**
 * All of a model's functions at once, with exact sparse derivatives. The objective is as written, not negated for
 * maximising. The patterns never change, and a value outside a function's domain is NaN or infinite.
 */
export interface SparseFunctions {
  /** 1 for each row that is affine. */
  readonly linearRows: Uint8Array;
  /** The objective is a polynomial of this degree: 0, 1 or 2, and otherwise Infinity. */
  readonly objectiveDegree: number;
  readonly jacobianPattern: RowPattern;
  /** Returns f(x), and writes c(x). */
  evaluate(x: Float64Array, rows: Float64Array): number;
  /** Writes ∇f and the Jacobian's entries at x. It is quickest straight after `evaluate` at the same x. */
  differentiate(x: Float64Array, gradient: Float64Array, jacobian: Float64Array): void;
  /** Built at the first call, and kept. */
  hessian(): SparseHessian;
}

/** What a model knows of the rows of its problem, beyond their functions one by one. */
export interface SparseModel {
  /** The rows are the problem's `constraints`, with their bounds as they stand now. */
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  rowName(row: number): string | undefined;
  /** Built at the first call. It is the same object for every solve and copy of the model, so it can key a cache. */
  functions(): SparseFunctions;
}

/** A registered symbol, so that a problem from one bundle of the library is understood by another. */
export const SPARSE_MODEL: unique symbol = Symbol.for("karush.sparseModel");

/** A problem that came from a model. Spreading it copies this field too. */
export interface WithSparseModel {
  /** Is given the problem as it stands, and returns nothing unless its functions are still the model's own. */
  [SPARSE_MODEL]?: (problem: object) => SparseModel | undefined;
}

/** The model behind a problem, if it has one and no function was replaced or added since. */
export function sparseModelOf(problem: object): SparseModel | undefined {
  return (problem as WithSparseModel)[SPARSE_MODEL]?.(problem);
}
