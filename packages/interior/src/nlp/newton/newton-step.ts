import type { Direction } from "../form/point.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import { dot, maxNorm } from "../form/vectors.ts";
import type { KktSystem } from "./kkt-system.ts";
import { Regularisation } from "./regularisation.ts";

/** When a factor is too poor to solve with, it is made again with more regularisation, this often at most. */
const RETRIES = 6;

/** Larger multipliers at a start come from rows that are nearly dependent there. */
const LARGEST_ESTIMATE = 1e3;

/** The primal-dual Newton direction for the barrier problem. */
export class NewtonStep {
  readonly direction: Direction;
  readonly regularisation: Regularisation;
  /** ∇φᵀdv. */
  slope = 0;
  /** The system holds a factor of this method's making. */
  hasFactor = false;
  private readonly gradient: Float64Array;

  constructor(
    private readonly iterate: PrimalDual,
    private readonly system: KktSystem,
  ) {
    this.direction = iterate.newDirection();
    this.regularisation = new Regularisation(system);
    this.gradient = new Float64Array(iterate.rowLagrangian.length);
  }

  /** Returns false if no regularisation gives a direction. */
  compute(mu: number, leastDelta: number = 0): boolean {
    const { iterate, system, regularisation } = this;
    system.load(1, iterate.y);
    iterate.barrier.curvature(iterate.point, system.curvature);
    let leastEpsilon = 0;
    this.hasFactor = false;
    for (let retry = 0; retry < RETRIES && regularisation.factor(mu, leastDelta, leastEpsilon); retry++) {
      this.hasFactor = this.aimAt(mu);
      if (this.hasFactor) return true;
      if (retry > 0) leastDelta = Math.max(100 * regularisation.delta, 1e-8);
      leastEpsilon = Math.max(10 * regularisation.epsilon, 1e-9);
    }
    return false;
  }

  /** Sets y to the multipliers that leave the least ‖∇L‖, unless they are wild. */
  estimateMultipliers(): void {
    const { iterate, system, gradient, direction } = this;
    const { y } = iterate;
    y.fill(0);
    iterate.updateLagrangian();
    if (y.length === 0 || iterate.dualInfeasibility(0, gradient) === 0) return;
    this.hasFactor = false;
    system.load(0, undefined);
    system.curvature.fill(1);
    if (system.factor(0, 1e-10) !== "convex" || !system.solve(gradient, y, direction)) return;
    if (!(maxNorm(direction.y) <= LARGEST_ESTIMATE)) return;
    y.set(direction.y);
    iterate.updateLagrangian();
  }

  /** The direction for another μ, from the same factor. */
  aimAt(mu: number): boolean {
    const { iterate, gradient, direction } = this;
    const { form, barrier, point } = iterate;
    gradient.set(iterate.rowLagrangian);
    barrier.addGradient(point, mu, gradient);
    if (!this.correct(mu, point.residual, direction)) return false;
    this.slope = barrier.slope(point, mu, direction.v) + form.slope(direction.v);
    return Number.isFinite(this.slope + dot(direction.y, direction.y));
  }

  /** Twice the fall that Newton's model of the Lagrangian predicts. A factor from the last point serves. */
  decrement(mu: number): number {
    const { iterate, gradient, direction } = this;
    if (!(this.hasFactor ? this.aimAt(mu) : this.compute(mu))) return Infinity;
    return Math.abs(dot(gradient, direction.v)) + Math.abs(dot(iterate.y, iterate.point.residual));
  }

  /** The direction that would remove another residual, as the second-order correction needs. */
  correct(mu: number, residual: Float64Array, out: Direction): boolean {
    if (!this.system.solve(this.gradient, residual, out)) return false;
    this.iterate.barrier.multiplierStep(this.iterate.point, mu, out);
    return true;
  }
}
