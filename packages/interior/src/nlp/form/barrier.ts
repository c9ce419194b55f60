import { kernels } from "../../kernels/kernels.ts";
import type { Memory } from "../../kernels/memory.ts";
import { dot } from "../../kernels/vectors.ts";
import type { Direction, Point } from "./point.ts";

/** The least, the largest and the sum of the products z·gap. */
export interface Complementarity {
  least: number;
  largest: number;
  sum: number;
}

/** The finite bounds of v, each as gap = sign·(v[index] − bound) > 0, with their multipliers z > 0. */
export class Barrier {
  readonly count: number;
  readonly index: Int32Array;
  readonly sign: Float64Array;
  readonly bound: Float64Array;
  readonly z: Float64Array;
  private readonly damping: Float64Array;
  private readonly scalars: Float64Array;

  /** Fixed entries have no barrier. */
  constructor(memory: Memory, lower: Float64Array, upper: Float64Array) {
    const count = kernels.countBounds(lower, upper, lower.length);
    this.count = count;
    this.index = memory.integers(count);
    this.sign = memory.vector(count);
    this.bound = memory.vector(count);
    this.z = memory.vector(count);
    this.damping = memory.vector(count);
    this.scalars = memory.vector(3);
    this.readBounds(lower, upper);
  }

  /** The same bounds must be finite as at first. */
  readBounds(lower: Float64Array, upper: Float64Array): void {
    kernels.listBounds(lower, upper, this.index, this.sign, this.bound, this.damping, this.count);
  }

  /** Takes the gaps of a v that is well inside its bounds. */
  measure(point: Point): void {
    kernels.measureGaps(this.index, this.sign, this.bound, point.v, point.gaps, this.count);
    this.evaluate(point);
  }

  /** Sets the gaps of `to`, whose v is that of `from` plus α·dv, and undoes any rounding across a bound. */
  follow(from: Point, alpha: number, dv: Float64Array, to: Point): void {
    const { index, sign, bound, count } = this;
    kernels.measureGaps(index, sign, bound, to.v, to.gaps, count);
    kernels.mendGaps(index, sign, bound, from.gaps, alpha, dv, to.v, to.gaps, count);
    this.evaluate(to);
  }

  /**
   * Gives a slack with one bound its row's value, unless that would cost it much of its gap. So a row that holds with
   * room to spare adds nothing to θ, however it curves. Returns whether any slack has moved.
   */
  resetSlacks(point: Point): boolean {
    const { v, x, gaps, residual } = point;
    const moved = kernels.resetSlacks(this.index, this.sign, this.damping, x.length, residual, v, gaps, this.count);
    if (moved > 0) this.evaluate(point);
    return moved > 0;
  }

  /** out ← out + the gradient of μ times the barrier function. */
  addGradient({ gaps }: Point, mu: number, out: Float64Array): void {
    kernels.addBarrierGradient(this.index, this.sign, this.damping, gaps, mu, out, this.count);
  }

  /** That gradient times dv. */
  slope({ gaps }: Point, mu: number, dv: Float64Array): number {
    return mu * kernels.barrierSlope(this.index, this.sign, this.damping, gaps, dv, this.count);
  }

  /** out ← out + the bounds' share of the Lagrangian's gradient. */
  addMultipliers(mu: number, out: Float64Array): void {
    kernels.addMultipliers(this.index, this.sign, this.damping, this.z, mu, out, this.count);
  }

  /** Σ = z / gap, the diagonal that stands for the barrier's Hessian. */
  curvature({ gaps }: Point, out: Float64Array): void {
    kernels.addCurvature(this.index, this.z, gaps, out.fill(0), this.count);
  }

  /** Newton's change of z for z·gap = μ, given that of v. */
  multiplierStep({ gaps }: Point, mu: number, direction: Direction): void {
    kernels.multiplierStep(this.index, this.sign, this.z, gaps, mu, direction.v, direction.z, this.count);
  }

  /** The longest step, up to `most`, that uses up at most the share τ of any gap. */
  longestStep({ gaps }: Point, dv: Float64Array, tau: number, most: number = 1): number {
    return Math.min(most, tau * kernels.stepToBound(this.index, this.sign, gaps, dv, (2 * most) / tau, this.count));
  }

  /** The same for the multipliers, up to 1. */
  longestMultiplierStep(dz: Float64Array, tau: number): number {
    return Math.min(1, tau * kernels.stepToZero(this.z, dz, 2 / tau, this.count));
  }

  /** z ← z + α·dz, kept near enough to μ / gap at the new point for Σ to resemble the barrier's Hessian. */
  moveMultipliers({ gaps }: Point, mu: number, alpha: number, dz: Float64Array): void {
    kernels.moveMultipliers(this.z, gaps, mu, alpha, dz, this.count);
  }

  /** z ← μ / gap. */
  centre({ gaps }: Point, mu: number): void {
    kernels.divide(this.z.fill(1), mu, gaps, this.z, this.count);
  }

  complementarity({ gaps }: Point): Complementarity {
    const { scalars } = this;
    kernels.complementarity(this.z, gaps, scalars, this.count);
    return { least: scalars[0], largest: scalars[1], sum: scalars[2] };
  }

  private evaluate(point: Point): void {
    const { scalars } = this;
    kernels.multiplyGaps(point.gaps, scalars, this.count);
    point.barrier = dot(this.damping, point.gaps) - Math.log(scalars[0]) - Math.LN10 * scalars[1];
  }
}
