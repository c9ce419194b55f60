import type { Jacobian } from "../evaluation/jacobian.ts";
import type { Point } from "../evaluation/point.ts";
import { addScaled, dot, longDot, norm, zeros } from "../vectors.ts";
import type { LossFunction } from "./loss.ts";
import type { RankRevealing } from "./rank.ts";
import type { Triangle } from "./triangle.ts";

/** The ridge must outweigh rounding, and yet not hold back a direction that is determined. */
const RIDGE = { most: 1e-7, ofLeastPivot: 0.1 };

/**
 * The model f(x + p) ≈ f + 2gᵀp + ‖Lᵀp‖², with g = Jᵀψ and LLᵀ = JᵀWJ. What the Jacobian's errors could account for is
 * left out of both, so that a step never follows noise along a direction that the data does not determine.
 */
export class GaussNewtonModel {
  /** n rows, each as long as the rank. */
  L: number[][] = [];
  gradient: number[] = [];
  /** The lengths of the columns of √W·J. */
  norms: number[] = [];
  /** ‖ψ‖², which for a plain fit is f. Gains count against it, since outliers do not swell it. */
  spread = 0;
  /** The gain that the Jacobian's errors alone would predict. */
  spuriousGain = 0;
  /**
   * Without full rank, each column is to be damped by this share of itself, which picks the shortest of the equal
   * steps.
   */
  ridge = 0;
  private errors: number[] = [];
  /** √W, for a robust loss. */
  private readonly rootWeights: Float64Array | undefined;
  private readonly scratch: Float64Array;

  constructor(
    private readonly triangle: Triangle,
    private readonly factors: RankRevealing,
    private readonly loss: LossFunction,
    private readonly jacobian: Jacobian,
  ) {
    const m = jacobian.columns[0].length;
    this.rootWeights = loss.isRobust ? new Float64Array(m) : undefined;
    this.scratch = new Float64Array(m);
  }

  get rank(): number {
    return this.factors.rank;
  }

  /**
   * For a robust loss, `caution` runs from 0, where W is the loss's own curvature and steps are Newton's, to 1, where
   * it is that of reweighted least squares, whose model lies above the loss.
   */
  build({ residuals }: Point, gradient: number[], caution: number): void {
    const { jacobian, loss, rootWeights, factors } = this;
    for (let i = 0; rootWeights && i < residuals.length; i++) {
      const curvature = Math.max(loss.curvature(residuals[i]), 0);
      rootWeights[i] = Math.sqrt(curvature + caution * (loss.weight(residuals[i]) - curvature));
    }
    const influence = this.influenceOf(residuals);
    this.spread = longDot(influence, influence);
    this.L = this.triangle.factor(jacobian.columns, jacobian.norms, rootWeights);
    this.norms = this.L.map(norm);
    this.errors = jacobian.errors.map((error, j) => (error * this.norms[j]) / jacobian.norms[j] || 1);
    factors.factor(this.L.map((row, j) => row.map((entry) => entry / this.errors[j])));
    this.ridge = 0;
    if (this.rank < this.L.length) {
      const shares = factors.order
        .slice(0, this.rank)
        .map((j, k) => (factors.pivot(k) * this.errors[j]) / this.norms[j]);
      this.ridge = Math.min(RIDGE.most, RIDGE.ofLeastPivot * Math.min(...shares));
      factors.order.forEach((j, k) => {
        this.L[j] = factors.row(k).map((entry) => entry * this.errors[j]);
      });
    }
    this.gradient = this.filter(gradient);
    this.spuriousGain = 0;
    for (let k = 0; k < this.rank; k++) this.spuriousGain += this.spread / residuals.length / factors.pivot(k) ** 2;
  }

  /** The factor of JᵀJ, without weights and with nothing left out. */
  plainFactor(): number[][] {
    return this.triangle.factor(this.jacobian.columns, this.jacobian.norms);
  }

  /** The fall in f that the model predicts. */
  reduction(p: readonly number[]): number {
    const image = this.image(p);
    return -2 * dot(this.gradient, p) - dot(image, image);
  }

  /** JᵀW times the change in the residuals: the change in the gradient that the model knows of. */
  explainedChange(from: Point, to: Point): number[] {
    const { scratch, rootWeights } = this;
    for (let i = 0; i < scratch.length; i++) scratch[i] = to.residuals[i] - from.residuals[i];
    if (rootWeights) for (let i = 0; i < scratch.length; i++) scratch[i] *= rootWeights[i] ** 2;
    return this.jacobian.transposedTimes(scratch);
  }

  /** The gradient of the model whose residuals are shifted so that it is exact at the trial point. */
  correctedGradient(from: Point, trial: Point): number[] {
    const image = this.image(addScaled(trial.x, -1, from.x));
    const change = this.filter(this.explainedChange(from, trial));
    return this.gradient.map((slope, j) => slope + change[j] - dot(this.L[j], image));
  }

  /** ψ, valid until the next call of a method. */
  influenceOf(residuals: Float64Array): Float64Array {
    const { loss, scratch } = this;
    if (!loss.isRobust) return residuals;
    for (let i = 0; i < scratch.length; i++) scratch[i] = loss.influence(residuals[i]);
    return scratch;
  }

  /** Lᵀp */
  private image(p: readonly number[]): number[] {
    const image = zeros(this.rank);
    for (let j = 0; j < p.length; j++) for (let k = 0; k < image.length; k++) image[k] += this.L[j][k] * p[j];
    return image;
  }

  /** Jᵀv as it would be if the dependent columns were exactly so. */
  private filter(product: number[]): number[] {
    if (this.rank === product.length) return product;
    const coefficients = this.factors.solve(product.map((entry, j) => entry / this.errors[j]));
    return this.L.map((row) => dot(row, coefficients));
  }
}
