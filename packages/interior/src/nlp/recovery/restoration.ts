import { addScaled, dot, maxNorm } from "../../kernels/vectors.ts";
import type { Direction, Point } from "../form/point.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import type { KktSystem } from "../newton/kkt-system.ts";
import { Regularisation } from "../newton/regularisation.ts";

/** `minimal`: the violation is at a local minimum. `stuck`: the steps no longer lower it, although it is not. */
export type RestorationStep = "moved" | "minimal" | "stuck";

/** μ is at most this share of the largest squared residual. It falls when a step promises less than μ/10 a bound. */
const MU = { share: 1e-2, solved: 0.1, fall: 0.1 };

/** Levenberg's λ over ‖r‖∞: its first value, its range, and how it changes. */
const DAMPING = {
  first: 1e-2,
  usualLeast: 1e-14,
  least: 1e-30,
  most: 1e12,
  fall: 0.1,
  atMinimum: 1e-4,
  mostRise: 200,
  afterFailure: 1e3,
};

/** While a step removes this share of ‖r‖², the rows' curvature is left out (Fletcher and Xu). */
const GAUSS_NEWTON_FALL = 0.01;

/** As shares of the fall that a step predicts: what it must achieve, and what lets the damping fall. */
const ACHIEVED = { sufficient: 1e-4, good: 0.25 };

const BACKTRACKS = 30;
const BOUNDARY_FRACTION = 0.99;
const ROUNDING = 100 * Number.EPSILON;

/** The violation is at a minimum when Newton's step promises less than this share of it. */
const SETTLED = 1e-9;

/** The steps creep when so many remove less than this share of ‖r‖². A promise of the second is then as good as none. */
const CREEP = { steps: 100, fall: 0.01, settled: 1e-5 };

/**
 * Lowers ½‖r‖², for r = c(x) − s, inside the bounds: Levenberg-Marquardt steps on a barrier problem of its own. Their
 * equations are the KKT system with ε = 1, in which dy is the residual that the step predicts.
 */
export class Restoration {
  mu = 0;
  stepSize = 0;
  trials = 0;
  private damping = 0;
  private usesCurvature = false;
  private steps = 0;
  private earlierSquares = 0;
  private readonly regularisation: Regularisation;
  private readonly direction: Direction;
  private readonly correction: Direction;
  private readonly gradient: Float64Array;
  private readonly surprise: Float64Array;

  constructor(
    private readonly iterate: PrimalDual,
    private readonly system: KktSystem,
  ) {
    this.regularisation = new Regularisation(system);
    this.direction = iterate.newDirection();
    this.correction = iterate.newDirection();
    this.gradient = iterate.form.memory.vector(iterate.rowLagrangian.length);
    this.surprise = iterate.form.memory.vector(iterate.form.m);
  }

  get delta(): number {
    return this.regularisation.delta;
  }

  begin(): void {
    const { barrier, point } = this.iterate;
    this.mu = MU.share * maxNorm(point.residual) ** 2;
    this.damping = DAMPING.first;
    this.usesCurvature = false;
    this.steps = 0;
    this.earlierSquares = Infinity;
    barrier.centre(point, this.mu);
  }

  step(): RestorationStep {
    const { barrier, point } = this.iterate;
    const squares = dot(point.residual, point.residual);
    const largest = maxNorm(point.residual);
    const creeps = this.isCreeping(squares);
    const negligible = (creeps ? CREEP.settled : SETTLED) * squares;
    this.mu = Math.min(this.mu, MU.share * largest ** 2);
    for (; this.damping <= DAMPING.most; this.damping *= DAMPING.afterFailure) {
      if (!this.factor(largest)) continue;
      let gain = this.aim();
      while (gain < MU.solved * barrier.count * this.mu && barrier.count * this.mu > negligible) {
        this.mu *= MU.fall;
        gain = this.aim();
      }
      const isSettled = Math.max(Math.abs(gain), barrier.count * this.mu) <= negligible;
      if (creeps) return isSettled ? "minimal" : "stuck";
      if (isSettled) return this.stepUndamped(largest, negligible, squares) ? "moved" : "minimal";
      if (gain > 0 && this.search(gain, squares)) return "moved";
    }
    return "stuck";
  }

  /** A slope that is tiny in the variables' units looks like none beside the damping, so less and less is tried. */
  private stepUndamped(largest: number, negligible: number, squares: number): boolean {
    while (this.damping > DAMPING.least) {
      this.damping *= DAMPING.atMinimum;
      const gain = this.factor(largest) ? this.aim() : NaN;
      if (gain > negligible && this.search(gain, squares)) return true;
    }
    return false;
  }

  private isCreeping(squares: number): boolean {
    if (this.steps++ % CREEP.steps !== 0) return false;
    const earlier = this.earlierSquares;
    this.earlierSquares = squares;
    return squares > (1 - CREEP.fall) * earlier;
  }

  private factor(largestResidual: number): boolean {
    const { system } = this;
    const { barrier, point } = this.iterate;
    const { curvature } = system;
    const { v } = point;
    const lambda = this.damping * largestResidual;
    system.load(0, this.usesCurvature ? point.residual : undefined);
    barrier.curvature(point, curvature);
    for (let j = 0; j < v.length; j++) curvature[j] += lambda / Math.max(1, v[j] * v[j]);
    return this.regularisation.factor(0, 0, 1);
  }

  /** Finds the direction, and returns the merit function's rate of fall along it, or NaN. */
  private aim(): number {
    const { gradient, direction, mu } = this;
    const { barrier, point } = this.iterate;
    const { residual } = point;
    gradient.fill(0);
    barrier.addGradient(point, mu, gradient);
    if (!this.system.solve(gradient, residual, direction)) return NaN;
    barrier.multiplierStep(point, mu, direction);
    return dot(residual, residual) - dot(residual, direction.y) - dot(gradient, direction.v);
  }

  /** Backtracks along v + α·d + (α / α₀)²·c, where the correction c is found if the first step α₀ is refused. */
  private search(gain: number, squares: number): boolean {
    const { iterate, direction } = this;
    const { barrier, point } = iterate;
    const before = this.merit(point);
    const longest = barrier.longestStep(point, direction.v, BOUNDARY_FRACTION);
    let isBent = false;
    let alpha = longest;
    for (this.trials = 1; this.trials <= BACKTRACKS; this.trials++) {
      const isInDomain = isBent ? this.tryBent(alpha, longest) : iterate.tryStep(alpha, direction.v);
      const fall = isInDomain ? before - this.merit(iterate.trial) : NaN;
      if (fall >= ACHIEVED.sufficient * alpha * gain + ROUNDING * Math.abs(before) && iterate.acceptTrial()) {
        this.noteStep(alpha, longest, fall > ACHIEVED.good * alpha * gain, squares);
        return true;
      }
      if (this.trials === 1 && isInDomain && this.findCorrection(alpha)) isBent = true;
      else alpha /= 2;
    }
    return false;
  }

  /** The step that undoes what the rows' curvature added to the trial point's residual, if it is the smaller. */
  private findCorrection(alpha: number): boolean {
    const { surprise, direction, correction, gradient } = this;
    const { point, trial } = this.iterate;
    addScaled(trial.residual, alpha - 1, point.residual, surprise);
    addScaled(surprise, -alpha, direction.y, surprise);
    if (!this.system.solve(gradient.fill(0), surprise, correction)) return false;
    return maxNorm(correction.v) <= alpha * maxNorm(direction.v);
  }

  private tryBent(alpha: number, first: number): boolean {
    const { iterate, gradient: bent } = this;
    addScaled(this.direction.v, alpha / first ** 2, this.correction.v, bent);
    return iterate.tryStep(iterate.barrier.longestStep(iterate.point, bent, BOUNDARY_FRACTION, alpha), bent);
  }

  private noteStep(alpha: number, longest: number, isGood: boolean, squares: number): void {
    const { barrier, point } = this.iterate;
    const { z } = this.direction;
    barrier.moveMultipliers(point, this.mu, barrier.longestMultiplierStep(z, BOUNDARY_FRACTION), z);
    this.stepSize = alpha;
    this.usesCurvature = dot(point.residual, point.residual) > (1 - GAUSS_NEWTON_FALL) * squares;
    const change = alpha < longest ? Math.min((2 * longest) / alpha, DAMPING.mostRise) : isGood ? DAMPING.fall : 1;
    this.damping = Math.min(Math.max(change * this.damping, Math.min(this.damping, DAMPING.usualLeast)), DAMPING.most);
  }

  private merit({ residual, barrier }: Point): number {
    return dot(residual, residual) / 2 + this.mu * barrier;
  }
}
