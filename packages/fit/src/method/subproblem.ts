import { choleskyInPlace, type DenseMatrix } from "@karush/linalg/internal";
import type { Box } from "@karush/problem/internal";
import { solveQp } from "@karush/qp";
import type { Constraints } from "../evaluation/constraints.ts";
import { dot, norm, unitVector, zeros } from "../vectors.ts";
import type { GaussNewtonModel } from "./gauss-newton.ts";
import { triangularize } from "./triangle.ts";

/** A pivot of Cholesky's below this share of its diagonal entry is rounding. */
const LEAST_PIVOT = 1e-15;

/** The curvature added across active constraints, where the scaled columns give at most 1. */
const AUGMENTATION = 10;

/** A solution of the subproblem. */
export interface Step {
  /** x + p, within the bounds, and exactly on those that are active. */
  x: number[];
  p: number[];
  /** ‖Dp‖ */
  length: number;
  /** Of the bounds and then the rows, for f and under the public sign rule. */
  multipliers: number[];
}

/** What to add to the Gauss-Newton model: S, and the multipliers that say which constraints are active. */
export interface Curvature {
  S: readonly number[][];
  multipliers: readonly number[];
}

/** Where the constraints are linearised. Those with a multiplier in `held` stay as they are. */
export interface Linearization {
  x: readonly number[];
  rows: readonly number[];
  held?: readonly number[];
}

/**
 * Minimises 2gᵀp + pᵀ(H + λD²)p within the bounds and the linearised rows. With FFᵀ = D⁻¹HD⁻¹ + λI and z = FᵀDp, that
 * is the nearest point of a polyhedron, so the QP never sees the squared condition of H.
 */
export class Subproblem {
  /** D */
  scales: number[] = [];
  /** The normals of the bounds and the rows in terms of z, once a solve has needed them. */
  private normals: (number[] | undefined)[] = [];

  /** F is n × 2n, with room on its right for the damping. */
  constructor(
    private readonly F: DenseMatrix,
    private readonly scratch: Float64Array,
    private readonly box: Box,
    private readonly constraints: Constraints,
    private readonly model: GaussNewtonModel,
  ) {}

  /** Returns whether the damped Hessian is positive definite, which without `curvature` it always is. */
  factor(damping: number, curvature?: Curvature): boolean {
    const { F, scales, model } = this;
    const { data, stride, rows: n } = F;
    const ridgeOf = (j: number): number => model.ridge * (model.norms[j] / scales[j] || 1);
    this.normals = [];
    data.fill(0);
    if (curvature === undefined) {
      for (let j = 0; j < n; j++) {
        for (let k = 0; k < model.rank; k++) data[j * stride + k] = model.L[j][k] / scales[j];
        data[j * stride + n + j] = Math.sqrt(damping + ridgeOf(j) ** 2);
      }
      triangularize(F);
      return true;
    }
    for (let j = 0; j < n; j++) {
      for (let k = 0; k <= j; k++) {
        data[j * stride + k] = (dot(model.L[j], model.L[k]) + curvature.S[j][k]) / scales[j] / scales[k];
      }
      data[j * stride + j] += damping + ridgeOf(j) ** 2;
    }
    // At a minimum the Hessian need only be definite along the active constraints, and steps along them ignore this
    // term.
    curvature.multipliers.forEach((multiplier, i) => {
      if (multiplier === 0) return;
      const normal = this.gradientOf(i).map((slope, j) => slope / scales[j]);
      const weight = AUGMENTATION / dot(normal, normal);
      for (let j = 0; j < n; j++) for (let k = 0; k <= j; k++) data[j * stride + k] += weight * normal[j] * normal[k];
    });
    return choleskyInPlace(F, n, LEAST_PIVOT) === n;
  }

  /** Nothing is returned if the linearised constraints cannot be met. */
  solve(gradient: readonly number[], at: Linearization): Step | undefined {
    const n = gradient.length;
    const target = this.forward(gradient).map((entry) => -entry);
    const free = this.backward(target);
    const gaps = zeros(n + at.rows.length).map((_, i) => this.gapsOf(i, at));
    const violations = gaps.map(([lower, upper], i) => {
      const change = i < n ? free[i] : dot(this.gradientOf(i), free);
      return Math.max(lower - change, change - upper, 0);
    });
    if (violations.every((violation) => violation === 0)) return this.stepOf(at, free, zeros(gaps.length));

    // In these units the QP's data are of order one, whatever the caller's.
    const bounded = [...gaps.keys()].filter((i) => gaps[i].some(Number.isFinite));
    const lengths = bounded.map((i) => norm(this.normalOf(i)) || 1);
    const unit = bounded.reduce((most, i, k) => Math.max(most, violations[i] / lengths[k]), norm(target));
    if (!(unit > 0 && [unit, ...lengths].every(Number.isFinite))) return undefined;
    const nearest = solveQp({
      H: target.map((_, j) => unitVector(n, j)),
      c: target.map((entry) => -entry / unit),
      A: bounded.map((i, k) => this.normalOf(i).map((entry) => entry / lengths[k])),
      lowerA: bounded.map((i, k) => gaps[i][0] / lengths[k] / unit),
      upperA: bounded.map((i, k) => gaps[i][1] / lengths[k] / unit),
    });
    if (!nearest.success) return undefined;
    const multipliers = zeros(gaps.length);
    for (const [k, i] of bounded.entries()) multipliers[i] = (2 * unit * nearest.multipliers.A[k]) / lengths[k];
    return this.stepOf(at, this.backward(nearest.x.map((entry) => entry * unit)), multipliers);
  }

  /** ‖Dp‖ */
  lengthOf(p: readonly number[]): number {
    return norm(p.map((entry, j) => entry * this.scales[j]));
  }

  /** The sides of bound or row i. A row that acts as a bound is left to that. */
  sidesOf(i: number): [lower: number, upper: number] {
    const { box, constraints, scales } = this;
    if (i < scales.length) return [box.lower[i], box.upper[i]];
    const { isBound, lower, upper } = constraints.rows[i - scales.length];
    return isBound ? [-Infinity, Infinity] : [lower, upper];
  }

  /** The gradient of bound or row i. */
  gradientOf(i: number): number[] {
    const n = this.scales.length;
    return i < n ? unitVector(n, i) : this.constraints.gradients[i - n];
  }

  /** The least and the most by which bound or row i may change. */
  private gapsOf(i: number, { x, rows, held }: Linearization): number[] {
    const [lower, upper] = this.sidesOf(i);
    const value = i < x.length ? x[i] : rows[i - x.length];
    const side = held?.[i] ?? 0;
    return [(side < 0 ? upper : lower) - value, (side > 0 ? lower : upper) - value];
  }

  private stepOf({ x: from, held }: Linearization, step: number[], multipliers: number[]): Step {
    const { box } = this;
    const x = from.map((value, j) => {
      const side = held?.[j] || multipliers[j];
      return side === 0 ? box.project(j, value + step[j]) : side > 0 ? box.lower[j] : box.upper[j];
    });
    const p = x.map((value, j) => value - from[j]);
    return { x, p, length: this.lengthOf(p), multipliers };
  }

  private normalOf(i: number): number[] {
    this.normals[i] ??= this.forward(this.gradientOf(i));
    return this.normals[i];
  }

  /** F⁻¹D⁻¹v */
  private forward(v: readonly number[]): number[] {
    const { F, scratch, scales } = this;
    for (let j = 0; j < v.length; j++) scratch[j] = v[j] / scales[j];
    F.solveLower(v.length, scratch);
    return v.map((_, j) => scratch[j]);
  }

  /** D⁻¹F⁻ᵀz */
  private backward(z: readonly number[]): number[] {
    const { F, scratch, scales } = this;
    scratch.set(z);
    F.solveLowerTransposed(z.length, scratch);
    return scales.map((scale, j) => scratch[j] / scale);
  }
}
