import type { Task } from "@karush/problem/internal";
import { FactorTooLargeError, SparseError } from "@karush/sparse";
import { Memory } from "../kernels/memory.ts";
import type { Budget } from "./budget.ts";
import { OptimalityCheck } from "./outcome/optimality.ts";
import type { Presolve } from "./program/presolve.ts";
import { origin, type PrimalDual } from "./program/program.ts";
import { Progress } from "./progress.ts";
import { Iterate } from "./step/iterate.ts";
import { NewtonSystem } from "./step/newton-system.ts";
import { Polish } from "./step/polish.ts";
import { PredictorCorrector } from "./step/predictor-corrector.ts";
import { start } from "./step/start.ts";

/** From this error down, the active set usually shows. After a polish that fails, the error must fall by a factor. */
const POLISH_FROM = 1e-5;
const POLISH_FALL = 100;
/** The check is not the iterate's own measure of error, so it is tried from this multiple of the tolerance down. */
const WORTH_CHECKING = 100;
/** An answer that is not polished is improved, while that goes quickly, to this share of the tolerance. */
const AIM = 1e-2;
/** Near a minimum, a slightly indefinite H does no harm, while its shift would slow the last steps. */
const NEAR_MINIMUM = 1e-5;
/** Above this, the error is no guide, and a later iterate is the better one. */
const TELLING_ERROR = 1e-2;
/** About what the vectors of a path take, and its two copies of H and A. */
const NUMBERS_PER_CONSTRAINT = 64;
const NUMBERS_PER_ENTRY = 3;

/** When to stop following a path that may have no end. */
export interface Patience {
  readonly idleIterations: number;
  readonly divergence: number;
}

export interface PathOptions {
  /** What a slightly indefinite H needs on its diagonal. */
  readonly shifts?: Float64Array;
  /** Whether to choose pivots for stability, which is slower. */
  readonly pivoting?: boolean;
}

/** Follows a program's central path, and keeps the best point on it. */
export class CentralPath {
  private readonly memory: Memory;
  private readonly iterate: Iterate;
  private readonly check: OptimalityCheck;
  private readonly system: NewtonSystem;
  private readonly method: PredictorCorrector;
  /** The iterate of least error, and the point that did best in the check. */
  private readonly nearest: PrimalDual & { error: number };
  private checked: (PrimalDual & { error: number }) | undefined;
  private hasStarted = false;
  private polishBelow = POLISH_FROM;

  constructor(
    private readonly presolve: Presolve,
    private readonly tolerance: number,
    private readonly budget: Budget,
    { shifts, pivoting = false }: PathOptions = {},
  ) {
    const { program, reduced } = presolve;
    const { n, m, H, A } = reduced;
    this.check = new OptimalityCheck(program, tolerance);
    this.nearest = { ...origin(reduced), error: Infinity };
    this.memory = new Memory(
      NUMBERS_PER_CONSTRAINT * (n + m) + NUMBERS_PER_ENTRY * (H.rows.length + A.rows.length) + 1,
    );
    try {
      this.iterate = new Iterate(reduced, this.memory);
      this.system = new NewtonSystem(reduced, this.memory, budget.checkClock, pivoting);
    } catch (error) {
      this.memory.release();
      throw error;
    }
    this.system.shifts = shifts && presolve.select(shifts);
    this.method = new PredictorCorrector(this.iterate, this.system, this.memory);
  }

  get best(): PrimalDual {
    return this.checked ?? this.presolve.restore(this.nearest);
  }

  get latest(): PrimalDual & { error: number } {
    return { ...this.presolve.restore(this.iterate), error: this.iterate.error };
  }

  get isSolved(): boolean {
    return this.checked !== undefined && this.checked.error <= 1;
  }

  /** Returns whether `best` is optimal. If not, it may be called again with more patience. */
  *follow(patience: Patience): Task<boolean> {
    const { iterate, budget } = this;
    const progress = new Progress();
    try {
      if (!this.hasStarted) start(iterate, this.system);
      this.hasStarted = true;
      iterate.measure();
      while (iterate.divergence < patience.divergence && !this.hasArrived()) {
        progress.note(iterate);
        if (progress.idleIterations > patience.idleIterations) break;
        yield;
        budget.beginIteration();
        if (iterate.error < NEAR_MINIMUM) this.system.shifts = undefined;
        this.method.step();
        this.keepIfNearer();
        budget.endIteration();
      }
    } catch (error) {
      // A matrix that has overflowed ends the path.
      if (!(error instanceof SparseError) || error instanceof FactorTooLargeError) throw error;
    }
    if (!(iterate.divergence < patience.divergence)) this.checked = undefined;
    return this.isSolved;
  }

  /** Afterwards only `best` and `isSolved` may be read. */
  release(): void {
    this.system.release();
    this.memory.release();
  }

  private keepIfNearer(): void {
    const { nearest } = this;
    const { x, y, error } = this.iterate;
    if (!(error < nearest.error || (nearest.error > TELLING_ERROR && error < Infinity))) return;
    nearest.x.set(x);
    nearest.y.set(y);
    nearest.error = error;
  }

  private hasArrived(): boolean {
    const { iterate, method } = this;
    const { error } = iterate;
    if (error < this.polishBelow && iterate.s.length > 0) {
      this.polishBelow = error / POLISH_FALL;
      const polished = new Polish(iterate, this.system, method.direction, this.memory).attempt(method.proximal.share);
      if (polished && this.offer(polished, 1) <= 1) return true;
    }
    if (!(error < WORTH_CHECKING * this.tolerance)) return this.isSolved;
    const before = this.checked?.error ?? Infinity;
    const checked = this.offer(iterate, before);
    return checked <= AIM || (this.isSolved && !(checked < before / 2));
  }

  /** Checks a point of the reduced program against the whole, keeps it if its error is at most `bar`, and returns that. */
  private offer(point: PrimalDual, bar: number): number {
    const whole = this.presolve.restore(point);
    const error = this.check.errorOf(whole);
    if (error <= bar) this.checked = { ...whole, error };
    return error;
  }
}
