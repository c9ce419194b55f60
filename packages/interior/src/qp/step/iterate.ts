import { type PrimalDual, Products, type Program } from "../program/program.ts";
import { LEAST_SIZE, LEAST_SLOPE } from "../program/scaling.ts";
import { largest } from "../program/vectors.ts";

/** Where f is zero at the answer, this share of size times slope stands in for it. */
const LEAST_OBJECTIVE = 1e-6;
/** Few answers have a larger x, or larger multipliers. Far beyond these, rounding hides that there is no answer. */
const USUAL_SIZE = 1e3;
const USUAL_SLOPE = 1e8;
/** A million roundings of the scaled H. */
const CURVATURE_ROUNDING = 1e-10;
/** The slack of a far bound is known only to this share. */
const SLACK_ROUNDING = 1e-15;

/** The finite bounds that are not equalities, each as sign·value − offset ≥ 0. */
export class Inequalities {
  readonly count: number;
  readonly constraints: Int32Array;
  readonly signs: Float64Array;
  readonly offsets: Float64Array;
  /** The other constraints, all of which are rows. */
  readonly equalities: Int32Array;

  constructor({ lower, upper }: Program) {
    const constraints = new Int32Array(2 * lower.length);
    const signs = new Float64Array(constraints.length);
    const offsets = new Float64Array(constraints.length);
    const equalities = new Int32Array(lower.length);
    let count = 0;
    let equalityCount = 0;
    for (let i = 0; i < lower.length; i++) {
      if (lower[i] === upper[i]) equalities[equalityCount++] = i;
      else {
        for (let sign = 1; sign >= -1; sign -= 2) {
          offsets[count] = sign > 0 ? lower[i] : -upper[i];
          if (offsets[count] === -Infinity) continue;
          constraints[count] = i;
          signs[count++] = sign;
        }
      }
    }
    this.count = count;
    this.constraints = constraints;
    this.signs = signs;
    this.offsets = offsets;
    this.equalities = equalities.subarray(0, equalityCount);
  }
}

/** A point that need not be feasible, with a positive slack s and a positive multiplier z for each inequality. */
export class Iterate implements PrimalDual {
  readonly inequalities: Inequalities;
  readonly x: Float64Array;
  /** Only those of the equalities are free; `measure` sums the others from z. */
  readonly y: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
  readonly products: Products;
  /** Hx + c − Σ y·normal */
  readonly dualResidual: Float64Array;
  /** sign·value − offset − s */
  readonly slackResidual: Float64Array;
  /** The mean of s·z. */
  mu = 0;
  f = 0;
  /** The largest residuals. */
  primalInfeasibility = 0;
  dualInfeasibility = 0;
  /** The sizes of x and of the gradient's terms. */
  size = 0;
  slope = 0;
  /** A bound on the error in f. */
  gap = 0;
  /** By how much the multipliers look like a proof of infeasibility, or x like a ray. About 1 or less at an answer. */
  divergence = 0;

  constructor(readonly program: Program) {
    const { n, m } = program;
    this.inequalities = new Inequalities(program);
    this.x = new Float64Array(n);
    this.y = new Float64Array(n + m);
    this.s = new Float64Array(this.inequalities.count);
    this.z = new Float64Array(this.s.length);
    this.products = new Products(program);
    this.dualResidual = new Float64Array(n);
    this.slackResidual = new Float64Array(this.s.length);
  }

  /** Computes all else from x, s, z and the equalities' y. */
  measure(): void {
    const { x, y, z } = this;
    const { count, constraints, signs } = this.inequalities;
    for (let k = 0; k < count; k++) y[constraints[k]] = 0;
    for (let k = 0; k < count; k++) y[constraints[k]] += signs[k] * z[k];
    this.products.at(this);
    this.size = Math.max(largest(x), LEAST_SIZE);
    const { bounds, boundTerms } = this.measureConstraints();
    const { linear, quadratic, normalTerms } = this.measureGradient();
    const towardsCertificate = bounds > 0 ? bounds / normalTerms : 0;
    const towardsRay = -linear / (quadratic + boundTerms + this.slope);
    // Along a ray, the rounding of xᵀHx grows until it can balance the fall of cᵀx.
    const isFalling = linear < 0 && this.size > 1 && this.program.H.values.length > 0;
    const lostInRounding = isFalling ? (CURVATURE_ROUNDING * this.size ** 2) / -linear : 0;
    this.divergence = Math.max(
      towardsCertificate,
      towardsRay,
      lostInRounding,
      this.size / USUAL_SIZE,
      this.slope / USUAL_SLOPE,
    );
  }

  /** What errors in f are measured against. */
  get objectiveSize(): number {
    return Math.max(Math.abs(this.f), LEAST_OBJECTIVE * this.size * this.slope);
  }

  /** The curvature at which a change of x by its size would change the gradient by its size. */
  get curvature(): number {
    return this.slope / this.size;
  }

  /** The largest relative error in the optimality conditions. */
  get error(): number {
    const { primalInfeasibility, dualInfeasibility, gap, size, slope, objectiveSize } = this;
    return Math.max(primalInfeasibility / size, dualInfeasibility / slope, gap / objectiveSize);
  }

  /** Also returns the sum of the bounds weighted by their multipliers, and the size of its terms. */
  private measureConstraints(): { bounds: number; boundTerms: number } {
    const { y, s, z, slackResidual } = this;
    const { values } = this.products;
    const { lower } = this.program;
    const { count, constraints, signs, offsets, equalities } = this.inequalities;
    let most = 0;
    let complementarity = 0;
    let weighted = 0;
    let bounds = 0;
    let boundTerms = 0;
    for (let k = 0; k < count; k++) {
      let residual = signs[k] * values[constraints[k]] - offsets[k] - s[k];
      if (Math.abs(residual) < SLACK_ROUNDING * s[k]) residual = 0;
      slackResidual[k] = residual;
      if (Math.abs(residual) > most) most = Math.abs(residual);
      complementarity += s[k] * z[k];
      weighted += z[k] * residual;
      bounds += z[k] * offsets[k];
      boundTerms += z[k] * Math.abs(offsets[k]);
    }
    for (let k = 0; k < equalities.length; k++) {
      const i = equalities[k];
      const residual = values[i] - lower[i];
      if (Math.abs(residual) > most) most = Math.abs(residual);
      weighted += y[i] * residual;
      bounds += y[i] * lower[i];
      boundTerms += Math.abs(y[i] * lower[i]);
    }
    this.primalInfeasibility = most;
    this.mu = complementarity / (count || 1);
    this.gap = complementarity + Math.abs(weighted);
    return { bounds, boundTerms };
  }

  /** Also returns cᵀx, xᵀHx, and the most that the weighted normals could give at a point like x. */
  private measureGradient(): { linear: number; quadratic: number; normalTerms: number } {
    const { x, dualResidual } = this;
    const { Hx, normals } = this.products;
    const { n, c } = this.program;
    let linear = 0;
    let quadratic = 0;
    let weighted = 0;
    let normalTerms = 0;
    let slope = LEAST_SLOPE;
    for (let j = 0; j < n; j++) {
      dualResidual[j] = Hx[j] + c[j] - normals[j];
      linear += c[j] * x[j];
      quadratic += Hx[j] * x[j];
      weighted += dualResidual[j] * x[j];
      normalTerms += Math.abs(normals[j]) * (Math.abs(x[j]) + 1);
      const terms = Math.abs(Hx[j]) + Math.abs(c[j]);
      if (terms > slope) slope = terms;
    }
    this.slope = Math.max(slope, largest(this.y));
    this.f = linear + quadratic / 2;
    this.dualInfeasibility = largest(dualResidual);
    this.gap += Math.abs(weighted);
    return { linear, quadratic, normalTerms };
  }
}
