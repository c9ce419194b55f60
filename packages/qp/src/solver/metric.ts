import { type Allocator, choleskyInPlace, invertTransposed } from "@karush/linalg/internal";
import type { ActiveFactor } from "../engine/active-factor.ts";
import type { Program } from "../input/program.ts";
import type { Scaling } from "./scaling.ts";

/** An eigenvalue down to minus this share of the largest counts as rounding in the data. */
const CONVEXITY_TOLERANCE = 1e-5;
/** With a unit diagonal and an inverse above this, H is too near singular for J to tell which normals are dependent. */
const MAX_INVERSE = 1e9;
/** Enough power iterations to come within about 1% of the largest eigenvalue, whatever the gap to the next. */
const POWER_ITERATIONS = 100;
/** Shifts are tried in this ratio, so that the one taken is not far above the one needed. */
const SHIFT_RATIO = 10;
/** Below this share of H, negative curvature is the rounding of the arithmetic, not of the data. */
const LEAST_SHIFT = 3e-13;
/** The least eigenvalue shows only a part of the errors in H. */
const ERROR_PER_SHIFT = 10;

/** H + W, the positive definite matrix on which the engine works. W is the diagonal of the proximal term. */
export class Metric {
  /** Without damping it has no meaning. */
  readonly W: Float64Array;
  /** W in the scaling's units, apart from any shift: zero when H serves as it is. */
  damping = 0;
  /** The multiple of the identity, in the caller's units, that an H which rounding has left indefinite needs. */
  shift = 0;
  /** The relative error in the data that such a shift betrays. */
  dataError = 0;
  private readonly program: Program;
  private readonly scaling: Scaling;
  private readonly factor: ActiveFactor;
  private readonly scratch: Float64Array;

  constructor(memory: Allocator, program: Program, scaling: Scaling, factor: ActiveFactor) {
    this.program = program;
    this.scaling = scaling;
    this.factor = factor;
    this.W = memory.vector(program.n);
    this.scratch = memory.vector(program.n);
  }

  /** Sets J from H alone, and returns whether H is safely definite. No constraint may be active. */
  factorPlain(): boolean {
    const { scaling, factor } = this;
    this.damping = 0;
    if (!scaling.fitHessian() || !this.isDefinite(0)) return false;
    invertTransposed(factor.L, factor.J);
    const { kernels, address, pitch, rows } = factor.J;
    let inverse = 0;
    for (let j = 0, row = address; j < rows; j++, row += pitch) {
      inverse = Math.max(inverse, kernels.dot(row, row, rows) / scaling.units[j] ** 2);
    }
    return inverse <= MAX_INVERSE;
  }

  /** Sets J from H + W, and returns false if H is not convex. No constraint may be active. */
  factorDamped(damping: number): boolean {
    const { factor } = this;
    if (this.shift === 0 && !this.isSemidefinite(damping)) this.shift = this.findShift();
    if (this.shift === Infinity) return false;
    this.damping = damping;
    this.setWeights(damping, 2 * this.shift);
    if (!this.isDefinite(1)) return false;
    invertTransposed(factor.L, factor.J);
    return true;
  }

  /** Half of W must do, or H + W could be as near singular as H. A large W must not hide negative curvature either. */
  private isSemidefinite(damping: number): boolean {
    const { H, n } = this.program;
    let largest = 0;
    for (let j = 0; j < n; j++) largest = Math.max(largest, H.data[j * H.stride + j]);
    if (largest === 0) return H.data.every((entry) => entry === 0);
    this.setWeights(damping / 2, 0);
    for (let j = 0; j < n; j++) this.W[j] = Math.min(this.W[j], LEAST_SHIFT * largest);
    return this.isDefinite(1);
  }

  private setWeights(damping: number, shift: number): void {
    for (let j = 0; j < this.W.length; j++) this.W[j] = damping / this.scaling.units[j] ** 2 + shift;
  }

  /** Whether H + share·W has a Cholesky factor, which is left in L. */
  private isDefinite(share: number): boolean {
    const { H, n } = this.program;
    const { L } = this.factor;
    H.kernels.scale(1, H.address, L.address, n * H.stride);
    if (share > 0) for (let j = 0; j < n; j++) L.data[j * L.stride + j] += share * this.W[j];
    return choleskyInPlace(L, n, 0) === n;
  }

  /** A multiple of the identity, in the caller's units, that makes H definite; Infinity if it is more than rounding. */
  private findShift(): number {
    const radius = this.spectralRadius();
    let enough = Infinity;
    for (let share = CONVEXITY_TOLERANCE; share > LEAST_SHIFT; share /= SHIFT_RATIO) {
      this.setWeights(0, share * radius);
      if (!this.isDefinite(1)) break;
      enough = share * radius;
      this.dataError = ERROR_PER_SHIFT * share;
    }
    return enough;
  }

  private spectralRadius(): number {
    const { H, n } = this.program;
    const { W: v, scratch: Hv } = this;
    // An irregular start, which no structured H will have in its null space.
    for (let j = 0; j < n; j++) v[j] = Math.cos(j * j + 1);
    let radius = 0;
    for (let k = 0; k < POWER_ITERATIONS; k++) {
      const largest = v.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
      for (let j = 0; j < n; j++) v[j] /= largest;
      H.multiply(v, Hv);
      radius = Math.hypot(...Hv) / Math.hypot(...v);
      v.set(Hv);
    }
    return radius;
  }
}
