import { kernels } from "../../kernels/kernels.ts";
import type { Memory } from "../../kernels/memory.ts";
import { scale } from "../../kernels/vectors.ts";
import type { Iterate } from "./iterate.ts";
import type { NewtonSystem } from "./newton-system.ts";
import type { Accuracy } from "./refinement.ts";

/** The change in the slacks or in their multipliers, with the longest step along it that keeps them positive. */
export class Change {
  readonly rates: Float64Array;
  reach: number = Infinity;
  /** The entry that ends that step. */
  blocker = 0;

  constructor(count: number, memory: Memory) {
    this.rates = memory.vector(count);
  }

  /** Finds how far the rates can be followed, from the inverses of the entries. */
  measure(inverses: Float64Array): void {
    const k = kernels.firstToVanish(this.rates, inverses, inverses.length);
    this.blocker = k;
    this.reach = k < 0 ? Infinity : -1 / (this.rates[k] * inverses[k]);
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

  constructor({ s, y }: Iterate, memory: Memory) {
    this.target = memory.vector(s.length);
    this.b = memory.vector(y.length);
    this.solution = memory.vector(y.length);
    this.ds = new Change(s.length, memory);
    this.dz = new Change(s.length, memory);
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

  constructor(
    private readonly iterate: Iterate,
    private readonly system: NewtonSystem,
    memory: Memory,
  ) {
    const { y, s } = iterate;
    this.weights = memory.vector(y.length);
    this.shared = memory.vector(y.length);
    this.gains = memory.vector(s.length);
    this.sInverse = memory.vector(s.length);
    this.zInverse = memory.vector(s.length);
  }

  /** Sets up the equations at the iterate as it now stands. */
  linearize(): void {
    const { weights, shared, gains, sInverse, zInverse } = this;
    const { s, z, slackResidual, dualResidual, products, program } = this.iterate;
    const { count, constraints, signs, equalities } = this.iterate.inequalities;
    const { n, lower } = program;
    weights.fill(0);
    kernels.weighInequalities(s, z, constraints, sInverse, zInverse, weights, count);
    scale(-1, dualResidual, shared.subarray(0, n));
    shared.fill(0, n);
    kernels.condenseSlacks(z, sInverse, slackResidual, constraints, signs, weights, gains, shared, n, count);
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
    kernels.addToConstraints(gains, target, constraints, b, count);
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
    const { weights, sInverse, zInverse } = this;
    const { z, slackResidual, program } = this.iterate;
    const { count, constraints, signs } = this.iterate.inequalities;
    kernels.recoverSlackRates(solution, b, weights, constraints, signs, slackResidual, ds.rates, program.n, count);
    kernels.recoverMultiplierRates(target, z, sInverse, ds.rates, dz.rates, count);
    ds.measure(sInverse);
    dz.measure(zInverse);
  }
}
