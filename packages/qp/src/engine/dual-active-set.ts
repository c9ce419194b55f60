import { type Allocator, addressOf, type DenseMatrix } from "@karush/linalg/internal";
import { ActiveFactor } from "./active-factor.ts";
import { AT_LOWER, AT_UPPER, BELOW, Constraints, INACTIVE } from "./constraints.ts";
import { Pricing } from "./pricing.ts";

/** `limit`: the steps that were allowed ran out. */
export type DualOutcome = "optimal" | "infeasible" | "limit";

/** An active normal with less than this share in the candidate is there by rounding, and cannot block it. */
const NEGLIGIBLE_SHARE = 1e-12;

/**
 * Goldfarb and Idnani's dual active-set method for min ½xᵀHx + cᵀx, with H positive definite and given by the
 * factor's J. x is always optimal for the active constraints, and each step brings in one that it violates. The factor
 * and the active set outlive a solve, so the next one starts from them.
 */
export class DualActiveSet {
  readonly constraints: Constraints;
  readonly factor: ActiveFactor;
  readonly pricing: Pricing;
  readonly c: Float64Array;
  readonly x: Float64Array;
  /** x = Jz, after a solve. */
  readonly z: Float64Array;
  /** After `infeasible`: the factor's candidate is this combination of its members, and no multiplier can give way. */
  readonly coefficients: Float64Array;
  /** A normal depends on the active ones when less than this share of it is independent of them. */
  rankTolerance = 1e-11;
  /** Changes of the active set in the last solve. */
  steps = 0;
  private readonly scratch: Float64Array;
  /** For the ratio test, three numbers for each active constraint: its multiplier's range and its normal's length. */
  private readonly ranges: Float64Array;

  /** `L` is memory for the factor's triangle, which holds nothing while no constraint is active. */
  constructor(memory: Allocator, A: DenseMatrix, L?: DenseMatrix) {
    const n = A.columns;
    this.constraints = new Constraints(memory, A);
    this.factor = new ActiveFactor(memory, A, L);
    this.pricing = new Pricing(memory, this.constraints);
    this.c = memory.vector(n);
    this.x = memory.vector(n);
    this.z = memory.vector(n);
    this.coefficients = memory.vector(n);
    this.scratch = memory.vector(n);
    this.ranges = memory.vector(3 * (n + A.rows));
  }

  /** Guesses that an inactive constraint is active. Returns false, and leaves it, if it depends on the others. */
  hold(i: number, side: typeof AT_LOWER | typeof AT_UPPER): boolean {
    const { factor } = this;
    if (factor.size === this.x.length) return false;
    factor.propose(i);
    if (!factor.isIndependent(this.rankTolerance)) return false;
    factor.accept();
    this.constraints.state[i] = side;
    return true;
  }

  /** Keeps only the first `size` active constraints, at no cost. */
  truncate(size: number): void {
    const { factor } = this;
    while (factor.size > size) this.constraints.retire(factor.members[--factor.size], 0);
  }

  /** Finds x and the multipliers, of any sign, with the active constraints as equalities. */
  solveEqualities(): void {
    const { factor, constraints, x, z, scratch } = this;
    const { J, L, members, size } = factor;
    const { multipliers } = constraints;
    const n = x.length;

    J.multiplyTransposed(this.effectiveGradient(), scratch);
    for (let k = 0; k < size; k++) z[k] = constraints.target(members[k]);
    for (let k = size; k < n; k++) z[k] = -scratch[k];
    if (size > 0) {
      L.solveLower(size, z);
      for (let k = 0; k < size; k++) scratch[k] += z[k];
      L.solveLowerTransposed(size, scratch);
    }
    J.multiply(z, x);
    for (let k = 0; k < size; k++) {
      const i = members[k];
      multipliers[i] = scratch[k];
      if (i < n) x[i] = constraints.target(i);
    }
  }

  /** Solves the QP from the present active set. Call `solveEqualities` first. */
  finish(maxSteps: number): DualOutcome {
    this.begin();
    const released = this.steps;
    const outcome = this.proceed(maxSteps);
    // The steps' rounding errors are of the size of the longest; solving afresh leaves only those of the answer.
    if (outcome === "optimal" && this.steps > released) this.solveEqualities();
    return outcome;
  }

  /** The same steps, with a pause after each `slice` of them. */
  *finishInSlices(maxSteps: number, slice: number): Generator<undefined, DualOutcome, void> {
    this.steps = 0;
    this.pricing.reset();
    for (let solvedAt = 0; ; ) {
      const end = this.steps + slice;
      this.releaseWrongMultipliers(end);
      if (this.steps === solvedAt) break;
      if (this.steps < end) {
        this.solveEqualities();
        solvedAt = this.steps;
      }
      yield;
    }
    const released = this.steps;
    for (;;) {
      const outcome = this.proceed(Math.min(maxSteps, this.steps + slice));
      if (outcome === "optimal" && this.steps > released) this.solveEqualities();
      if (outcome !== "limit" || this.steps >= maxSteps) return outcome;
      yield;
    }
  }

  /** The first part of `finish`: shrinks the active set until its multipliers are in range. */
  begin(): void {
    this.steps = 0;
    this.pricing.reset();
    while (this.releaseWrongMultipliers()) this.solveEqualities();
  }

  /** The second part: brings in constraints until none is violated. After `limit` it may be called again. */
  proceed(maxSteps: number): DualOutcome {
    for (let i = this.pricing.choose(this.x); i >= 0; i = this.pricing.choose(this.x)) {
      if (this.steps >= maxSteps) return "limit";
      if (!this.enter(i, this.pricing.violation)) return "infeasible";
      this.pricing.watch(i);
    }
    return "optimal";
  }

  /** c, plus the pull of each constraint that was relaxed. It may be returned in x. */
  private effectiveGradient(): Float64Array {
    const { A, n, rows, rowCount, state, penalties, multipliers } = this.constraints;
    let gradient = this.c;
    for (let k = 0; k < rowCount; k++) {
      const i = n + rows[k];
      if (state[i] < BELOW) continue;
      if (gradient === this.c) {
        gradient = this.x;
        gradient.set(this.c);
      }
      multipliers[i] = state[i] === BELOW ? penalties[i] : -penalties[i];
      A.kernels.axpy(-multipliers[i], A.addressOf(rows[k], 0), addressOf(gradient), n);
    }
    return gradient;
  }

  /** Releases, all at once, the active constraints whose multipliers are out of range. Returns whether any were. */
  private releaseWrongMultipliers(maxSteps: number = Infinity): boolean {
    const { factor, constraints } = this;
    const before = factor.size;
    for (let k = before - 1; k >= 0 && this.steps < maxSteps; k--) {
      const i = factor.members[k];
      const multiplier = constraints.multipliers[i];
      this.noteRange(k);
      const least = this.ranges[3 * i];
      const greatest = this.ranges[3 * i + 1];
      if (!(multiplier < least || multiplier > greatest)) continue;
      factor.remove(k, false);
      constraints.retire(i, multiplier < least ? least : greatest);
      this.steps++;
    }
    return factor.size < before;
  }

  /**
   * Moves the multiplier of constraint p, and x with it, until p's value has moved by `violation` or its multiplier
   * reaches its penalty. Active constraints whose multipliers reach the end of their range leave on the way. Returns
   * false when nothing limits the multiplier, which proves the constraints inconsistent.
   */
  private enter(p: number, violation: number): boolean {
    const { factor, constraints, coefficients } = this;
    const { L } = factor;
    const { multipliers, state } = constraints;
    const sign = violation > 0 ? 1 : -1;
    let remaining = Math.abs(violation);

    factor.propose(p);
    factor.expressCandidate(coefficients);
    if (!factor.isIndependent(this.rankTolerance) && remaining <= this.inheritedTolerance(p)) {
      constraints.tolerance[p] = 2 * remaining;
      return true;
    }
    state[p] = state[p] === BELOW || (state[p] === INACTIVE && sign > 0) ? AT_LOWER : AT_UPPER;
    this.noteRange(factor.size);
    const ownEnd = this.ranges[sign > 0 ? 3 * p + 1 : 3 * p];

    for (;;) {
      this.steps++;
      // The candidate's component along the first free column of J.
      const pivot = factor.isIndependent(this.rankTolerance) ? L.data[factor.size * (L.stride + 1)] : 0;
      const toBound = pivot === 0 ? Infinity : remaining / (pivot * pivot);
      const toOwnEnd = sign * (ownEnd - multipliers[p]);
      const blocker = this.firstToBlock(sign, Math.min(toBound, toOwnEnd));
      const step = blocker >= 0 ? this.stepToEnd(blocker, sign) : Math.min(toBound, toOwnEnd);
      if (!(step < Infinity)) {
        constraints.retire(p, 0);
        return false;
      }

      this.advance(p, sign * step, pivot);
      remaining -= step * pivot * pivot;
      if (blocker < 0) {
        if (toBound <= toOwnEnd) factor.accept();
        else constraints.retire(p, ownEnd);
        return true;
      }
      const leaving = factor.members[blocker];
      constraints.retire(leaving, this.endApproached(blocker, sign));
      this.pricing.watch(leaving);
      factor.remove(blocker, true);
      factor.expressCandidate(coefficients);
    }
  }

  /** The violation that a dependent constraint owes to the tolerances of those on which it depends. */
  private inheritedTolerance(p: number): number {
    const { members, size } = this.factor;
    const { tolerance } = this.constraints;
    let sum = tolerance[p];
    for (let k = 0; k < size; k++) sum += Math.abs(this.coefficients[k]) * tolerance[members[k]];
    return sum;
  }

  private noteRange(position: number): void {
    const { ranges, constraints, factor } = this;
    const i = factor.members[position];
    ranges[3 * i] = constraints.leastMultiplier(i);
    ranges[3 * i + 1] = constraints.greatestMultiplier(i);
    ranges[3 * i + 2] = factor.lengths[position];
  }

  /** The end of its range towards which the multiplier at a position moves. */
  private endApproached(position: number, sign: number): number {
    const i = this.factor.members[position];
    const falls = sign * this.coefficients[position] > 0;
    return this.ranges[falls ? 3 * i : 3 * i + 1];
  }

  /** The step at which the multiplier at a position reaches that end. */
  private stepToEnd(position: number, sign: number): number {
    const distance = this.constraints.multipliers[this.factor.members[position]] - this.endApproached(position, sign);
    return Math.max(0, distance / (sign * this.coefficients[position]));
  }

  /** The position whose multiplier first reaches the end of its range, within a step of `limit`, or −1. */
  private firstToBlock(sign: number, limit: number): number {
    const { J, members, lengths, size } = this.factor;
    return J.kernels.firstToLeave(
      addressOf(members),
      size,
      addressOf(this.constraints.multipliers),
      addressOf(this.ranges),
      addressOf(this.coefficients),
      -sign * limit,
      NEGLIGIBLE_SHARE * lengths[size],
    );
  }

  /** Adds `step` to p's multiplier, and keeps x stationary and on the active constraints. */
  private advance(p: number, step: number, pivot: number): void {
    const { J, members, size } = this.factor;
    const { multipliers } = this.constraints;
    multipliers[p] += step;
    J.kernels.scatterAdd(-step, addressOf(this.coefficients), addressOf(members), size, addressOf(multipliers));
    if (pivot !== 0) J.kernels.addColumn(step * pivot, J.addressOf(0, size), J.pitch, J.rows, addressOf(this.x));
  }
}
