import type { Iterate } from "./iterate.ts";
import type { NewtonSystem } from "./newton-system.ts";
import type { Accuracy } from "./refinement.ts";

/** The change in the slacks or in their multipliers, with the longest step along it that keeps them positive. */
export class Change {
  readonly rates: Float64Array;
  reach: number = Infinity;
  /** The entry that ends that step. */
  blocker = 0;

  constructor(count: number) {
    this.rates = new Float64Array(count);
  }

  /** The step up to that of Newton's method. */
  get step(): number {
    return Math.min(1, this.reach);
  }
}

export class Direction {
  /** The change that it is to make in each s·z, to first order. */
  readonly target: Float64Array;
  /** The right-hand side of the Newton system, and its solution: dx, then −dy for the rows. */
  readonly b: Float64Array;
  readonly solution: Float64Array;
  readonly ds: Change;
  readonly dz: Change;

  constructor({ s, y }: Iterate) {
    this.target = new Float64Array(s.length);
    this.b = new Float64Array(y.length);
    this.solution = new Float64Array(y.length);
    this.ds = new Change(s.length);
    this.dz = new Change(s.length);
  }
}

/** Newton's equations at an iterate. With ds and dz eliminated, what is left is the Newton system. */
export class NewtonEquations {
  /** Θ: the sum of z/s over the bounds of each constraint. */
  readonly weights: Float64Array;
  /** The part of the right-hand side that all directions share. */
  private readonly shared: Float64Array;
  /** What carries a change in s·z to the right-hand side. */
  private readonly gains: Float64Array;
  private readonly sInverse: Float64Array;
  private readonly zInverse: Float64Array;
  /** The change in (x, Ax). */
  private readonly rates: Float64Array;

  constructor(
    private readonly iterate: Iterate,
    private readonly system: NewtonSystem,
  ) {
    const { y, s } = iterate;
    this.weights = new Float64Array(y.length);
    this.shared = new Float64Array(y.length);
    this.rates = new Float64Array(y.length);
    this.gains = new Float64Array(s.length);
    this.sInverse = new Float64Array(s.length);
    this.zInverse = new Float64Array(s.length);
  }

  /** Sets up the equations at the iterate as it now stands. */
  linearize(): void {
    const { weights, shared, gains, sInverse, zInverse } = this;
    const { s, z, slackResidual, dualResidual, products, program } = this.iterate;
    const { count, constraints, signs, equalities } = this.iterate.inequalities;
    const { n, lower } = program;
    weights.fill(0);
    for (let k = 0; k < count; k++) {
      sInverse[k] = 1 / s[k];
      zInverse[k] = 1 / z[k];
      weights[constraints[k]] += z[k] * sInverse[k];
    }
    for (let j = 0; j < n; j++) shared[j] = -dualResidual[j];
    shared.fill(0, n);
    for (let k = 0; k < count; k++) {
      const i = constraints[k];
      gains[k] = i < n ? signs[k] * sInverse[k] : (signs[k] * sInverse[k]) / weights[i];
      shared[i] -= gains[k] * z[k] * slackResidual[k];
    }
    for (let k = 0; k < equalities.length; k++) {
      const i = equalities[k];
      weights[i] = Infinity;
      shared[i] = lower[i] - products.values[i];
    }
  }

  /** Adds a slope to the objective, towards the bound of each variable that has only one. */
  pullTowardsBounds(slope: number): void {
    const { shared } = this;
    const { n, lower, upper } = this.iterate.program;
    for (let j = 0; j < n; j++) {
      if (upper[j] === Infinity) shared[j] -= slope;
      if (lower[j] === -Infinity) shared[j] += slope;
    }
  }

  /** Finds the direction for its target. The system must hold the factors for `weights`. */
  solve(direction: Direction): void {
    const { gains } = this;
    const { count, constraints } = this.iterate.inequalities;
    const { target, b } = direction;
    b.set(this.shared);
    for (let k = 0; k < count; k++) b[constraints[k]] += gains[k] * target[k];
    this.system.solve(b, direction.solution);
    this.expand(direction);
  }

  /** Returns the direction's error, as a multiple of the accuracy. */
  refine(direction: Direction, accuracy: Accuracy): number {
    const { error, steps } = this.system.refine(direction.b, direction.solution, accuracy);
    if (steps > 0) this.expand(direction);
    return error;
  }

  /** Recovers ds and dz, and how far they can be followed. */
  private expand({ target, b, solution, ds, dz }: Direction): void {
    const { weights, rates, sInverse, zInverse } = this;
    const { z, slackResidual, program } = this.iterate;
    const { count, constraints, signs } = this.iterate.inequalities;
    const slackRates = ds.rates;
    const multiplierRates = dz.rates;
    rates.set(solution);
    for (let i = program.n; i < b.length; i++) rates[i] = b[i] + solution[i] / weights[i];
    let fastestSlack = 0;
    let fastestMultiplier = 0;
    for (let k = 0; k < count; k++) {
      const slackRate = signs[k] * rates[constraints[k]] + slackResidual[k];
      const multiplierRate = (target[k] - z[k] * slackRate) * sInverse[k];
      slackRates[k] = slackRate;
      multiplierRates[k] = multiplierRate;
      if (slackRate * sInverse[k] < fastestSlack) {
        fastestSlack = slackRate * sInverse[k];
        ds.blocker = k;
      }
      if (multiplierRate * zInverse[k] < fastestMultiplier) {
        fastestMultiplier = multiplierRate * zInverse[k];
        dz.blocker = k;
      }
    }
    ds.reach = 1 / Math.abs(fastestSlack);
    dz.reach = 1 / Math.abs(fastestMultiplier);
  }
}
