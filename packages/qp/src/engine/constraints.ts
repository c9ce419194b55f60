import type { Allocator, DenseMatrix } from "@karush/linalg/internal";

/** Multiplier 0; the value should lie between the bounds. */
export const INACTIVE = 0;
/** In the factor, held at its lower bound, as an equality is too. */
export const AT_LOWER = 1;
/** In the factor, held at its upper bound. */
export const AT_UPPER = 2;
/** Relaxed: the multiplier is the penalty, and the value should lie below the lower bound. */
export const BELOW = 3;
/** Relaxed on the other side. These two come last, so `state >= BELOW` tests for either. */
export const ABOVE = 4;

/**
 * lower ≤ (x, Ax) ≤ upper, numbered as one list with the n variables first, and where each constraint stands.
 * A constraint with a finite penalty may be violated, at that cost for each unit of slack. Its slack needs no
 * variable: in the dual, a penalty only bounds the multiplier.
 */
export class Constraints {
  readonly n: number;
  readonly A: DenseMatrix;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Infinity for a hard constraint. */
  readonly penalties: Float64Array;
  /** A violation this small counts as none. */
  readonly tolerance: Float64Array;
  /** Violations compete for entry after multiplication by this, such as 1 / the normal's length. */
  readonly priority: Float64Array;
  readonly state: Int32Array;
  /** Hx + c = Σ multiplier · normal: positive at a lower bound, negative at an upper one. */
  readonly multipliers: Float64Array;
  /** The rows of A that take part are the first `rowCount` of these. Other rows must be inactive. */
  readonly rows: Int32Array;
  rowCount = 0;

  /** Every row takes part, hard and with priority 1. The caller sets the bounds and tolerances. */
  constructor(memory: Allocator, A: DenseMatrix) {
    const count = A.columns + A.rows;
    this.n = A.columns;
    this.A = A;
    this.lower = memory.vector(count);
    this.upper = memory.vector(count);
    this.penalties = memory.vector(count);
    this.tolerance = memory.vector(count);
    this.priority = memory.vector(count);
    this.state = memory.integers(count);
    this.multipliers = memory.vector(count);
    this.rows = memory.integers(A.rows);
    this.initialize();
  }

  /** Fills in what does not start as zero. */
  initialize(): void {
    const { A } = this;
    this.rowCount = A.rows;
    for (let i = 0; i < this.penalties.length; i++) {
      this.penalties[i] = Infinity;
      this.priority[i] = 1;
    }
    for (let i = 0; i < A.rows; i++) this.rows[i] = i;
  }

  /** How far `value` must move to agree with the constraint's state: positive for up, 0 within tolerance. */
  violation(i: number, value: number): number {
    const state = this.state[i];
    let violation = 0;
    if (state === INACTIVE) {
      if (value < this.lower[i]) violation = this.lower[i] - value;
      else if (value > this.upper[i]) violation = this.upper[i] - value;
    } else if (state === BELOW) violation = Math.min(this.lower[i] - value, 0);
    else if (state === ABOVE) violation = Math.max(this.upper[i] - value, 0);
    return Math.abs(violation) > this.tolerance[i] ? violation : 0;
  }

  /** The bound at which an active constraint is held. */
  target(i: number): number {
    return this.state[i] === AT_UPPER ? this.upper[i] : this.lower[i];
  }

  /** The range of an active constraint's multiplier. */
  leastMultiplier(i: number): number {
    return this.state[i] === AT_UPPER || this.lower[i] === this.upper[i] ? -this.penalties[i] : 0;
  }

  greatestMultiplier(i: number): number {
    return this.state[i] === AT_LOWER || this.lower[i] === this.upper[i] ? this.penalties[i] : 0;
  }

  /** Marks a constraint as out of the factor, with its multiplier at this end of its range. */
  retire(i: number, multiplier: number): void {
    this.multipliers[i] = multiplier;
    this.state[i] = multiplier === 0 ? INACTIVE : multiplier > 0 ? BELOW : ABOVE;
  }
}
