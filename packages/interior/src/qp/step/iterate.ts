import { kernels } from "../../kernels/kernels.ts";
import type { Memory } from "../../kernels/memory.ts";
import { addScaled, dot, maxNorm, sumNorm } from "../../kernels/vectors.ts";
import { matrixIn, type PrimalDual, Products, type Program } from "../program/program.ts";
import { LEAST_SIZE, LEAST_SLOPE } from "../program/scaling.ts";

/** Where f is zero at the answer, this share of size times slope stands in for it. */
const LEAST_OBJECTIVE = 1e-6;
/** Few answers have a larger x, or larger multipliers. Far beyond these, rounding hides that there is no answer. */
const USUAL_SIZE = 1e3;
const USUAL_SLOPE = 1e8;
/** A million roundings of the scaled H. */
const CURVATURE_ROUNDING = 1e-10;

/** The finite bounds that are not equalities, each as sign·value − offset ≥ 0. */
export class Inequalities {
  readonly count: number;
  readonly constraints: Int32Array;
  readonly signs: Float64Array;
  readonly offsets: Float64Array;
  /** The other constraints, all of which are rows. */
  readonly equalities: Int32Array;

  constructor({ lower, upper }: Program, memory: Memory) {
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
    this.constraints = memory.integersOf(constraints.subarray(0, count));
    this.signs = memory.vectorOf(signs.subarray(0, count));
    this.offsets = memory.vectorOf(offsets.subarray(0, count));
    this.equalities = equalities.subarray(0, equalityCount);
  }
}

/** A point that need not be feasible, with a positive slack s and a positive multiplier z for each inequality. */
export class Iterate implements PrimalDual {
  readonly program: Program;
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

  constructor(program: Program, memory: Memory) {
    const { n, m, H, A, c, lower, upper } = program;
    this.program = { n, m, H: matrixIn(memory, H), A: matrixIn(memory, A), c: memory.vectorOf(c), lower, upper };
    this.inequalities = new Inequalities(program, memory);
    const { count } = this.inequalities;
    this.x = memory.vector(n);
    this.y = memory.vector(n + m);
    this.s = memory.vector(count);
    this.z = memory.vector(count);
    this.products = new Products(this.program, memory);
    this.dualResidual = memory.vector(n);
    this.slackResidual = memory.vector(count);
  }

  /** Computes all else from x, s, z and the equalities' y. */
  measure(): void {
    const { x, y, z } = this;
    const { count, constraints, signs } = this.inequalities;
    kernels.clear(y, constraints, count);
    kernels.addToConstraints(signs, z, constraints, y, count);
    this.products.at(this);
    this.size = Math.max(maxNorm(x), LEAST_SIZE);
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
    kernels.slackResiduals(s, values, constraints, signs, offsets, slackResidual, count);
    const complementarity = dot(s, z);
    let most = maxNorm(slackResidual);
    let weighted = dot(z, slackResidual);
    let bounds = dot(z, offsets);
    let boundTerms = kernels.weightedNorm(z, offsets, count);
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
    addScaled(Hx, 1, c, dualResidual);
    addScaled(dualResidual, -1, normals, dualResidual);
    const linear = dot(c, x);
    const quadratic = dot(Hx, x);
    this.slope = Math.max(maxNorm(Hx), maxNorm(c), maxNorm(this.y), LEAST_SLOPE);
    this.f = linear + quadratic / 2;
    this.dualInfeasibility = maxNorm(dualResidual);
    this.gap += Math.abs(dot(dualResidual, x));
    return { linear, quadratic, normalTerms: kernels.weightedNorm(normals, x, n) + sumNorm(normals) };
  }
}
