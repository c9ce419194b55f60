import type { Budget, SparseFunctions, SparseHessian } from "@karush/problem/internal";
import type { SparseProgram } from "../../model/program.ts";
import type { Point } from "./point.ts";
import { addTransposed, maxNorm, scale, sumNorm } from "./vectors.ts";

/** Each function is scaled down until its steepest slope at the start is at most this. */
const STEEPEST = 100;

/** No function is scaled by more than this either way, since one point can mislead. */
const WIDEST_SCALE = 2 ** 26;

/** Modelling systems write a bound this large for none. */
const NO_BOUND = 1e19;

/** Powers of two scale without rounding. */
function scaleFor(slope: number, least: number): number {
  const wanted = slope > STEEPEST ? STEEPEST / slope : slope > 0 && slope < least ? least / slope : 1;
  return wanted === 1 ? 1 : Math.min(Math.max(2 ** Math.round(Math.log2(wanted)), 1 / WIDEST_SCALE), WIDEST_SCALE);
}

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
  readonly jacobian: Float64Array;
  readonly hessian: SparseHessian;
  readonly hessianEntries: Float64Array;
  readonly liftedEntries: Float64Array;
  /** The variables and slacks whose bounds are equal. */
  readonly fixed: Int32Array;
  private readonly functions: SparseFunctions;
  private readonly gradientInX: Float64Array;
  private readonly rowWeights: Float64Array;
  private readonly identity: object = {};
  private differentiated: Point | undefined;
  private readonly scaledRows: number[] = [];

  constructor(
    readonly program: SparseProgram,
    private readonly budget: Budget,
  ) {
    const { n, m, functions } = program;
    this.n = n;
    this.m = m;
    this.functions = functions;
    this.lower = new Float64Array(n + m);
    this.upper = new Float64Array(n + m);
    this.lower.set(program.lower);
    this.lower.set(program.rowLower, n);
    this.upper.set(program.upper);
    this.upper.set(program.rowUpper, n);
    this.fixed = this.sortOutBounds();
    this.objectiveScale = program.sense;
    this.rowScales = new Float64Array(m).fill(1);
    this.rowWeights = new Float64Array(m);
    this.gradient = new Float64Array(n + m);
    this.gradientInX = this.gradient.subarray(0, n);
    this.jacobian = new Float64Array(functions.jacobianPattern.indices.length);
    this.hessian = functions.hessian();
    this.hessianEntries = new Float64Array(this.hessian.pattern.indices.length);
    this.liftedEntries = new Float64Array(this.hessian.lifted.indices.length);
  }

  /** Fills in the point's values. Returns false if x is outside a function's domain. */
  evaluate(point: Point): boolean {
    this.budget.spendPoint();
    point.objective = this.functions.evaluate(point.x, point.rows);
    return this.rescale(point);
  }

  /** Brings the scaled values into line with the model's, the slacks and the scales. */
  rescale(point: Point): boolean {
    const { n, m, rowScales } = this;
    const { v, rows, residual } = point;
    let infeasibility = 0;
    for (let i = 0; i < m; i++) {
      residual[i] = rowScales[i] * rows[i] - v[n + i];
      infeasibility += Math.abs(residual[i]);
    }
    point.f = this.objectiveScale * point.objective;
    point.infeasibility = infeasibility;
    return Number.isFinite(point.f + infeasibility);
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
    const { indices } = this.functions.jacobianPattern;
    const isHarmless = (slope: number, j: number): boolean => Number.isFinite(slope) || lower[j] === upper[j];
    return gradient.every(isHarmless) && jacobian.every((slope, k) => isHarmless(slope, indices[k]));
  }

  /** The Hessian of objectiveWeight·f + yᵀc at the point last differentiated. */
  evaluateHessian(objectiveWeight: number, y: Float64Array): void {
    const { rowWeights, rowScales } = this;
    if (this.differentiated && lastUsers.get(this.functions) !== this.identity) this.differentiate(this.differentiated);
    rowWeights.set(y);
    for (const i of this.scaledRows) rowWeights[i] *= rowScales[i];
    this.hessian.evaluate(objectiveWeight * this.objectiveScale, rowWeights, this.hessianEntries, this.liftedEntries);
  }

  /** out ← out + the gradient of yᵀ(c(x) − s) over v. */
  addRowGradients(y: Float64Array, out: Float64Array): void {
    const { n, m } = this;
    addTransposed(this.functions.jacobianPattern, this.jacobian, y, out);
    for (let i = 0; i < m; i++) out[n + i] -= y[i];
  }

  /** ∇fᵀdv. What does not move adds nothing, even with an infinite slope. */
  slope(dv: Float64Array): number {
    const { n, gradient } = this;
    let sum = 0;
    for (let j = 0; j < n; j++) if (dv[j] !== 0) sum += gradient[j] * dv[j];
    return sum;
  }

  /** Σ |yᵢ| · Σ |∂cᵢ/∂xⱼ · xⱼ|: the size of the terms whose rounding is in yᵀc. A long sum has more of it. */
  termsOfRows({ x }: Point, y: Float64Array): number {
    const { jacobian } = this;
    const { starts, indices } = this.functions.jacobianPattern;
    let total = 0;
    for (let i = 0; i < y.length; i++) {
      let terms = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) terms += Math.abs(jacobian[k] * x[indices[k]]) || 0;
      total += Math.abs(y[i]) * terms * Math.sqrt(starts[i + 1] - starts[i]);
    }
    return total;
  }

  /** After `differentiate` has failed: the index of a row whose gradient is not finite, or else m for the objective. */
  failedGradient(): number {
    const { starts } = this.functions.jacobianPattern;
    const entry = this.jacobian.findIndex((slope) => !Number.isFinite(slope));
    return entry < 0 ? this.m : starts.findIndex((start) => start > entry) - 1;
  }

  /** Zeroes the entries of what cannot move. */
  dropFixed(vector: Float64Array): void {
    const { fixed } = this;
    for (let k = 0; k < fixed.length; k++) vector[fixed[k]] = 0;
  }

  /** Chooses the scales from the derivatives in hand, which must be unscaled. */
  chooseScales(): void {
    const { n, m, lower, upper, rowScales, jacobian } = this;
    const { starts, indices } = this.functions.jacobianPattern;
    for (let i = 0; i < m; i++) {
      let slope = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        if (lower[indices[k]] < upper[indices[k]]) slope = Math.max(slope, Math.abs(jacobian[k]));
      }
      // A row without bounds restricts nothing but the domain.
      const isFree = lower[n + i] === -Infinity && upper[n + i] === Infinity;
      rowScales[i] = isFree ? 0 : scaleFor(slope, 0);
      if (rowScales[i] !== 1) this.scaledRows.push(i);
      if (isFree) continue;
      lower[n + i] *= rowScales[i];
      upper[n + i] *= rowScales[i];
    }
    const free = this.gradient.slice();
    this.dropFixed(free);
    const objectiveScale = scaleFor(maxNorm(free), 0);
    this.objectiveScale *= objectiveScale;
    this.scaleDerivatives(objectiveScale);
  }

  private scaleDerivatives(objectiveScale: number): void {
    const { jacobian, rowScales } = this;
    const { starts } = this.functions.jacobianPattern;
    if (objectiveScale !== 1) scale(objectiveScale, this.gradientInX);
    for (const i of this.scaledRows) {
      for (let k = starts[i]; k < starts[i + 1]; k++) jacobian[k] *= rowScales[i];
    }
  }

  /** Drops the bounds that stand for none, and lists the equal ones. */
  private sortOutBounds(): Int32Array {
    const { lower, upper } = this;
    const fixed = new Int32Array(lower.length);
    let count = 0;
    for (let j = 0; j < lower.length; j++) {
      if (lower[j] === upper[j]) fixed[count++] = j;
      else {
        if (lower[j] <= -NO_BOUND) lower[j] = -Infinity;
        if (upper[j] >= NO_BOUND) upper[j] = Infinity;
      }
    }
    return fixed.slice(0, count);
  }
}
