import type { Direction, Point } from "../form/point.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import { addScaled } from "../form/vectors.ts";
import type { NewtonStep } from "../newton/newton-step.ts";
import { Filter, improvesOn, roundingIn } from "./filter.ts";

/** θ may rise to the first of these times max(1, θ at the start). Below the second, φ must fall if it can. */
const INFEASIBILITY = { ceiling: 1e4, small: 1e-4 };

/** The step is for φ's sake when α·(−slope)^merit > θ^infeasibility. */
const SWITCHING = { merit: 2.3, infeasibility: 1.1 };

/** The share of the predicted fall in φ that Armijo's test asks for. */
const SUFFICIENT_DECREASE = 1e-8;

/** Second-order corrections in a row, and the factor by which each must lower θ. */
const CORRECTIONS = { most: 4, fall: 0.99 };

/** Restoration does better than steps shorter than this. */
const SHORTEST_STEP = 1e-7;

/** A direction this small, relative to v, is within rounding of no direction. */
const NEGLIGIBLE = 10 * Number.EPSILON;

/** The filter is emptied when it alone has shortened this many steps in a row, but only so often. */
const FILTER_RESETS = { after: 5, most: 5 };

/** Wächter and Biegler's filter line search, with second-order corrections. */
export class LineSearch {
  readonly filter: Filter = new Filter();
  /** These describe the last search. */
  stepSize = 0;
  multiplierStepSize = 0;
  trials = 0;
  corrected = false;
  negligible = false;
  leftDomain = false;
  shortened = 0;
  private correction: { direction: Direction; residual: Float64Array } | undefined;
  private smallInfeasibility = 0;
  private blockedByFilter = false;
  private blockedRun = 0;
  private filterResets = 0;

  constructor(
    private readonly iterate: PrimalDual,
    private readonly newton: NewtonStep,
  ) {}

  /** Call at the start, and wherever the iteration begins afresh. */
  restart(): void {
    const size = Math.max(1, this.iterate.point.infeasibility);
    this.filter.clear();
    this.filter.ceiling = INFEASIBILITY.ceiling * size;
    this.smallInfeasibility = INFEASIBILITY.small * size;
  }

  /** Moves the iterate along Newton's direction, or returns false. */
  search(mu: number): boolean {
    const { iterate } = this;
    const { direction } = this.newton;
    const longest = iterate.barrier.longestStep(iterate.point, direction.v, boundaryFraction(mu));
    this.trials = 0;
    this.corrected = false;
    this.leftDomain = false;
    this.blockedByFilter = false;
    this.negligible = isNegligible(direction.v, iterate.point.v);
    const shortest = iterate.point.infeasibility > this.smallInfeasibility ? SHORTEST_STEP : 1e-13;
    for (let alpha = longest; alpha === longest || alpha >= shortest; alpha /= 2) {
      if (!this.tryStep(alpha, direction)) continue;
      if (this.negligible || this.isAcceptable(mu, alpha)) {
        if (this.take(mu, alpha, direction)) return true;
      } else if (alpha === longest && iterate.trial.infeasibility >= iterate.point.infeasibility) {
        if (iterate.trial.infeasibility > 0 && this.correct(mu, alpha)) return true;
      }
    }
    return false;
  }

  private tryStep(alpha: number, direction: Direction): boolean {
    this.trials++;
    const isInDomain = this.iterate.tryStep(alpha, direction.v);
    this.leftDomain ||= !isInDomain;
    return isInDomain;
  }

  /** Bends a refused step back toward the rows, whose curvature may be all that spoils it (the Maratos effect). */
  private correct(mu: number, firstAlpha: number): boolean {
    const { iterate, newton } = this;
    this.correction ??= { direction: iterate.newDirection(), residual: new Float64Array(iterate.form.m) };
    const { direction, residual } = this.correction;
    residual.set(iterate.point.residual);
    let alpha = firstAlpha;
    for (let count = 0; count < CORRECTIONS.most; count++) {
      const before = iterate.trial.infeasibility;
      addScaled(iterate.trial.residual, alpha, residual, residual);
      if (!newton.correct(mu, residual, direction)) return false;
      alpha = iterate.barrier.longestStep(iterate.point, direction.v, boundaryFraction(mu));
      if (!this.tryStep(alpha, direction)) return false;
      if (this.isAcceptable(mu, firstAlpha)) {
        this.corrected = this.take(mu, alpha, direction);
        return this.corrected;
      }
      if (iterate.trial.infeasibility > CORRECTIONS.fall * before) return false;
    }
    return false;
  }

  private isAcceptable(mu: number, alpha: number): boolean {
    const { point, trial } = this.iterate;
    const merit = trial.merit(mu);
    const improves =
      point.infeasibility <= this.smallInfeasibility && this.aimsAtMerit(point, alpha)
        ? this.passesArmijo(mu, alpha, point, trial)
        : improvesOn(trial.infeasibility, merit, point.infeasibility, point.merit(mu));
    if (!improves || trial.infeasibility > this.filter.ceiling) {
      this.blockedByFilter = false;
      return false;
    }
    const passes = this.filter.accepts(trial.infeasibility, merit);
    this.blockedByFilter ||= !passes;
    return passes;
  }

  private aimsAtMerit({ infeasibility }: Point, alpha: number): boolean {
    const { slope } = this.newton;
    return slope < 0 && alpha * (-slope) ** SWITCHING.merit > infeasibility ** SWITCHING.infeasibility;
  }

  private passesArmijo(mu: number, alpha: number, from: Point, to: Point): boolean {
    const before = from.merit(mu);
    return to.merit(mu) - before <= SUFFICIENT_DECREASE * alpha * this.newton.slope + roundingIn(before);
  }

  private take(mu: number, alpha: number, direction: Direction): boolean {
    const { iterate, filter } = this;
    const { barrier, y, point: from, trial: to } = iterate;
    if (!iterate.acceptTrial()) return false;
    if (!(this.aimsAtMerit(from, alpha) && this.passesArmijo(mu, alpha, from, to))) {
      filter.add(from.infeasibility, from.merit(mu));
    }
    this.blockedRun = this.blockedByFilter ? this.blockedRun + 1 : 0;
    if (this.blockedRun >= FILTER_RESETS.after && this.filterResets++ < FILTER_RESETS.most) {
      filter.clear();
      this.blockedRun = 0;
    }
    this.stepSize = alpha;
    this.multiplierStepSize = barrier.longestMultiplierStep(direction.z, boundaryFraction(mu));
    barrier.moveMultipliers(to, mu, this.multiplierStepSize, direction.z);
    addScaled(y, alpha, direction.y, y);
    iterate.updateLagrangian();
    return true;
  }
}

/** τ: a step may use up this share of any gap or multiplier. It tends to 1, which makes convergence superlinear. */
export function boundaryFraction(mu: number): number {
  return Math.max(0.99, 1 - Math.max(mu, 1e-8));
}

function isNegligible(dv: Float64Array, v: Float64Array): boolean {
  for (let j = 0; j < v.length; j++) if (Math.abs(dv[j]) > NEGLIGIBLE * Math.abs(v[j]) + 1e-30) return false;
  return true;
}
