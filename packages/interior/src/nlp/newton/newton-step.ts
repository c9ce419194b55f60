import { addScaled, dot, maxNorm } from "../../kernels/vectors.ts";
import type { Direction } from "../form/point.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import type { KktSystem } from "./kkt-system.ts";
import { Regularisation } from "./regularisation.ts";

/**
 * With bounds, ε is at least this times μ, for μ up to 0.1. Where the rows leave no interior, the gaps then close only as μ falls, and
 * the multipliers stay bounded.
 */
const PROXIMAL = 1e-9;

/** When a factor is too poor to solve with, it is made again with more regularisation: this often, and at least so. */
const RETRIES = { most: 6, delta: 1e-8, epsilon: 1e-9 };

/** Larger multipliers at a start come from rows that are nearly dependent there. */
const LARGEST_ESTIMATE = 1e3;

/** Multipliers that grow by the first factor are replaced by first-order ones, if those are smaller by the second. */
const INFLATED = { growth: 1.5, excess: 3 };

/** The primal-dual Newton direction for the barrier problem. */
export class NewtonStep {
  readonly direction: Direction;
  readonly regularisation: Regularisation;
  /** ∇φᵀdv. */
  slope = 0;
  /** The gradient of the barrier problem's Lagrangian. */
  private readonly gradient: Float64Array;
  private readonly noResidual: Float64Array;
  private tangent: { direction: Direction; reached: Float64Array } | undefined;

  constructor(
    private readonly iterate: PrimalDual,
    private readonly system: KktSystem,
  ) {
    this.direction = iterate.newDirection();
    this.regularisation = new Regularisation(system);
    this.gradient = iterate.form.memory.vector(iterate.rowLagrangian.length);
    this.noResidual = iterate.form.memory.vector(iterate.form.m);
  }

  /** Factors at the current point, and finds the direction. Returns false if no regularisation gives one. */
  compute(mu: number): boolean {
    const { iterate, system, regularisation } = this;
    system.load(1, iterate.y);
    iterate.barrier.curvature(iterate.point, system.curvature);
    let leastDelta = 0;
    let leastEpsilon = iterate.barrier.count > 0 ? PROXIMAL * Math.min(mu, 0.1) : 0;
    for (let retry = 0; retry < RETRIES.most && regularisation.factor(mu, leastDelta, leastEpsilon); retry++) {
      if (this.aimAt(mu)) {
        if (regularisation.delta > 0) this.deflateMultipliers(mu);
        return true;
      }
      if (retry > 0) leastDelta = Math.max(100 * regularisation.delta, RETRIES.delta);
      leastEpsilon = Math.max(10 * regularisation.epsilon, RETRIES.epsilon);
    }
    return false;
  }

  /** The direction from the factor in hand, which may be that of the last point. */
  aimAt(mu: number): boolean {
    const { iterate, gradient, direction } = this;
    const { form, barrier, point } = iterate;
    gradient.set(iterate.rowLagrangian);
    barrier.addGradient(point, mu, gradient);
    if (!this.solveFor(mu, point.residual, direction)) return false;
    this.slope = barrier.slope(point, mu, direction.v) + form.slope(direction.v);
    return Number.isFinite(this.slope);
  }

  /** The direction that would remove another residual, as the second-order correction needs. */
  solveFor(mu: number, residual: Float64Array, out: Direction): boolean {
    if (!this.system.solve(this.gradient, residual, out)) return false;
    this.iterate.barrier.multiplierStep(this.iterate.point, mu, out);
    return true;
  }

  /** By how much the direction changes f: along the rows, and in reaching them. */
  get decrement(): number {
    const { y, point } = this.iterate;
    return Math.abs(dot(this.gradient, this.direction.v)) + Math.abs(dot(y, point.residual));
  }

  /** Sets y to the multipliers that leave the least ‖∇L‖, unless they are wild. It spoils the factor. */
  estimateMultipliers(): void {
    const { iterate, system, gradient, direction } = this;
    const { y, form } = iterate;
    y.fill(0);
    iterate.updateLagrangian();
    // Only the curvature of rows makes the first step depend on y.
    if (!form.program.functions.linearRows.includes(0) || iterate.dualInfeasibility(0, gradient) === 0) return;
    system.load(0, undefined);
    system.curvature.fill(1);
    if (system.factor(0, RETRIES.epsilon) !== "convex" || !system.solve(gradient, this.noResidual, direction)) return;
    if (!(maxNorm(direction.y) <= LARGEST_ESTIMATE)) return;
    y.set(direction.y);
    iterate.updateLagrangian();
  }

  /**
   * Newton's multipliers also balance δ times the step toward the rows. That makes the next Hessian less convex, which
   * needs a larger δ, and so on without limit. The multipliers of a step along the rows are free of this.
   */
  private deflateMultipliers(mu: number): void {
    const { iterate, direction } = this;
    const { y } = iterate;
    if (iterate.point.infeasibility === 0) return;
    this.tangent ??= { direction: iterate.newDirection(), reached: iterate.form.memory.vector(y.length) };
    const { direction: tangent, reached } = this.tangent;
    addScaled(y, 1, direction.y, reached);
    const size = maxNorm(reached);
    if (size <= Math.max(1, INFLATED.growth * maxNorm(y)) || !this.solveFor(mu, this.noResidual, tangent)) return;
    addScaled(y, 1, tangent.y, reached);
    if (size > INFLATED.excess * maxNorm(reached)) direction.y.set(tangent.y);
  }
}
