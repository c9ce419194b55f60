import { Workspace } from "@karush/linalg/internal";
import { AT_LOWER, AT_UPPER, type Constraints } from "./constraints.ts";

/**
 * Chooses the constraint that enters next. A pass over all rows is the dearest part of a step when they are many, so
 * it yields a shortlist of those that are missed, and only these are looked at until none is left.
 */
export class Pricing {
  /** How far the value of the constraint last chosen must move. */
  miss = 0;
  private readonly constraints: Constraints;
  private readonly shortlist: Int32Array;
  private readonly values: Float64Array;
  private listed = 0;
  private chosen = -1;
  private score = 0;

  static room(m: number): number {
    return Workspace.room(2, m);
  }

  constructor(workspace: Workspace, constraints: Constraints) {
    this.constraints = constraints;
    this.shortlist = workspace.integers(constraints.A.rows);
    this.values = workspace.vector(constraints.A.rows);
  }

  reset(): void {
    this.listed = 0;
  }

  /** A constraint that x misses badly, or −1 when it misses none. */
  choose(x: Float64Array): number {
    this.chosen = -1;
    this.score = 0;
    for (let j = 0; j < x.length; j++) this.consider(j, x[j]);
    if (this.listed > 0) this.pruneShortlist(x);
    if (this.listed === 0) {
      this.listOpenRows();
      if (this.listed > 0) this.pruneShortlist(x);
    }
    return this.chosen;
  }

  private listOpenRows(): void {
    const { n, rows, rowCount, state } = this.constraints;
    let listed = 0;
    for (let k = 0; k < rowCount; k++) {
      const standing = state[n + rows[k]];
      if (standing !== AT_LOWER && standing !== AT_UPPER) this.shortlist[listed++] = rows[k];
    }
    this.listed = listed;
  }

  private pruneShortlist(x: Float64Array): void {
    const { shortlist, values, listed } = this;
    const { A, n } = this.constraints;
    A.multiplyRows(shortlist, listed, x, values);
    let kept = 0;
    for (let k = 0; k < listed; k++) if (this.consider(n + shortlist[k], values[k])) shortlist[kept++] = shortlist[k];
    this.listed = kept;
  }

  /** Returns whether the constraint is missed. */
  private consider(i: number, value: number): boolean {
    const miss = this.constraints.miss(i, value);
    if (miss === 0) return false;
    const score = Math.abs(miss) * this.constraints.priority[i];
    if (score > this.score) {
      this.score = score;
      this.chosen = i;
      this.miss = miss;
    }
    return true;
  }
}
