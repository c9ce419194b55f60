import { type DenseMatrix, invertTransposed } from "@karush/linalg/internal";
import type { DualActiveSet } from "./dual-active-set.ts";

/**
 * The Hessian of a `QpSequence`, as a square J with JJᵀ = H⁻¹. In the coordinates of J, H is the identity; the first
 * `activeCount` of them cross the active constraints, and the rest are free.
 */
export class InverseFactor {
  private readonly J: DenseMatrix;

  constructor(private readonly engine: DualActiveSet) {
    this.J = engine.factor.J;
  }

  get order(): number {
    return this.J.rows;
  }

  get activeCount(): number {
    return this.engine.factor.size;
  }

  /** Releases all but the first `count` active constraints, at no cost. */
  truncate(count: number): void {
    this.engine.truncate(count);
  }

  get(i: number, k: number): number {
    return this.J.data[i * this.J.stride + k];
  }

  /** J ← the entries, row by row. Like the next two, it releases every active constraint. */
  setRows(entries: ArrayLike<number>): void {
    const { data, stride, rows: n } = this.J;
    this.truncate(0);
    for (let i = 0; i < n; i++) for (let k = 0; k < n; k++) data[i * stride + k] = entries[i * n + k];
  }

  /** J ← α·diag(d) */
  setDiagonal(alpha: number, d: Float64Array): void {
    const { data, stride } = this.J;
    this.truncate(0);
    data.fill(0);
    for (let j = 0; j < d.length; j++) data[j * stride + j] = alpha * d[j];
  }

  /** H ← LLᵀ, where L is the leading lower triangle. */
  setCholesky(L: DenseMatrix): void {
    this.truncate(0);
    invertTransposed(L, this.J);
  }

  /** out ← Jp: a step, from the coordinates of J. */
  multiply(p: Float64Array, out: Float64Array): void {
    this.J.multiply(p, out);
  }

  /** out ← Jᵀg: a gradient, in the coordinates of J. */
  multiplyTransposed(g: Float64Array, out: Float64Array): void {
    this.J.multiplyTransposed(g, out);
  }

  /** J ← J + uvᵀ, where u must keep the active constraints. */
  addOuterProduct(u: Float64Array, v: Float64Array): void {
    this.J.addOuterProduct(u, v);
  }

  /** J ← αJ */
  scale(alpha: number): void {
    this.engine.factor.scale(alpha);
  }

  /** Makes the Hessian in the free coordinates LLᵀ, where it was the identity, by Z ← Z·L⁻ᵀ on J's free columns. */
  setReducedCholesky(L: DenseMatrix): void {
    const { J, activeCount } = this;
    for (let j = 0; j < J.rows; j++) {
      L.kernels.solveLower(L.address, L.pitch, J.rows - activeCount, J.addressOf(j, activeCount));
    }
  }
}
