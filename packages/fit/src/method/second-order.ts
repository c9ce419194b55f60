import { addScaled, dot, zeros } from "../vectors.ts";

/**
 * S ≈ Σ ψᵢ∇²rᵢ − ½ Σ λᵢ∇²cᵢ, the part of half the Lagrangian's Hessian that Gauss and Newton leave out. With large
 * residuals or curved constraints, steps without it converge slowly or not at all.
 */
export class SecondOrderTerm {
  rows: number[][];
  /** Steps use it. */
  isTrusted = false;

  constructor(n: number) {
    this.rows = zeros(n).map(() => zeros(n));
  }

  /** pᵀSp */
  along(p: readonly number[]): number {
    return dot(p, this.times(p));
  }

  /**
   * The sized secant update of Dennis, Gay and Welsch, after which Ss = unexplained. That is the part of y, the change
   * in the gradient over the step s, which the Gauss-Newton model does not account for.
   */
  update(s: readonly number[], y: readonly number[], unexplained: readonly number[]): void {
    const curvature = dot(y, s);
    if (!(curvature > 0)) return;
    // S must fade as fast as the residuals do.
    const size = Math.min(1, Math.abs(dot(s, unexplained) / this.along(s))) || 0;
    const secantError = addScaled(unexplained, -size, this.times(s));
    const v = y.map((entry) => entry / curvature);
    const w = addScaled(secantError, -dot(secantError, s) / 2, v);
    this.rows = this.rows.map((row, j) => row.map((entry, k) => size * entry + w[j] * v[k] + v[j] * w[k]));
  }

  private times(p: readonly number[]): number[] {
    return this.rows.map((row) => dot(row, p));
  }
}
