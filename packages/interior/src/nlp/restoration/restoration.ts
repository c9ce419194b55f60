import type { Direction, Point } from "../form/point.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import { dot, maxNorm } from "../form/vectors.ts";
import type { KktSystem } from "../newton/kkt-system.ts";
import { Regularisation } from "../newton/regularisation.ts";
import { roundingIn } from "../search/filter.ts";
import { boundaryFraction } from "../search/line-search.ts";

/** `minimal`: the violation is at a local minimum. `stuck`: no step lowers it, although it is not stationary. */
export type RestorationStep = "moved" | "minimal" | "stuck";

/** μ is at most this share of the largest squared residual, and falls by the factor when its problem is solved. */
const MU = { share: 1e-2, fall: 0.1 };

/** Levenberg's λ over ‖r‖∞: its first value, its range, and its change after a good step and after a poor one. */
const DAMPING = { first: 1e-4, least: 1e-16, most: 1e12, fall: 0.1, rise: 10 };

/** While a step removes this share of ‖r‖², the rows' curvature is left out (Fletcher and Xu). */
const GAUSS_NEWTON_FALL = 0.2;

const SUFFICIENT_DECREASE = 1e-4;
const BACKTRACKS = 30;

/** The violation is at a minimum when Newton's step promises less than this share of it. */
const SETTLED = 1e-9;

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
  private readonly regularisation: Regularisation;
  private readonly direction: Direction;
  private readonly gradient: Float64Array;

  constructor(
    private readonly iterate: PrimalDual,
    private readonly system: KktSystem,
  ) {
    this.regularisation = new Regularisation(system);
    this.direction = iterate.newDirection();
    this.gradient = new Float64Array(iterate.rowLagrangian.length);
  }

  get delta(): number {
    return this.regularisation.delta;
  }

  begin(): void {
    const { barrier, point } = this.iterate;
    this.mu = MU.share * maxNorm(point.residual) ** 2;
    this.damping = DAMPING.first;
    this.usesCurvature = false;
    barrier.centre(point, this.mu);
  }

  step(): RestorationStep {
    const { barrier, point } = this.iterate;
    const squares = dot(point.residual, point.residual);
    const largest = maxNorm(point.residual);
    this.mu = Math.min(this.mu, MU.share * largest ** 2);
    for (; this.damping <= DAMPING.most; this.damping *= DAMPING.rise ** 3) {
      if (!this.factor(largest)) continue;
      let gain = this.aim();
      while (gain < barrier.count * this.mu * 0.1 && barrier.count * this.mu > SETTLED * squares) {
        this.mu *= MU.fall;
        gain = this.aim();
      }
      if (Math.abs(gain) <= SETTLED * squares && barrier.count * this.mu <= SETTLED * squares) {
        if (this.damping <= DAMPING.first ** 2 || !this.search(gain, squares)) return "minimal";
        return "moved";
      }
      if (gain > 0 && this.search(gain, squares)) return "moved";
    }
    return "stuck";
  }

  private factor(largestResidual: number): boolean {
    const { system } = this;
    const { form, barrier, point } = this.iterate;
    const { curvature } = system;
    const lambda = this.damping * largestResidual;
    system.load(0, this.usesCurvature ? point.residual : undefined);
    barrier.curvature(point, curvature);
    for (let j = 0; j < form.n + form.m; j++) curvature[j] += lambda / Math.max(1, point.v[j] ** 2);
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

  private search(gain: number, squares: number): boolean {
    const { iterate, direction, mu } = this;
    const { barrier } = iterate;
    const before = this.merit(iterate.point);
    const tau = boundaryFraction(1);
    let alpha = barrier.longestStep(iterate.point, direction.v, tau);
    const longest = alpha;
    for (this.trials = 1; this.trials <= BACKTRACKS; this.trials++, alpha /= 2) {
      if (!iterate.tryStep(alpha, direction.v)) continue;
      const fall = before - this.merit(iterate.trial);
      if (!(fall >= SUFFICIENT_DECREASE * alpha * gain + roundingIn(before) && iterate.acceptTrial())) continue;
      const { point } = iterate;
      barrier.moveMultipliers(point, mu, barrier.longestMultiplierStep(direction.z, tau), direction.z);
      this.stepSize = alpha;
      this.usesCurvature = dot(point.residual, point.residual) > (1 - GAUSS_NEWTON_FALL) * squares;
      const change =
        alpha < longest ? Math.min(longest / alpha, 100) * 2 : fall > 0.25 * alpha * gain ? DAMPING.fall : 1;
      this.damping = Math.min(Math.max(change * this.damping, DAMPING.least), DAMPING.most);
      return true;
    }
    return false;
  }

  private merit({ residual, barrier }: Point): number {
    return dot(residual, residual) / 2 + this.mu * barrier;
  }
}
