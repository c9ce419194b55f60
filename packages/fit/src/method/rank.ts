import { type Allocator, type DenseMatrix, PivotedLq } from "@karush/linalg/internal";
import { zeros } from "../vectors.ts";

/** A direction is known to move the residuals when it does so by this many times the Jacobian's error. */
export const SIGNIFICANT = 4;

/**
 * The pivoted factorisation of rows of length n, each in units of its own error: PB = [L₁₁ 0; L₂₁ L₂₂]Q, where
 * L₂₂ cannot be told from zero.
 */
export class RankRevealing {
  /** The rows that make L₁₁ come first. */
  order: number[] = [];
  rank = 0;
  private readonly M: DenseMatrix;
  private readonly scratch: Float64Array;

  constructor(memory: Allocator, n: number, mostRows: number = n) {
    this.M = memory.matrix(mostRows, n);
    this.scratch = memory.vector(n);
  }

  factor(rows: readonly number[][], threshold: number = SIGNIFICANT): PivotedLq {
    const { M } = this;
    M.data.fill(0);
    rows.forEach((row, k) => {
      M.data.set(row, k * M.stride);
    });
    const factor = new PivotedLq(M, rows.length);
    this.order = factor.order;
    this.rank = 0;
    while (this.rank < factor.steps && this.pivot(this.rank) > threshold) this.rank++;
    return factor;
  }

  pivot(k: number): number {
    return Math.abs(this.M.data[k * this.M.stride + k]);
  }

  /** Row k of [L₁₁; L₂₁]. */
  row(k: number): number[] {
    const { data, stride } = this.M;
    return zeros(this.rank).map((_, l) => (l <= k ? data[k * stride + l] : 0));
  }

  /** L₁₁⁻¹ times the leading entries of Pv. */
  solve(v: readonly number[]): number[] {
    const { scratch, order, rank } = this;
    for (let k = 0; k < rank; k++) scratch[k] = v[order[k]];
    this.M.solveLower(rank, scratch);
    return zeros(rank).map((_, k) => scratch[k]);
  }
}
