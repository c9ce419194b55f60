import { type DenseMatrix, swapRows } from "../memory/dense-matrix.ts";

/** A downdated squared length that has fallen to this share of its last exact value has lost half its digits. */
const STALE_SHARE = /* @__PURE__ */ Math.sqrt(Number.EPSILON);

/**
 * Householder's factorisation with row pivoting, in place: PM = LQ. It is the column-pivoted QR of Mᵀ, stored so that
 * each reflection runs along rows. L is left on and below the diagonal of M, and the reflections right of it.
 */
export class PivotedLq {
  /** Row k of L belongs to row order[k] of M. */
  readonly order: number[];
  /** The number of reflections, and of L's columns. */
  readonly steps: number;
  private readonly M: DenseMatrix;
  /** Reflection k is I − βvvᵀ, where v is heads[k] and then row k of M right of the diagonal. */
  private readonly heads: Float64Array;
  private readonly betas: Float64Array;

  /** Factors the first `count` rows. Any below them are multiplied by Qᵀ. */
  constructor(M: DenseMatrix, count: number) {
    this.M = M;
    this.order = Array.from({ length: count }, (_, i) => i);
    this.steps = Math.min(count, M.columns);
    this.heads = new Float64Array(this.steps);
    this.betas = new Float64Array(this.steps);
    const exact = Float64Array.from(this.order, (i) => this.squaredTail(i, 0));
    const remaining = exact.slice();
    for (let k = 0; k < this.steps; k++) {
      let longest = k;
      for (let i = k + 1; i < count; i++) if (remaining[i] > remaining[longest]) longest = i;
      swapRows(M, k, longest);
      [this.order[k], this.order[longest]] = [this.order[longest], this.order[k]];
      remaining[longest] = remaining[k];
      exact[longest] = exact[k];
      this.householder(k);
      for (let i = k + 1; i < count; i++) {
        remaining[i] -= M.data[i * M.stride + k] ** 2;
        if (remaining[i] < STALE_SHARE * exact[i]) remaining[i] = exact[i] = this.squaredTail(i, k + 1);
      }
    }
  }

  /** How many of L's diagonal entries are above `tolerance` times the first. */
  rank(tolerance: number): number {
    const { data, stride } = this.M;
    let rank = 0;
    while (rank < this.steps && Math.abs(data[rank * stride + rank]) > tolerance * Math.abs(data[0])) rank++;
    return rank;
  }

  /** target ← target·Q. With `isIdentity`, the zeros of a target that starts as [I 0] are skipped. */
  multiplyByQ(target: DenseMatrix, isIdentity: boolean): void {
    for (let k = this.steps - 1; k >= 0; k--) this.reflect(k, target, isIdentity ? k : 0);
  }

  private squaredTail(row: number, first: number): number {
    const { M } = this;
    return M.kernels.dot(M.addressOf(row, first), M.addressOf(row, first), M.columns - first);
  }

  private householder(k: number): void {
    const { M } = this;
    const head = M.data[k * M.stride + k];
    const rest = this.squaredTail(k, k + 1);
    // The sign that avoids cancellation in head − pivot.
    const pivot = (head > 0 ? -1 : 1) * Math.sqrt(head * head + rest);
    const beta = 1 / (pivot * (pivot - head));
    if (rest === 0 || beta === Infinity) return;
    this.heads[k] = head - pivot;
    this.betas[k] = beta;
    M.data[k * M.stride + k] = pivot;
    this.reflect(k, M, k + 1);
  }

  private reflect(k: number, target: DenseMatrix, firstRow: number): void {
    const { M } = this;
    const diagonal = M.data[k * M.stride + k];
    const rows = target.rows - firstRow;
    M.data[k * M.stride + k] = this.heads[k];
    M.kernels.reflectRows(
      target.addressOf(firstRow, k),
      target.pitch,
      rows,
      M.columns - k,
      M.addressOf(k, k),
      this.betas[k],
    );
    M.data[k * M.stride + k] = diagonal;
  }
}
