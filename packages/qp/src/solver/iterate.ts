import { type Allocator, rowLengths } from "@karush/linalg/internal";
import { AT_LOWER, AT_UPPER, type Constraints } from "../engine/constraints.ts";
import type { Program } from "../input/program.ts";
import type { Scaling } from "./scaling.ts";

/** Errors are measured against what `optimal` allows. The solver stops at once only below this share of that. */
export const AIM = 1e-3;
/** The share of its terms by which a row may always be violated: at the aim, a few roundings of their sum. */
const ROW_ROUNDING = 2e-12;
/** A row also inherits the rounding of other rows that share its variables: this share of the whole of x. */
export const POINT_ROUNDING = 1e-14;
/** The share of its terms that the Lagrangian's gradient may always keep, which covers the errors of the factors. */
const GRADIENT_ROUNDING = 1e-11;
/** Rounding elsewhere in the problem excuses no more than this relative error, as the caller measures it. */
const CALLERS_ERROR = 1e-6;
/** Where x or the gradient is zero at the answer, this share of the size that the other implies stands in for it. */
const IMPLIED_SHARE = 1e-4;

/** A point with its multipliers, and how far they are from the KKT conditions, computed from the data alone. */
export class Iterate {
  readonly x: Float64Array;
  /** The variables' multipliers, then the rows'. */
  readonly y: Float64Array;
  /** (x, Ax) */
  readonly values: Float64Array;
  /** How far each constraint may be violated. */
  readonly allowedViolation: Float64Array;
  /** Hx + c */
  readonly gradient: Float64Array;
  /** Hx + c − Σ y · normal, and how large each entry may be. */
  readonly residual: Float64Array;
  readonly allowedResidual: Float64Array;
  f = 0;
  /** The cost of the slacks of elastic rows. */
  penalty = 0;
  /** The largest violation of a row, over max(1, |its bound|). */
  violation = 0;
  /** Feasibility with complementarity, and stationarity: each is met at 1 or less. */
  primalError = 0;
  dualError = 0;
  /** The size of x, over that at which H alone would balance c. */
  reach = 0;
  /** Where the data are known to be this inexact, the residual may be this share of the gradient. */
  dataError = 0;
  private readonly program: Program;
  private readonly scaling: Scaling;
  private readonly constraints: Constraints;

  constructor(memory: Allocator, program: Program, scaling: Scaling, constraints: Constraints) {
    const { n, m } = program;
    this.program = program;
    this.scaling = scaling;
    this.constraints = constraints;
    this.x = memory.vector(n);
    this.y = memory.vector(n + m);
    this.values = memory.vector(n + m);
    this.allowedViolation = memory.vector(n + m);
    this.gradient = memory.vector(n);
    this.residual = memory.vector(n);
    this.allowedResidual = memory.vector(n);
  }

  /** Goes to the origin, where nothing needs computing. */
  reset(): void {
    const { x, gradient, values, allowedViolation, y } = this;
    for (let j = 0; j < x.length; j++) {
      x[j] = 0;
      gradient[j] = this.program.c[j];
    }
    for (let i = 0; i < y.length; i++) values[i] = allowedViolation[i] = y[i] = 0;
  }

  /** Takes the engine's step, keeping x within its bounds, and its multipliers, keeping them within their ranges. */
  advance(step: Float64Array): void {
    const { x, y, constraints } = this;
    const { state, multipliers } = constraints;
    const { lower, upper } = this.program;
    for (let j = 0; j < x.length; j++) {
      const moved = x[j] + step[j];
      if (state[j] === AT_LOWER || moved < lower[j]) x[j] = lower[j];
      else x[j] = state[j] === AT_UPPER || moved > upper[j] ? upper[j] : moved;
    }
    for (let i = 0; i < y.length; i++) {
      y[i] = multipliers[i];
      if (state[i] !== AT_LOWER && state[i] !== AT_UPPER) continue;
      y[i] = Math.min(Math.max(y[i], constraints.leastMultiplier(i)), constraints.greatestMultiplier(i));
    }
  }

  /** Computes everything else from x and y. `damping` is the proximal term's. */
  assess(tolerance: number, damping: number): void {
    const { scaling, program, y } = this;
    const curvature = scaling.curvature();
    const size = scaling.sizeOf(this.x);
    const slope = scaling.slopeOf(program.c);
    let pull = 0;
    for (let i = program.n; i < y.length; i++) if (y[i] !== 0) pull = Math.max(pull, Math.abs(y[i]) * scaling.units[i]);
    this.reach = (size * curvature) / slope;
    const impliedSize = (IMPLIED_SHARE * Math.max(slope, pull)) / (curvature + damping);
    this.assessConstraints(tolerance, Math.max(size, impliedSize), POINT_ROUNDING * size);
    const stiffness = curvature > 0 || slope > 0 ? Math.min(damping, IMPLIED_SHARE * curvature) : damping;
    this.assessGradient(tolerance, Math.max(pull, stiffness * size));
  }

  /** Whether x is so large that the rounding of the rows, weighted by the multipliers, outweighs their bounds. */
  dwarfsBounds(): boolean {
    const { y, allowedViolation } = this;
    const { lower, upper } = this.program;
    let bounds = 0;
    let rounding = 0;
    for (let i = 0; i < y.length; i++) {
      if (y[i] === 0) continue;
      bounds += y[i] * (y[i] > 0 ? lower[i] : upper[i]);
      rounding += Math.abs(y[i]) * allowedViolation[i];
    }
    return bounds > 0 && bounds < rounding;
  }

  /** Whether f is stationary along x itself. Far out, the rounding of Hx can excuse each entry of a slope that is real. */
  isLevelAlongX(): boolean {
    const { x, residual } = this;
    return Math.abs(x.reduce((sum, entry, j) => sum + entry * residual[j], 0)) <= CALLERS_ERROR * Math.abs(this.f);
  }

  private assessConstraints(tolerance: number, size: number, noise: number): void {
    const { x, y, values, allowedViolation, program } = this;
    const { n, A, lower, upper } = program;
    const { units } = this.scaling;
    const { penalties } = this.constraints;
    program.evaluate(x, values);
    rowLengths(A, x, allowedViolation, n);
    for (let j = 0; j < n; j++) allowedViolation[j] = tolerance * Math.min(1, units[j] * size);
    let error = 0;
    let violation = 0;
    let penalty = 0;
    for (let i = n; i < values.length; i++) {
      const below = lower[i] - values[i];
      const above = values[i] - upper[i];
      const magnitude = 1 + Math.abs(values[i]);
      // A row must hold in the caller's units and in the scaling's, as far as rounding lets it.
      const rounding = ROW_ROUNDING * allowedViolation[i] + Math.min(noise * units[i], CALLERS_ERROR * magnitude);
      allowedViolation[i] = tolerance * Math.min(magnitude, units[i] * size) + rounding;
      if (below <= 0 && above <= 0 && y[i] === 0) continue;
      const outside = Math.max(below, above);
      let excess = outside;
      if (y[i] !== 0) {
        const beyond = y[i] > 0 ? below : above;
        excess = Math.abs(y[i]) === penalties[i] ? -beyond : Math.abs(beyond);
      }
      if (!(excess <= error * allowedViolation[i] || excess <= 0))
        error = Math.max(error, excess / allowedViolation[i]);
      if (outside <= 0) continue;
      violation = Math.max(violation, outside / Math.max(1, Math.abs(below > 0 ? lower[i] : upper[i])));
      if (penalties[i] < Infinity) penalty += penalties[i] * outside;
    }
    this.primalError = error;
    this.violation = violation;
    this.penalty = penalty;
  }

  private assessGradient(tolerance: number, leastTerm: number): void {
    const { x, y, gradient, residual, allowedResidual } = this;
    const { n, H, A, c } = this.program;
    const { units } = this.scaling;
    H.multiply(x, gradient);
    const terms = allowedResidual;
    rowLengths(H, x, terms);
    let largestTerm = leastTerm;
    let callersSlope = 0;
    let f = 0;
    for (let j = 0; j < n; j++) {
      largestTerm = Math.max(largestTerm, (terms[j] + Math.abs(c[j])) * units[j]);
      callersSlope = Math.max(callersSlope, Math.abs(gradient[j]) + Math.abs(c[j]));
      f += x[j] * (gradient[j] / 2 + c[j]);
      residual[j] = gradient[j] + c[j] - y[j];
    }
    A.addTransposed(-1, y, residual, n);
    let error = 0;
    for (let j = 0; j < n; j++) {
      const own = tolerance * (Math.abs(gradient[j]) + Math.abs(c[j]));
      const rounding = (GRADIENT_ROUNDING * largestTerm) / units[j];
      // Misleading units must not excuse a residual that is large in the caller's.
      let cap = CALLERS_ERROR * Math.max(1, callersSlope);
      if (cap < rounding) cap += GRADIENT_ROUNDING * (terms[j] + this.pullsOn(j));
      allowedResidual[j] = own + Math.min(cap, rounding) + this.dataError * callersSlope;
      if (residual[j] !== 0) error = Math.max(error, Math.abs(residual[j]) / allowedResidual[j]);
      gradient[j] += c[j];
    }
    this.f = f;
    // An allowance that has overflowed would pass anything.
    this.dualError = largestTerm < Infinity ? error : Number.NaN;
  }

  /** The size of the terms in entry j of Aᵀy. */
  private pullsOn(j: number): number {
    const { A, n, m } = this.program;
    let sum = 0;
    for (let i = 0; i < m; i++) sum += Math.abs(this.y[n + i] * A.data[i * A.stride + j]);
    return sum;
  }
}
