import { type Allocator, addressOf, type DenseMatrix } from "@karush/linalg/internal";
import type { Bounds, Iterate } from "@karush/problem/internal";
import type { Derivatives } from "../evaluation/derivatives.ts";
import type { Scaling } from "../scaling/scaling.ts";

/** After a step that shows no positive curvature, this share of the estimate is kept. */
const KEPT_IN_DOUBT = 0.1;

interface Needs {
  rowBounds: Bounds;
  derivatives: Pick<Derivatives, "jacobian" | "has" | "addRows">;
  scaling: Scaling;
}

/**
 * S = CCᵀ ≈ Σ rᵢ∇²rᵢ, the part of ∇²θ that Gauss-Newton leaves out. Where the violations stay large, as at a minimum
 * of θ, steps without it zigzag. It is a sized secant estimate, as in Dennis, Gay and Welsch's NL2SOL.
 */
export class ResidualCurvature {
  readonly C: DenseMatrix;
  isKnown = false;
  private readonly residuals: Float64Array;
  private readonly y: Float64Array;
  private readonly p: Float64Array;
  private readonly v: Float64Array;

  constructor(
    memory: Allocator,
    private readonly needs: Needs,
  ) {
    const { rows: m, columns: n } = needs.derivatives.jacobian;
    this.C = memory.matrix(n, n);
    this.residuals = memory.vector(n + m);
    this.y = memory.vector(n);
    this.p = memory.vector(n);
    this.v = memory.vector(n);
  }

  /** ½dᵀSd */
  along(d: Float64Array): number {
    this.C.multiplyTransposed(d, this.v);
    return this.v.reduce((sum, entry) => sum + entry * entry, 0) / 2;
  }

  /** Call before the move to `next`. y is the change in the Jacobian, times the residuals there. */
  prepare(current: Iterate, next: Iterate, units: Float64Array): void {
    const { rowBounds, derivatives } = this.needs;
    const n = this.p.length;
    for (let i = 0; i < units.length; i++) {
      const sign = next.values[i] < rowBounds.lower[i] ? -1 : 1;
      this.residuals[n + i] = derivatives.has(i) ? (sign * next.violations[i]) / units[i] ** 2 : 0;
    }
    for (let j = 0; j < n; j++) this.p[j] = next.x[j] - current.x[j];
    this.y.fill(0);
    derivatives.addRows(-1, this.residuals, this.y);
  }

  /** Call with the gradients at the new point. */
  update(): void {
    const { derivatives, scaling } = this.needs;
    const { C, y, p, v } = this;
    const n = p.length;
    derivatives.addRows(1, this.residuals, y);
    const py = C.kernels.dot(addressOf(p), addressOf(y), n);
    if (!(py > 0 && py < Infinity)) {
      C.scale(Math.sqrt(KEPT_IN_DOUBT));
      return;
    }
    let pSp = this.isKnown ? 2 * this.along(p) : 0;
    if (!(pSp > 0)) {
      C.data.fill(0);
      for (let j = 0; j < n; j++) C.data[j * C.stride + j] = Math.sqrt(py) / (scaling.length(p) * scaling.variables[j]);
      pSp = 2 * this.along(p);
      this.isKnown = true;
    }
    // Sizing lets S vanish with the violations. Then BFGS in factored form: C ← C + (y − Cv)vᵀ/vᵀv, with v ∥ Cᵀp.
    if (py < pSp) C.scale(Math.sqrt(py / pSp));
    for (let k = 0; k < n; k++) v[k] *= Math.sqrt(py / pSp);
    C.multiply(v, p);
    for (let j = 0; j < n; j++) y[j] = (y[j] - p[j]) / py;
    C.addOuterProduct(y, v);
  }
}
