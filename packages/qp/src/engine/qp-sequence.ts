import type { Allocator, DenseMatrix } from "@karush/linalg/internal";
import { AT_LOWER, AT_UPPER, BELOW, type Constraints, INACTIVE } from "./constraints.ts";
import { DualActiveSet } from "./dual-active-set.ts";
import { InverseFactor } from "./inverse-factor.ts";

/**
 * The engine as a nonlinear method uses it: a sequence of QPs, min ½xᵀHx + cᵀx subject to lower ≤ (x, Ax) ≤ upper, each
 * begun from the last one's active set. Constraint i is a variable's bound if i < n, and else row i − n. The caller may
 * change a row of A between solves, once it is not active.
 */
export class QpSequence {
  readonly hessian: InverseFactor;
  /** For the caller to fill. */
  readonly c: Float64Array;
  /** The solution, and the same in the coordinates of the Hessian's factor: x = Jz. */
  readonly x: Float64Array;
  readonly z: Float64Array;
  /** Positive at a lower bound, negative at an upper one. */
  readonly multipliers: Float64Array;
  private readonly engine: DualActiveSet;
  private readonly constraints: Constraints;

  /** It can save n² numbers by sharing them with another sequence, if the two never have active constraints at once. */
  constructor(memory: Allocator, A: DenseMatrix, sharer?: QpSequence) {
    const engine = new DualActiveSet(memory, A, sharer?.engine.factor.L);
    this.engine = engine;
    this.constraints = engine.constraints;
    this.hessian = new InverseFactor(engine);
    this.c = engine.c;
    this.x = engine.x;
    this.z = engine.z;
    this.multipliers = engine.constraints.multipliers;
  }

  /** Only the first `count` of these rows of A take part. The others must be inactive. */
  useRows(rows: Int32Array, count: number): void {
    for (let k = 0; k < count; k++) this.constraints.rows[k] = rows[k];
    this.constraints.rowCount = count;
  }

  setBounds(i: number, lower: number, upper: number): void {
    this.constraints.lower[i] = lower;
    this.constraints.upper[i] = upper;
  }

  lower(i: number): number {
    return this.constraints.lower[i];
  }

  upper(i: number): number {
    return this.constraints.upper[i];
  }

  /** Violations compete for entry after multiplication by this. */
  setPriority(i: number, priority: number): void {
    this.constraints.priority[i] = priority;
  }

  /** The cost of each unit by which a row is violated; Infinity for a hard one. */
  setPenalty(i: number, penalty: number): void {
    this.constraints.penalties[i] = penalty;
  }

  /** A violation this small counts as none. */
  setTolerance(i: number, tolerance: number): void {
    this.constraints.tolerance[i] = tolerance;
  }

  /** A normal depends on the active ones when less than this share of it is independent of them. */
  setRankTolerance(share: number): void {
    this.engine.rankTolerance = share;
  }

  /** Guesses that an inactive constraint is active, unless it depends on those that are. */
  hold(i: number, atUpper: boolean): void {
    this.engine.hold(i, atUpper ? AT_UPPER : AT_LOWER);
  }

  /** Makes every constraint inactive but the first `count` active ones. */
  keepActive(count: number): void {
    const { n, rows, rowCount } = this.constraints;
    this.engine.truncate(count);
    for (let k = 0; k < rowCount; k++) if (this.isRelaxed(n + rows[k])) this.constraints.retire(n + rows[k], 0);
  }

  /** Finds x and the multipliers, of any sign, with the active constraints as equalities. */
  solveEqualities(): void {
    this.engine.solveEqualities();
  }

  /** Goes on from there to the solution. Returns false if there is none, or if the steps run out. */
  finish(maxSteps: number): boolean {
    return this.engine.finish(maxSteps) === "optimal";
  }

  /** The same, with a pause after each `slice` of steps. */
  *finishInSlices(maxSteps: number, slice: number): Generator<undefined, boolean, void> {
    return (yield* this.engine.finishInSlices(maxSteps, slice)) === "optimal";
  }

  /** Changes of the active set in the last `finish`. */
  get steps(): number {
    return this.engine.steps;
  }

  isInactive(i: number): boolean {
    return this.constraints.state[i] === INACTIVE;
  }

  isAtUpper(i: number): boolean {
    return this.constraints.state[i] === AT_UPPER;
  }

  /** The row is left violated, with its penalty as its multiplier. */
  isRelaxed(i: number): boolean {
    return this.constraints.state[i] >= BELOW;
  }

  /** The bound at which an active constraint is held. */
  target(i: number): number {
    return this.constraints.target(i);
  }

  get activeCount(): number {
    return this.engine.factor.size;
  }

  /** The k-th active constraint. */
  active(k: number): number {
    return this.engine.factor.members[k];
  }

  /** The length of its normal in the metric of H. */
  normalLength(k: number): number {
    return this.engine.factor.lengths[k];
  }

  /** The signed length of the part of that which is independent of the normals before it. */
  pivot(k: number): number {
    const { L } = this.engine.factor;
    return L.data[k * L.stride + k];
  }

  /** In place: from a change in each active constraint, to the first coordinates of the least step that makes them. */
  solveActive(changes: Float64Array): void {
    this.engine.factor.L.solveLower(this.activeCount, changes);
  }
}
