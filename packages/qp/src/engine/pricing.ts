import { type Allocator, addressOf } from "@karush/linalg/internal";
import { ABOVE, AT_LOWER, AT_UPPER, BELOW, type Constraints, INACTIVE } from "./constraints.ts";

/** Once only this share of a shortlist is left, rows that are not on it are usually violated by more. */
const STALE_SHARE = 0.2;
/** With up to this many rows for each variable, a pass over all of them costs no more than a few wasted steps. */
const FEW_ROWS = 8;

/**
 * Chooses the constraint that enters next. A pass over all rows is the dearest part of a step when they are many, so
 * it yields a shortlist of those that are violated, and only these are looked at until few are left.
 */
export class Pricing {
  /** How far the value of the constraint last chosen must move. */
  violation = 0;
  private readonly constraints: Constraints;
  private readonly shortlist: Int32Array;
  private readonly values: Float64Array;
  /** For each row: the least and the greatest value that agree with its state, and its priority. */
  private readonly intervals: Float64Array;
  private isReady = false;
  private hasBounds = false;
  private listed = 0;
  private staleLength = 0;
  private chosen = -1;
  private score = 0;

  constructor(memory: Allocator, constraints: Constraints) {
    this.constraints = constraints;
    this.shortlist = memory.integers(constraints.A.rows);
    this.values = memory.vector(constraints.A.rows);
    this.intervals = memory.vector(3 * constraints.A.rows);
  }

  /** The next choice reads the bounds, tolerances and states afresh. */
  reset(): void {
    this.isReady = false;
  }

  /** Must follow each change of a constraint's state or tolerance, short of a reset. */
  watch(i: number): void {
    const { n, state, lower, upper, tolerance, priority } = this.constraints;
    if (i < n) return;
    const standing = state[i];
    const least = standing === INACTIVE ? lower[i] : standing === ABOVE ? upper[i] : -Infinity;
    const greatest = standing === INACTIVE ? upper[i] : standing === BELOW ? lower[i] : Infinity;
    const at = 3 * (i - n);
    this.intervals[at] = least - tolerance[i];
    this.intervals[at + 1] = greatest + tolerance[i];
    this.intervals[at + 2] = priority[i];
  }

  /** A constraint that x violates badly, or −1 when it violates none. */
  choose(x: Float64Array): number {
    if (!this.isReady) this.prepare();
    this.chosen = -1;
    this.score = 0;
    if (this.hasBounds) this.scanVariables(x);
    if (this.listed > 0) this.pruneShortlist(x);
    if (this.listed <= this.staleLength) {
      const { n, rowCount } = this.constraints;
      this.listOpenRows();
      if (this.listed > 0) this.pruneShortlist(x);
      this.staleLength = rowCount <= FEW_ROWS * n ? Math.floor(STALE_SHARE * this.listed) : 0;
    }
    return this.chosen;
  }

  private prepare(): void {
    const { n, lower, upper, rows, rowCount } = this.constraints;
    let j = 0;
    while (j < n && lower[j] === -Infinity && upper[j] === Infinity) j++;
    this.hasBounds = j < n;
    for (let k = 0; k < rowCount; k++) this.watch(n + rows[k]);
    this.listed = 0;
    this.isReady = true;
  }

  private scanVariables(x: Float64Array): void {
    const { lower, upper } = this.constraints;
    // A bound on a variable is never relaxed, so only one that x is outside can be violated.
    for (let j = 0; j < x.length; j++) {
      if (x[j] < lower[j] || x[j] > upper[j]) this.consider(j, this.constraints.violation(j, x[j]));
    }
  }

  private listOpenRows(): void {
    const { shortlist } = this;
    const { n, rows, rowCount, state } = this.constraints;
    let listed = 0;
    for (let k = 0; k < rowCount; k++) {
      const standing = state[n + rows[k]];
      shortlist[listed] = rows[k];
      listed += +(standing !== AT_LOWER) & +(standing !== AT_UPPER);
    }
    this.listed = listed;
  }

  private pruneShortlist(x: Float64Array): void {
    const { shortlist, values, intervals, constraints } = this;
    const { A, n } = constraints;
    A.multiplyRows(shortlist, this.listed, x, values);
    this.listed = A.kernels.keepOutside(addressOf(shortlist), this.listed, addressOf(values), addressOf(intervals));
    if (this.listed === 0) return;
    const i = n + shortlist[0];
    const isLow = values[0] < intervals[3 * shortlist[0]];
    const standing = constraints.state[i];
    const isLower = standing === INACTIVE ? isLow : standing === BELOW;
    this.consider(i, (isLower ? constraints.lower[i] : constraints.upper[i]) - values[0]);
  }

  private consider(i: number, violation: number): void {
    const score = Math.abs(violation) * this.constraints.priority[i];
    if (score > this.score) {
      this.score = score;
      this.chosen = i;
      this.violation = violation;
    }
  }
}
