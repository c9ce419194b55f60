import { Workspace } from "@karush/linalg/internal";
import type { HessianUpdate } from "../api/result.ts";
import type { Context } from "./context.ts";
import { K } from "./knobs.ts";
import type { LineSearch } from "./line-search.ts";

/** Powell's safe share: the curvature along a step is never taken to be less than this times what B expected. */
const LEAST_CURVATURE = 0.2;

/** A component of the step below this share of it is left out of the update, which keeps that row's factor valid. */
const NEGLIGIBLE_COMPONENT = 1e-6;

/**
 * Step 8: B, the approximate Hessian of the Lagrangian, kept as the QP's own factor J with JJᵀ = B⁻¹. In the
 * coordinates of J, where B is the identity, the step is p and the change in ∇L is y; the update has rank one.
 */
export class Hessian {
  kind: HessianUpdate = "skipped";
  curvatureRatio = 0;
  curvatureCorrection = 0;
  /** A lower bound on the condition number of J in scaled variables. */
  condition = 1;
  /** Updates since the last restart. */
  age = 0;
  /** B is still the first guess, which knows nothing of the problem's curvature. */
  unsized = true;
  /** pᵀBp / ‖p / scale‖², for the last step. */
  curvature = 0;
  private readonly p: Float64Array;
  private readonly y: Float64Array;
  private readonly step: Float64Array;
  private readonly change: Float64Array;

  static room(n: number): number {
    return Workspace.room(4, n);
  }

  constructor(private readonly context: Context) {
    const { workspace, n } = context;
    this.p = workspace.vector(n);
    this.y = workspace.vector(n);
    this.step = workspace.vector(n);
    this.change = workspace.vector(n);
  }

  /** B ← a multiple of the identity in scaled variables, such that the steepest descent step has length 1. */
  restart(): void {
    const { n, qp, scaling } = this.context;
    const { J } = qp.factor;
    qp.truncate(0);
    J.data.fill(0);
    const size = Math.sqrt((K.first ?? 1) / scaling.objective);
    for (let j = 0; j < n; j++) J.data[j * J.stride + j] = size * scaling.variables[j];
    this.kind = "restart";
    this.condition = 1;
    this.age = 0;
    this.unsized = true;
  }

  /** Call before the gradients move on: notes ∇L at the old point. */
  prepare(): void {
    const { n, derivatives, qp } = this.context;
    const { change } = this;
    for (let j = 0; j < n; j++) change[j] = -derivatives.gradient[j];
    derivatives.jacobian.addTransposed(1, qp.constraints.multipliers, change, n);
  }

  /** Call with the gradients at the new point. */
  update(search: LineSearch): void {
    const { n, derivatives, qp, scaling, settings, notices } = this.context;
    const { J, size: active } = qp.factor;
    const { p, y, step, change } = this;

    for (let j = 0; j < n; j++) change[j] += derivatives.gradient[j];
    derivatives.jacobian.addTransposed(-1, qp.constraints.multipliers, change, n);
    J.multiplyTransposed(change, y);
    const pp = this.takeStep(search);
    let py = 0;
    let yy = 0;
    for (let k = 0; k < n; k++) {
      py += p[k] * y[k];
      yy += y[k] * y[k];
    }
    this.curvatureRatio = py / pp;
    this.curvatureCorrection = 0;
    if (!(pp > 0 && Number.isFinite(yy / pp))) {
      this.kind = "skipped";
      notices?.send("skipped-update", "the step shows no usable curvature, so the Hessian is left as it is");
      return;
    }

    // Sizing: B ← factor · B. In the new coordinates p is longer by √factor, and y shorter.
    const factor = this.sizingFactor(pp, py, yy);
    const root = Math.sqrt(factor);
    if (factor !== 1) {
      qp.factor.scale(1 / root);
      for (let k = 0; k < n; k++) {
        p[k] *= root;
        y[k] /= root;
      }
    }
    const expected = factor * pp;
    this.kind = "bfgs";
    const least = K.least ?? LEAST_CURVATURE;
    if (py < least * expected && !(K.trustPositive === 1 && py > 1e-2 * Math.sqrt(pp * yy)))
      py = this.addCurvature(expected, py, active);

    // J ← J + (Jp)wᵀ is BFGS on B⁻¹ in product form.
    J.multiply(p, step);
    const along = 1 / Math.sqrt(py * expected);
    for (let k = 0; k < n; k++) y[k] = along * p[k] - y[k] / py;
    J.addOuterProduct(step, y);
    this.age++;
    this.unsized = false;

    const length = scaling.length(step);
    this.curvature = py / (length * length);
    this.condition = Math.max(1, (length * scaling.slope(change, 0)) / py);
    if (this.condition * settings.tuning.hessianTolerance > 1) {
      notices?.send("restart", "the Hessian's factor is too ill-conditioned");
      this.restart();
    }
  }

  /** Sets p and returns pᵀp. The constraints that the step did not move stay in the factor; the rest leave it. */
  private takeStep({ stepSize, corrected, correction }: LineSearch): number {
    const { n, qp } = this.context;
    const { p } = this;
    let pp = 0;
    for (let k = 0; k < n; k++) {
      p[k] = corrected ? stepSize * (qp.z[k] + stepSize * correction.z[k]) : stepSize * qp.z[k];
      pp += p[k] * p[k];
    }
    let unmoved = 0;
    while (unmoved < qp.factor.size && p[unmoved] ** 2 <= NEGLIGIBLE_COMPONENT ** 2 * pp) p[unmoved++] = 0;
    qp.truncate(unmoved);
    return pp;
  }

  private sizingFactor(pp: number, py: number, yy: number): number {
    if (!(py > 0)) return 1;
    const ratio = py / pp;
    if (this.unsized) {
      const guess = K.size0 === 1 ? yy / py : K.size0 === 2 ? Math.sqrt(yy / pp) : ratio;
      return Math.min(Math.max(guess, K.min0 ?? 1e-2), K.max0 ?? 1e8);
    }
    const guess = K.size === 1 ? yy / py : K.size === 2 ? Math.sqrt(yy / pp) : ratio;
    return guess < (K.sizeBelow ?? 1) ? Math.max(guess, K.minSize ?? 0.5) : 1;
  }

  /** Changes y so that pᵀy is safely positive, and returns it. */
  private addCurvature(pp: number, py: number, active: number): number {
    const { n } = this.context;
    const { p, y } = this;
    const wanted = (K.least ?? LEAST_CURVATURE) * pp;
    let across = 0;
    for (let k = 0; k < active; k++) across += p[k] * p[k];
    if (across > (K.pm ?? 0.1) * pp) {
      // Pantoja and Mayne: the curvature goes mostly across the active constraints, where it changes no step.
      const t = Math.min(0.5, pp / this.context.scaling.objective);
      const xi = (wanted - py) / (t * pp + across);
      for (let k = 0; k < n; k++) y[k] += xi * (k < active ? 1 + t : t) * p[k];
      this.kind = "pantoja-mayne";
      this.curvatureCorrection = xi;
    } else {
      const theta = (pp - wanted) / (pp - py);
      for (let k = 0; k < n; k++) y[k] = theta * y[k] + (1 - theta) * p[k];
      this.kind = "damped-bfgs";
      this.curvatureCorrection = theta;
    }
    return wanted;
  }
}
