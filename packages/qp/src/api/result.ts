/**
 * `optimal`, `infeasible` and `unbounded` are each checked against the data before they are claimed. `nonconvex` means
 * an eigenvalue of H below −1e-5 times the largest; `limit`, that `maxIterations` or `maxSeconds` ran out; `failed`,
 * that rounding errors kept every check from passing.
 */
export type QpStatus = "optimal" | "infeasible" | "unbounded" | "nonconvex" | "limit" | "failed";

/** One number for each row and one for each variable: positive for its lower bound, negative for its upper bound. */
export interface QpMultipliers {
  A: number[];
  bounds: number[];
}

/** The outcome of a solve: plain data, which shares no memory with the problem or the solver. */
export interface QpResult {
  status: QpStatus;
  /** Whether the status is `optimal`. */
  success: boolean;
  /** The minimiser; a feasible point when `unbounded`; otherwise the last point reached. */
  x: number[];
  /** ½xᵀHx + cᵀx */
  f: number;
  /**
   * The derivative of the optimal f with respect to each active bound, so that Hx + c is the sum of the
   * normals with these weights. All are zero unless the status is `optimal`.
   */
  multipliers: QpMultipliers;
  /** The largest violation of a row, over max(1, |its bound|). */
  violation: number;
  /** Changes of the active set; for `solveSparseQp`, interior-point iterations. */
  iterations: number;
  /**
   * When `infeasible`, the proof: with these weights the normals sum to zero, while the bounds that the signs select
   * sum to a positive number. The largest weight is ±1.
   */
  certificate?: QpMultipliers;
  /** When `infeasible`, the indices of the rows and of the variables' bounds that cannot all hold. */
  conflict?: { A: number[]; bounds: number[] };
  /** When `unbounded`, a direction from x that stays feasible while f falls without limit. Its largest entry is ±1. */
  ray?: number[];
}

/** The result of `solveElasticQp`. Its status is that of the penalised problem; `f` leaves the penalty out. */
export interface ElasticQpResult extends QpResult {
  /** How far each row is outside its bounds: zero when it holds. */
  slacks: number[];
  /** The largest cost of a unit of slack. By default, and if no slack is needed, the largest multiplier of a row. */
  penalty: number;
}
