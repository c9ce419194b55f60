import type { Direction, Point } from "./point.ts";

/** The slope of a linear term beside each logarithm that has no opposite, which would push v out for ever. */
const DAMPING = 1e-5;

/** A multiplier stays within this factor of μ / gap. */
const MULTIPLIER_SPREAD = 1e10;

/** A difference v − bound below this share of the bound has too few digits left to serve as the gap. */
const ROUNDED_GAP = 1e-12;

/** The share of its gap that a slack may lose in being reset. */
const RESET_COST = 0.5;

/** A product of gaps is turned into a logarithm before it leaves this range. */
const PRODUCT_RANGE = 1e100;

/** The finite bounds of v, each as gap = sign·(v[index] − bound) > 0, with their multipliers z > 0. */
export class Barrier {
  readonly count: number;
  readonly index: Int32Array;
  readonly sign: Int8Array;
  readonly bound: Float64Array;
  readonly z: Float64Array;
  private readonly damping: Float64Array;

  /** Fixed entries have no barrier. */
  constructor(lower: Float64Array, upper: Float64Array) {
    let count = 0;
    for (let j = 0; j < lower.length; j++) {
      if (lower[j] < upper[j]) count += Number(lower[j] > -Infinity) + Number(upper[j] < Infinity);
    }
    this.count = count;
    this.index = new Int32Array(count);
    this.sign = new Int8Array(count);
    this.bound = new Float64Array(count);
    this.z = new Float64Array(count);
    this.damping = new Float64Array(count);
    if (count > 0) this.readBounds(lower, upper);
  }

  /** The same bounds must be finite as at first. */
  readBounds(lower: Float64Array, upper: Float64Array): void {
    const { index, sign, bound, damping } = this;
    for (let j = 0, k = 0; k < this.count; j++) {
      if (lower[j] === upper[j]) continue;
      for (let side = 1; side >= -1; side -= 2) {
        bound[k] = side > 0 ? lower[j] : upper[j];
        if (!Number.isFinite(bound[k])) continue;
        index[k] = j;
        sign[k] = side;
        damping[k++] = upper[j] - lower[j] < Infinity ? 0 : DAMPING;
      }
    }
  }

  /** Takes the gaps of a v that is well inside its bounds. */
  measure(point: Point): void {
    const { index, sign, bound } = this;
    const { v, gaps } = point;
    for (let k = 0; k < gaps.length; k++) gaps[k] = sign[k] * (v[index[k]] - bound[k]);
    this.evaluate(point);
  }

  /** Sets the gaps of `to`, whose v is that of `from` plus α·dv, and undoes any rounding across a bound. */
  follow(from: Point, alpha: number, dv: Float64Array, to: Point): void {
    const { index, sign, bound } = this;
    const { v, gaps } = to;
    const before = from.gaps;
    for (let k = 0; k < gaps.length; k++) {
      const j = index[k];
      gaps[k] = sign[k] * (v[j] - bound[k]);
      if (gaps[k] > ROUNDED_GAP * Math.abs(bound[k])) continue;
      gaps[k] = before[k] + alpha * sign[k] * dv[j];
      v[j] = bound[k] + sign[k] * gaps[k];
    }
    this.evaluate(to);
  }

  /**
   * Gives a slack with one bound its row's value, unless that would cost it much of its gap. So a row that holds with
   * room to spare adds nothing to θ, however it curves. Returns whether any slack has moved.
   */
  resetSlacks(point: Point, n: number): boolean {
    const { index, sign, damping } = this;
    const { v, gaps, residual } = point;
    let hasMoved = false;
    for (let k = gaps.length - 1; k >= 0 && index[k] >= n; k--) {
      const change = residual[index[k] - n];
      if (damping[k] === 0 || change === 0 || sign[k] * change < -RESET_COST * gaps[k]) continue;
      v[index[k]] += change;
      gaps[k] += sign[k] * change;
      hasMoved = true;
    }
    if (hasMoved) this.evaluate(point);
    return hasMoved;
  }

  /** out ← out + the gradient of μ times the barrier function. */
  addGradient({ gaps }: Point, mu: number, out: Float64Array): void {
    const { index, sign, damping } = this;
    for (let k = 0; k < gaps.length; k++) out[index[k]] += sign[k] * mu * (damping[k] - 1 / gaps[k]);
  }

  /** That gradient times dv. */
  slope({ gaps }: Point, mu: number, dv: Float64Array): number {
    const { index, sign, damping } = this;
    let sum = 0;
    for (let k = 0; k < gaps.length; k++) sum += sign[k] * (damping[k] - 1 / gaps[k]) * dv[index[k]];
    return mu * sum;
  }

  /** out ← out + the bounds' share of the Lagrangian's gradient. */
  addMultipliers(mu: number, out: Float64Array): void {
    const { index, sign, damping, z } = this;
    for (let k = 0; k < z.length; k++) out[index[k]] += sign[k] * (mu * damping[k] - z[k]);
  }

  /** Σ = z / gap, the diagonal that stands for the barrier's Hessian. */
  curvature({ gaps }: Point, out: Float64Array): void {
    const { index, z } = this;
    out.fill(0);
    for (let k = 0; k < z.length; k++) out[index[k]] += z[k] / gaps[k];
  }

  /** Newton's change of z for z·gap = μ, given that of v. */
  multiplierStep({ gaps }: Point, mu: number, { v: dv, z: dz }: Direction): void {
    const { index, sign, z } = this;
    for (let k = 0; k < z.length; k++) dz[k] = (mu - z[k] * sign[k] * dv[index[k]]) / gaps[k] - z[k];
  }

  /** The longest step, up to `most`, that uses up at most the share τ of any gap. */
  longestStep({ gaps }: Point, dv: Float64Array, tau: number, most: number = 1): number {
    const { index, sign } = this;
    let alpha = (2 * most) / tau;
    for (let k = 0; k < gaps.length; k++) {
      const approach = -sign[k] * dv[index[k]];
      if (alpha * approach > gaps[k]) alpha = gaps[k] / approach;
    }
    return Math.min(most, tau * alpha);
  }

  /** The same for the multipliers. */
  longestMultiplierStep(dz: Float64Array, tau: number): number {
    const { z } = this;
    let alpha = 2 / tau;
    for (let k = 0; k < z.length; k++) if (-alpha * dz[k] > z[k]) alpha = -z[k] / dz[k];
    return Math.min(1, tau * alpha);
  }

  /** z ← z + α·dz, kept near enough to μ / gap at the new point for Σ to resemble the barrier's Hessian. */
  moveMultipliers({ gaps }: Point, mu: number, alpha: number, dz: Float64Array): void {
    const { z } = this;
    for (let k = 0; k < z.length; k++) {
      const central = mu / gaps[k];
      const moved = z[k] + alpha * dz[k];
      const least = central / MULTIPLIER_SPREAD;
      const most = central * MULTIPLIER_SPREAD;
      z[k] = Math.min(Math.max(moved, least), most);
    }
  }

  /** z ← μ / gap. */
  centre({ gaps }: Point, mu: number): void {
    const { z } = this;
    for (let k = 0; k < z.length; k++) z[k] = mu / gaps[k];
  }

  /** The least, the largest and the sum of the products z·gap. */
  complementarity({ gaps }: Point): { least: number; largest: number; sum: number } {
    const { z } = this;
    let least = Infinity;
    let largest = 0;
    let sum = 0;
    for (let k = 0; k < z.length; k++) {
      const product = z[k] * gaps[k];
      if (product < least) least = product;
      if (product > largest) largest = product;
      sum += product;
    }
    return { least, largest, sum };
  }

  /** One logarithm serves many gaps. */
  private evaluate(point: Point): void {
    const { damping } = this;
    const { gaps } = point;
    let sum = 0;
    let product = 1;
    for (let k = 0; k < gaps.length; k++) {
      sum += damping[k] * gaps[k];
      product *= gaps[k];
      if (product < PRODUCT_RANGE && product > 1 / PRODUCT_RANGE) continue;
      sum -= Math.log(product);
      product = 1;
    }
    point.barrier = sum - Math.log(product);
  }
}
