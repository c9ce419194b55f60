import type { Budget, RowPattern, SparseFunctions, SparseHessian } from "@karush/problem/internal";
import { kernels } from "../../kernels/kernels.ts";
import type { Memory } from "../../kernels/memory.ts";
import { addScaled, addTransposed, maxNorm, scale, sumNorm } from "../../kernels/vectors.ts";
import type { SparseProgram } from "../../model/program.ts";
import type { Point } from "./point.ts";

/** Nested and interleaved solves of one model share its functions, whose Hessian is at the point of their last user. */
const lastUsers = new WeakMap<SparseFunctions, object>();

/**
 * The problem as the method sees it: minimise f(x) subject to c(x) − s = 0 and bounds on v = (x, s), with f and c
 * scaled. An equality is a row whose slack is fixed, so it needs no other treatment than a fixed variable.
 */
export class StandardForm {
  readonly n: number;
  readonly m: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Negative when maximising. */
  objectiveScale: number;
  readonly rowScales: Float64Array;
  /** The derivatives at the point last differentiated. The gradient is over v. */
  readonly gradient: Float64Array;
  readonly jacobianPattern: RowPattern;
  readonly jacobian: Float64Array;
  readonly hessian: SparseHessian;
  readonly hessianEntries: Float64Array;
  readonly liftedEntries: Float64Array;
  /** The variables and slacks whose bounds are equal. */
  private readonly fixed: Int32Array;
  private readonly functions: SparseFunctions;
  private readonly gradientInX: Float64Array;
  private readonly rowWeights: Float64Array;
  private readonly identity: object = {};
  private differentiated: Point | undefined;
  private hasScaledRows = false;

  constructor(
    readonly program: SparseProgram,
    readonly memory: Memory,
    private readonly budget: Budget,
  ) {
    const { n, m, functions } = program;
    const { starts, indices } = functions.jacobianPattern;
    this.n = n;
    this.m = m;
    this.functions = functions;
    this.lower = memory.vectorOf(program.lower, program.rowLower);
    this.upper = memory.vectorOf(program.upper, program.rowUpper);
    const fixed = memory.integers(n + m);
    this.fixed = fixed.subarray(0, kernels.sortOutBounds(this.lower, this.upper, fixed, n + m));
    this.objectiveScale = program.sense;
    this.rowScales = memory.vector(m).fill(1);
    this.rowWeights = memory.vector(m);
    this.gradient = memory.vector(n + m);
    this.gradientInX = this.gradient.subarray(0, n);
    this.jacobianPattern = { starts: memory.integersOf(starts), indices: memory.integersOf(indices) };
    this.jacobian = memory.vector(indices.length);
    this.hessian = functions.hessian();
    this.hessianEntries = memory.vector(this.hessian.pattern.indices.length);
    this.liftedEntries = memory.vector(this.hessian.lifted.indices.length);
  }

  /** Fills in the point's values. Returns false if x is outside a function's domain. */
  evaluate(point: Point): boolean {
    this.budget.spendPoint();
    point.objective = this.functions.evaluate(point.x, point.rows);
    return this.rescale(point);
  }

  /** Brings the scaled values into line with the model's, the slacks and the scales. */
  rescale(point: Point): boolean {
    const { residual } = point;
    kernels.multiply(point.rows, 1, this.rowScales, residual, this.m);
    addScaled(residual, -1, point.slacks, residual);
    point.f = this.objectiveScale * point.objective;
    point.infeasibility = sumNorm(residual);
    return Number.isFinite(point.f + point.infeasibility);
  }

  /** Returns false if a derivative is not finite, other than one with respect to a fixed variable. */
  differentiate(point: Point): boolean {
    const { lower, upper, gradient, jacobian } = this;
    this.budget.gradientPoints++;
    this.differentiated = point;
    lastUsers.set(this.functions, this.identity);
    this.functions.differentiate(point.x, this.gradientInX, jacobian);
    this.scaleDerivatives(this.objectiveScale);
    if (Number.isFinite(sumNorm(this.gradientInX) + sumNorm(jacobian))) return true;
    const { indices } = this.jacobianPattern;
    const isHarmless = (slope: number, j: number): boolean => Number.isFinite(slope) || lower[j] === upper[j];
    return gradient.every(isHarmless) && jacobian.every((slope, k) => isHarmless(slope, indices[k]));
  }

  /** After that has failed: the index of a row whose gradient is not finite, or else m for the objective. */
  failedGradient(): number {
    const entry = this.jacobian.findIndex((slope) => !Number.isFinite(slope));
    return entry < 0 ? this.m : this.jacobianPattern.starts.findIndex((start) => start > entry) - 1;
  }

  /** The Hessian of objectiveWeight·f + yᵀc at the point last differentiated. */
  evaluateHessian(objectiveWeight: number, y: Float64Array): void {
    const { rowWeights, differentiated } = this;
    if (differentiated && lastUsers.get(this.functions) !== this.identity) this.differentiate(differentiated);
    kernels.multiply(y, 1, this.rowScales, rowWeights, this.m);
    this.hessian.evaluate(objectiveWeight * this.objectiveScale, rowWeights, this.hessianEntries, this.liftedEntries);
  }

  /** The gradient of f + yᵀ(c(x) − s) over v, with zeros for what cannot move. */
  lagrangianGradient(y: Float64Array, out: Float64Array): void {
    out.set(this.gradientInX);
    scale(-1, y, out.subarray(this.n));
    addTransposed(this.jacobianPattern, this.jacobian, y, out);
    kernels.clear(out, this.fixed, this.fixed.length);
  }

  /** ∇fᵀdv. What does not move adds nothing, even with an infinite slope. */
  slope(dv: Float64Array): number {
    return kernels.guardedDot(dv, this.gradient, this.n);
  }

  /** The size of the terms whose rounding is in f + yᵀc. */
  termsOfLagrangian({ f, x }: Point, y: Float64Array): number {
    const { starts, indices } = this.jacobianPattern;
    const ofRows = kernels.termsOfRows(starts, indices, this.jacobian, x, y, this.m);
    return Math.abs(f) + kernels.weightedNorm(x, this.gradient, this.n) + ofRows;
  }

  /** Chooses the scales from the derivatives in hand, which must be unscaled. */
  chooseScales({ objective, rows }: Point): void {
    const { n, m, lower, upper, rowScales, jacobian, fixed, memory } = this;
    const { starts, indices } = this.jacobianPattern;
    this.hasScaledRows = kernels.chooseRowScales(starts, indices, jacobian, rows, lower, upper, n, rowScales, m) > 0;
    const objectiveScale = memory.temporarily(() => {
      const slopes = memory.vectorOf(this.gradient);
      kernels.clear(slopes, fixed, fixed.length);
      return kernels.scaleFor(maxNorm(slopes), objective);
    });
    this.objectiveScale *= objectiveScale;
    this.scaleDerivatives(objectiveScale);
  }

  private scaleDerivatives(objectiveScale: number): void {
    if (objectiveScale !== 1) scale(objectiveScale, this.gradientInX);
    if (this.hasScaledRows) kernels.scaleRows(this.jacobianPattern.starts, this.jacobian, this.rowScales, this.m);
  }
}
