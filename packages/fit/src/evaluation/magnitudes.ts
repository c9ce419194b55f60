import type { LossFunction } from "../method/loss.ts";
import { longDot } from "../vectors.ts";
import type { Point } from "./point.ts";

/**
 * How large the residuals' terms and their noise are at the current point. Difference steps and ranks rest on these.
 */
export class Magnitudes {
  /** The length of the terms that the residuals are made of. Their rounding is relative to this, not to themselves. */
  terms = 0;
  private readonly emphasis: Float64Array | undefined;

  /** `precision` is the noise in the residuals, relative to their terms. */
  constructor(
    private readonly loss: LossFunction,
    m: number,
    public precision: number,
  ) {
    this.emphasis = loss.isRobust ? new Float64Array(m) : undefined;
  }

  /** The length of the noise in the residuals. */
  get noise(): number {
    return this.precision * this.terms;
  }

  moveTo(at: Point): void {
    if (this.emphasis) this.loss.emphasize(at.residuals, this.emphasis);
  }

  /** The terms are hidden inside the caller's function, but each variable shows its own as xⱼ·∂r/∂xⱼ. */
  estimateTerms(at: Point, norms: readonly number[]): void {
    const own = norms.map((norm, j) => Math.abs(at.x[j]) * norm).filter(Number.isFinite);
    this.terms = own.reduce((sum, term) => sum + term, this.length(at.residuals));
  }

  /** The norm of a vector with an entry for each residual. */
  length(v: Float64Array): number {
    const { emphasis } = this;
    if (emphasis === undefined) return Math.sqrt(longDot(v, v));
    let sum = 0;
    for (let i = 0; i < v.length; i++) sum += (emphasis[i] * v[i]) ** 2;
    return Math.sqrt(sum);
  }
}
