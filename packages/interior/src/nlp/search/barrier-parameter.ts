import { maxNorm, sumNorm } from "../../kernels/vectors.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import { centre } from "../start/warm-start.ts";

const FIRST_MU = 0.1;

/** A warm start's μ is small enough to keep the earlier active set. It rises while the bounds block the steps. */
const WARM = { mu: 1e-11, blocked: 0.1, rise: 100 };

/**
 * When the bounds cut several steps in a row this short, the iterates hug them far from the central path. A stronger
 * barrier frees them. It may rise only so often, so that μ tends to 0 in the end.
 */
const BLOCKED = { stepSize: 0.03, steps: 3, rise: 10, mostRises: 10, largestMu: 1e5 };

/** A barrier problem is solved when its error is below this many times μ. */
const ACCURACY = 10;

/** μ falls by the factor, or to the power if that is more. */
const FALL = { factor: 0.2, power: 1.5 };

/** Most problems are solved at the first of these. Below it μ falls slowly, since each fall costs digits. */
const SMALL_MU = { usual: 1e-11, least: 1e-22 };

/** Errors are relative to the mean multiplier once that is above this. */
const LARGE_MULTIPLIER = 100;

/** What μ depends on of the last step. After a `negligible` one, the steps can do no more for this μ. */
interface LastStep {
  stepSize: number;
  multiplierStepSize: number;
  negligible: boolean;
  shortening: number;
}

/** μ, lowered each time that its barrier problem is solved well enough (Fiacco and McCormick), and rarely raised. */
export class BarrierParameter {
  mu: number = FIRST_MU;
  /** These describe the point last measured, in scaled units. */
  dualInfeasibility: number = Infinity;
  primalInfeasibility: number = Infinity;
  complementarity: { least: number; largest: number; sum: number } = { least: 0, largest: 0, sum: 0 };
  /** μ is a warm start's, and its problem has not been solved yet. */
  private isOnTrial = false;
  private blockedSteps = 0;
  private rises = 0;
  private multiplierScale = 1;
  private readonly lagrangianGradient: Float64Array;

  constructor(private readonly iterate: PrimalDual) {
    this.lagrangianGradient = iterate.form.memory.vector(iterate.rowLagrangian.length);
  }

  /** The error in the optimality conditions of the barrier problem for μ; for 0, in those of the problem itself. */
  error(mu: number): number {
    const { least, largest } = this.complementarity;
    const offCentre = this.iterate.barrier.count === 0 ? 0 : Math.max(largest - mu, mu - least);
    return Math.max(this.primalInfeasibility, Math.max(this.dualInfeasibility, offCentre) / this.multiplierScale);
  }

  measure(): void {
    const { iterate } = this;
    const { barrier, point, y } = iterate;
    const meanMultiplier = (sumNorm(y) + sumNorm(barrier.z)) / Math.max(1, y.length + barrier.count);
    this.multiplierScale = Math.max(1, meanMultiplier / LARGE_MULTIPLIER);
    this.dualInfeasibility = iterate.dualInfeasibility(this.mu, this.lagrangianGradient);
    this.primalInfeasibility = maxNorm(point.residual);
    this.complementarity = barrier.complementarity(point);
  }

  restart(): void {
    this.mu = FIRST_MU;
    this.isOnTrial = false;
  }

  /** Begins with a small μ, from multipliers that are in place. Returns false if that cannot be done. */
  startWarm(): boolean {
    this.mu = WARM.mu;
    this.isOnTrial = true;
    return centre(this.iterate, this.mu);
  }

  /** Sets μ for the next step, in view of the last. Returns whether it changed. */
  update({ stepSize, multiplierStepSize, negligible, shortening }: LastStep): boolean {
    const before = this.mu;
    if (this.isOnTrial && Math.min(stepSize, multiplierStepSize) < WARM.blocked) {
      this.mu = Math.min(WARM.rise * this.mu, FIRST_MU);
      this.isOnTrial = centre(this.iterate, this.mu) && this.mu < FIRST_MU;
      return true;
    }
    this.blockedSteps = shortening === 1 && stepSize < BLOCKED.stepSize ? this.blockedSteps + 1 : 0;
    if (this.blockedSteps === BLOCKED.steps && this.rises++ < BLOCKED.mostRises) {
      this.blockedSteps = 0;
      this.mu = Math.min(BLOCKED.rise * this.mu, BLOCKED.largestMu);
      return true;
    }
    if (negligible) this.lower();
    while (this.mu > SMALL_MU.usual && this.isSolved) this.lower();
    if (this.mu === before && this.isSolved) this.lower();
    return this.mu < before;
  }

  private get isSolved(): boolean {
    return this.error(this.mu) <= ACCURACY * this.mu;
  }

  lower(): void {
    this.isOnTrial = false;
    const { mu } = this;
    const floor = mu > SMALL_MU.usual ? SMALL_MU.usual : Math.max(SMALL_MU.least, mu / 100);
    this.mu = Math.max(floor, Math.min(FALL.factor * mu, mu ** FALL.power));
  }
}
