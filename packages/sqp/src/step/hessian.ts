import type { Allocator } from "@karush/linalg/internal";
import type { HessianUpdate, Settings } from "@karush/problem";
import type { Basis, FirstDerivatives, Notices } from "@karush/problem/internal";
import type { InverseFactor } from "@karush/qp/internal";
import type { Scaling } from "../scaling/scaling.ts";
import { estimateFactorCondition } from "./condition.ts";

/** The scaled length of a first step along the gradient. Too long is the cheaper error: backtracks take no gradient. */
const FIRST_STEP = 4;

/** The first update may resize the guess within this range. */
const FIRST_SIZING = { least: 1e-2, most: 1e8 };

/** Powell's share: the curvature along a step is never taken to be less than this times what B expected. */
const LEAST_CURVATURE = 0.2;

/** A step with more than this share of pᵀBp across the active constraints counts as a step across them. */
const MOSTLY_ACROSS = 0.5;

/** A component of the step below this share of it is left out of the update, which keeps that row's factor valid. */
const NEGLIGIBLE_COMPONENT = 1e-6;

/** A step shows the curvature along the active constraints if this share of pᵀBp runs along them. */
const EXPLORING = 1e-2;

/** An estimate of the condition costs as much as n updates. Only a tolerance above this asks for one at every step. */
const WATCHED_TOLERANCE = 1e-10;
const MOST_ESTIMATED = 500;

interface Needs {
  factor: InverseFactor;
  derivatives: Pick<FirstDerivatives, "gradient" | "addRows">;
  scaling: Scaling;
  settings: Settings;
  notices: Notices | undefined;
}

/**
 * Step 8: B, the approximate Hessian of the Lagrangian, kept as the QP's own factor J with JJᵀ = B⁻¹. In the
 * coordinates of J, where B is the identity, the step is p and the change in ∇L is y; the update has rank one.
 */
export class Hessian {
  kind: HessianUpdate = "skipped";
  curvatureRatio = 0;
  curvatureCorrection = 0;
  /** Of J in scaled variables: a lower bound from the angle between the step and its y, unless it was estimated. */
  condition = 1;
  /** B is still the first guess, which knows nothing of the problem's curvature. */
  isGuess = true;
  /** What B rests on at this point. */
  basis: Basis = "guess";
  /** How many steps have run along the active constraints since their number last changed. */
  explored = 0;
  private lastActive = 0;
  private readonly p: Float64Array;
  private readonly y: Float64Array;
  /** p and y in the caller's coordinates. */
  private readonly step: Float64Array;
  private readonly change: Float64Array;

  constructor(
    memory: Allocator,
    private readonly needs: Needs,
  ) {
    const n = needs.factor.order;
    this.p = memory.vector(n);
    this.y = memory.vector(n);
    this.step = memory.vector(n);
    this.change = memory.vector(n);
  }

  /** B ← a multiple of the identity in scaled variables. */
  restart(): void {
    const { factor, scaling } = this.needs;
    factor.setDiagonal(Math.sqrt(FIRST_STEP / scaling.objective), scaling.variables);
    this.kind = "restart";
    this.condition = 1;
    this.isGuess = true;
    this.basis = "guess";
    this.explored = 0;
  }

  /** Takes J, row by row, from an earlier solve. */
  load(entries: readonly number[]): void {
    this.needs.factor.setRows(entries);
    this.isGuess = false;
  }

  /** Call before the gradients move on: notes ∇L at the old point. */
  prepare(multipliers: Float64Array): void {
    const { derivatives } = this.needs;
    const { change } = this;
    for (let j = 0; j < change.length; j++) change[j] = -derivatives.gradient[j];
    derivatives.addRows(1, multipliers, change);
  }

  /** Call with the same multipliers, and the gradients at the new point. `path` writes the step that led there. */
  update(multipliers: Float64Array, path: { writeStep(p: Float64Array): void }): void {
    const { factor: J, derivatives, scaling, settings, notices } = this.needs;
    const active = J.activeCount;
    const { p, y, step, change } = this;
    for (let j = 0; j < change.length; j++) change[j] += derivatives.gradient[j];
    derivatives.addRows(-1, multipliers, change);
    J.multiplyTransposed(change, y);

    path.writeStep(p);
    this.noteExploration(active);
    let pp = this.releaseMoved();
    let py = 0;
    let yy = 0;
    for (let k = 0; k < p.length; k++) {
      py += p[k] * y[k];
      yy += y[k] * y[k];
    }
    this.curvatureCorrection = 0;
    if (!(pp > 0 && Number.isFinite(yy / pp))) {
      this.kind = "skipped";
      this.curvatureRatio = 0;
      notices?.send("skipped-update", "the step shows no usable curvature, so the Hessian is kept");
      return;
    }
    this.kind = "bfgs";
    this.curvatureRatio = py / pp;
    if (py > 0) pp *= this.resize(pp, py, yy);
    if (py < LEAST_CURVATURE * pp) py = this.addCurvature(pp, py, active);

    // J ← J + (Jp)wᵀ, with w = p/√(pᵀy·pᵀp) − y/pᵀy, is BFGS on B⁻¹ in product form.
    J.multiply(p, step);
    const along = 1 / Math.sqrt(py * pp);
    for (let k = 0; k < p.length; k++) y[k] = along * p[k] - y[k] / py;
    J.addOuterProduct(step, y);
    this.isGuess = false;

    this.condition = Math.max(1, (scaling.length(step) * scaling.slope(change, 0)) / py);
    if (settings.tuning.hessianTolerance > WATCHED_TOLERANCE) this.estimateCondition();
    if (!(this.condition * settings.tuning.hessianTolerance <= 1)) {
      notices?.send("restart", "the Hessian's factor is too ill-conditioned");
      this.restart();
    }
  }

  /** Replaces the lower bound on the condition by an estimate, unless that would take long. Returns either. */
  estimateCondition(): number {
    const { factor, scaling } = this.needs;
    if (factor.order <= MOST_ESTIMATED) this.condition = estimateFactorCondition(factor, scaling.variables);
    return this.condition;
  }

  private noteExploration(active: number): void {
    const { p } = this;
    let across = 0;
    let along = 0;
    for (let k = 0; k < active; k++) across += p[k] * p[k];
    for (let k = active; k < p.length; k++) along += p[k] * p[k];
    if (active !== this.lastActive) this.explored = 0;
    if (along > EXPLORING * across) this.explored++;
    this.lastActive = active;
  }

  /** Returns pᵀp. The constraints that the step did not move stay in the factor; the rest leave it. */
  private releaseMoved(): number {
    const { factor } = this.needs;
    const { p } = this;
    let pp = 0;
    for (let k = 0; k < p.length; k++) pp += p[k] * p[k];
    let unmoved = 0;
    while (unmoved < factor.activeCount && p[unmoved] ** 2 <= NEGLIGIBLE_COMPONENT ** 2 * pp) p[unmoved++] = 0;
    factor.truncate(unmoved);
    return pp;
  }

  /**
   * B ← factor · B, and returns the factor. The first step sizes the guess. After that B only shrinks, since BFGS soon
   * corrects a curvature that is too small, but one that is too large only slowly (Contreras and Tapia; Al-Baali).
   */
  private resize(pp: number, py: number, yy: number): number {
    const { p, y } = this;
    const factor = this.isGuess
      ? Math.min(Math.max(Math.sqrt(yy / pp), FIRST_SIZING.least), FIRST_SIZING.most)
      : Math.min(Math.max(py / pp, LEAST_CURVATURE), 1);
    if (factor === 1) return 1;
    const root = Math.sqrt(factor);
    this.needs.factor.scale(1 / root);
    for (let k = 0; k < p.length; k++) {
      p[k] *= root;
      y[k] /= root;
    }
    return factor;
  }

  /** Changes y so that pᵀy is safely positive, and returns it. */
  private addCurvature(pp: number, py: number, active: number): number {
    const { scaling } = this.needs;
    const { p, y } = this;
    let wanted = LEAST_CURVATURE * pp;
    let across = 0;
    for (let k = 0; k < active; k++) across += p[k] * p[k];
    if (across > MOSTLY_ACROSS * pp) {
      // Pantoja and Mayne: y += ξ(t·p + NNᵀp) adds curvature mostly across the constraints, where it changes no step.
      // It does not shorten y, so pᵀy must stay as large as it was, or the term yyᵀ/pᵀy would blow B up.
      wanted = Math.max(wanted, -py);
      const t = Math.min(0.5, pp / scaling.objective);
      const xi = (wanted - py) / (t * pp + across);
      for (let k = 0; k < p.length; k++) y[k] += xi * (k < active ? 1 + t : t) * p[k];
      this.kind = "pantoja-mayne";
      this.curvatureCorrection = xi;
    } else {
      const theta = (pp - wanted) / (pp - py);
      for (let k = 0; k < p.length; k++) y[k] = theta * y[k] + (1 - theta) * p[k];
      this.kind = "damped-bfgs";
      this.curvatureCorrection = theta;
    }
    return wanted;
  }
}
