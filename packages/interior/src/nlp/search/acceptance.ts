/** What the tests need of a point: θ, and φ for a given μ. */
export interface Measured {
  readonly infeasibility: number;
  merit(mu: number): number;
}

interface Pair {
  theta: number;
  phi: number;
}

/** θ may rise to the first of these times max(1, θ at the start). Below the second, φ must fall if it can. */
const INFEASIBILITY = { ceiling: 100, small: 1e-4 };

/** A point must beat a pair by these shares of the pair's θ: in θ, or else in φ. */
const MARGIN = { theta: 1e-5, phi: 1e-8 };

/** A step is for φ's sake when α·(−slope)^phi > θ^theta. */
const SWITCHING = { phi: 2.3, theta: 1.1 };

/** The share of the predicted fall in φ that Armijo's test asks for. */
const SUFFICIENT_DECREASE = 1e-8;

/** The relative error in φ: always that of rounding, and where the slope is no larger, that of a long sum. */
const NOISE = { rounding: 10 * Number.EPSILON, longSum: 1e-11 };

/** The filter is emptied when it alone has shortened this many steps in a row, but only so often. */
const FILTER_RESETS = { after: 5, most: 5 };

/**
 * Wächter and Biegler's test of a trial point. It must improve on the current point, and on each pair of
 * infeasibility θ and merit φ in the filter, in one of the two.
 */
export class Acceptance {
  private filter: Pair[] = [];
  private ceiling: number = Infinity;
  private small = 0;
  /** These describe the search in progress. */
  private origin: Pair = { theta: 0, phi: 0 };
  private mu = 0;
  private slope = 0;
  private noise = 0;
  private blockedByFilter = false;
  private blockedRun = 0;
  private resets = 0;

  /** Call at the start, and wherever the iteration begins afresh. */
  restart({ infeasibility }: Measured): void {
    this.ceiling = INFEASIBILITY.ceiling * Math.max(1, infeasibility);
    this.small = INFEASIBILITY.small * Math.max(1, infeasibility);
    this.clearFilter();
  }

  /** The pairs hold for one μ only. */
  clearFilter(): void {
    this.filter = [];
  }

  /** Bars any return to a point that is no better than this one. */
  addToFilter(point: Measured, mu: number): void {
    this.add({ theta: point.infeasibility, phi: point.merit(mu) });
  }

  isNearRows({ infeasibility }: Measured): boolean {
    return infeasibility <= this.small;
  }

  passesFilter(point: Measured, mu: number): boolean {
    const pair = { theta: point.infeasibility, phi: point.merit(mu) };
    return pair.theta <= this.ceiling && this.filter.every((entry) => this.improves(pair, entry));
  }

  /** Begins a search from a point, along a direction in which φ has this slope. */
  begin(point: Measured, mu: number, slope: number): void {
    this.origin = { theta: point.infeasibility, phi: point.merit(mu) };
    this.mu = mu;
    this.slope = slope;
    const size = Math.abs(this.origin.phi);
    this.noise = size * (Math.abs(slope) <= NOISE.longSum * size ? NOISE.longSum : NOISE.rounding);
    this.blockedByFilter = false;
  }

  accepts(trial: Measured, alpha: number): boolean {
    const pair = { theta: trial.infeasibility, phi: trial.merit(this.mu) };
    const mustLowerMerit = this.origin.theta <= this.small && this.isForMerit(alpha);
    if (!(mustLowerMerit ? this.passesArmijo(pair.phi, alpha) : this.improves(pair, this.origin))) {
      this.blockedByFilter = false;
      return false;
    }
    const passes = this.passesFilter(trial, this.mu);
    this.blockedByFilter ||= !passes && pair.theta <= this.ceiling;
    return passes;
  }

  /** Ends the search. Steps that lower φ as Armijo asks cannot cycle, and so need leave no pair behind. */
  noteStep(reached: Measured, alpha: number): void {
    if (!(this.isForMerit(alpha) && this.passesArmijo(reached.merit(this.mu), alpha))) this.add(this.origin);
    this.blockedRun = this.blockedByFilter ? this.blockedRun + 1 : 0;
    if (this.blockedRun < FILTER_RESETS.after || this.resets === FILTER_RESETS.most) return;
    this.resets++;
    this.blockedRun = 0;
    this.clearFilter();
  }

  private add(pair: Pair): void {
    this.filter = this.filter.filter(({ theta, phi }) => theta < pair.theta || phi < pair.phi);
    this.filter.push(pair);
  }

  private improves({ theta, phi }: Pair, on: Pair): boolean {
    return theta < (1 - MARGIN.theta) * on.theta || phi - on.phi <= this.noise - MARGIN.phi * on.theta;
  }

  private isForMerit(alpha: number): boolean {
    return this.slope < 0 && alpha * (-this.slope) ** SWITCHING.phi > this.origin.theta ** SWITCHING.theta;
  }

  private passesArmijo(phi: number, alpha: number): boolean {
    return phi - this.origin.phi <= SUFFICIENT_DECREASE * alpha * this.slope + this.noise;
  }
}
