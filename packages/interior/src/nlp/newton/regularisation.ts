import type { Inertia } from "./kkt-system.ts";

/** The part of the KKT system that the regularisation sees. */
export interface Factorable {
  factor(delta: number, epsilon: number): Inertia;
}

/** δ: the first that is tried, its range, and how it changes (Wächter and Biegler). */
const DELTA = { first: 1e-4, least: 1e-20, most: 1e30, fall: 1 / 3, rise: 8, firstRise: 100 };

/** ε is this times μ^¼, so that it vanishes with μ, but slowly. */
const EPSILON = 1e-8;

/** After this many singular systems in a row, the rows are taken to be dependent everywhere. */
const DEPENDENT_AFTER = 2;

/** Finds the δ that makes the Hessian convex along the rows, and the ε that lets dependent rows be factored. */
export class Regularisation {
  /** Those of the last factor. */
  delta = 0;
  epsilon = 0;
  /** The last factor was singular without ε, and the one before it was not. */
  foundDependent = false;
  private lastDelta = 0;
  private singularRun = 0;

  constructor(private readonly system: Factorable) {}

  /** Leaves a convex factor, with δ ≥ `leastDelta` and ε ≥ `leastEpsilon`, or returns false. */
  factor(mu: number, leastDelta: number = 0, leastEpsilon: number = 0): boolean {
    const epsilon = Math.max(leastEpsilon, EPSILON * mu ** 0.25);
    this.delta = leastDelta;
    this.epsilon = this.singularRun >= DEPENDENT_AFTER ? epsilon : leastEpsilon;
    let wasSingular = false;
    for (;;) {
      const inertia = this.system.factor(this.delta, this.epsilon);
      if (inertia === "convex") break;
      if (inertia === "singular" && this.epsilon < epsilon) {
        this.epsilon = epsilon;
        wasSingular = true;
      } else if (!this.raiseDelta()) return false;
    }
    if (this.delta > leastDelta) this.lastDelta = this.delta;
    this.foundDependent = wasSingular && this.singularRun === 0;
    if (this.singularRun < DEPENDENT_AFTER) this.singularRun = wasSingular ? this.singularRun + 1 : 0;
    return true;
  }

  private raiseDelta(): boolean {
    const { delta, lastDelta } = this;
    const start = lastDelta === 0 ? DELTA.first : Math.max(DELTA.least, DELTA.fall * lastDelta);
    const isFarOff = lastDelta === 0 || delta > 1e5 * lastDelta;
    this.delta = delta < start / 2 ? start : delta * (isFarOff ? DELTA.firstRise : DELTA.rise);
    return this.delta <= DELTA.most;
  }
}
