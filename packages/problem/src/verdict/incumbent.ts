import { Iterate, type VectorSource } from "../evaluation/iterate.ts";
import type { Tolerances } from "../input/common-options.ts";
import { Assessment, assess, assessValues, Grade } from "./assessment.ts";
import type { Evidence, Sizes } from "./evidence.ts";
import { isNothing, resolution } from "./remainder.ts";

/** Two values of f differ in earnest when they differ by this many times the tolerance. */
const REAL_DIFFERENCE = 100;

/** An answer is withdrawn once f has fallen by this many times what its measured curvature left to gain. */
const OVERRUN = 2;

/** Within this relative distance, two values of f may differ by nothing but the noise of a long sum. */
const SAME_VALUE = 1e-10;

/** Grades the points that a solver offers, and keeps the one that the solve would return if it ended now. */
export class Incumbent {
  /** The best point. */
  readonly iterate: Iterate;
  private isEmpty = true;
  private leastF: number = Infinity;
  private greatestF: number = -Infinity;
  private kept: Assessment;
  private spare: Assessment;
  private last: Assessment;

  constructor(
    memory: VectorSource,
    private readonly sizes: Sizes,
    private readonly tolerances: Tolerances,
  ) {
    const n = sizes.variables.length;
    const m = sizes.rows.length;
    this.iterate = new Iterate(memory, n, m);
    this.kept = new Assessment(memory, n, m);
    this.spare = new Assessment(memory, n, m);
    this.last = this.spare;
  }

  /** What was found at the best point. */
  get best(): Readonly<Assessment> {
    return this.kept;
  }

  /** What was found at the point last offered. */
  get latest(): Readonly<Assessment> {
    return this.last;
  }

  /** Grades a point, and keeps it if it is the best so far or if `regardless`. */
  offer(evidence: Evidence, regardless: boolean = false): void {
    this.last = this.spare;
    assess(evidence, this.widenRange(evidence.point), this.tolerances, this.last);
    // Rows that the start violates hide a change in f, which is as much a part of its range.
    if (this.isEmpty) this.widenRange(evidence.point, this.last.complementarity);
    if (regardless || this.isBetter(evidence.point)) this.keep(evidence.point);
  }

  /** Offers a point whose gradients are not known, as when a limit cuts a step short. */
  offerValues(point: Iterate): void {
    if (point.point !== undefined && point.point === this.iterate.point) return;
    this.last = this.spare;
    assessValues(point, this.sizes, this.widenRange(point), this.tolerances, this.last);
    if (this.isBetter(point)) this.keep(point);
  }

  /** The functions' values have shown that the best point is no answer. */
  refute(): void {
    if (this.kept.grade > Grade.feasible) this.kept.grade = Grade.feasible;
  }

  /** How far f has varied over the points offered. */
  get range(): number {
    return Math.max(0, this.greatestF - this.leastF);
  }

  /** Takes in the f of a point, and a rise that is known to be `hidden` above it. Returns the range. */
  widenRange({ f, failure }: Pick<Iterate, "f" | "failure">, hidden: number = 0): number {
    if (failure < 0 && f < this.leastF) this.leastF = f;
    if (failure < 0 && f + hidden > this.greatestF && hidden < Infinity) this.greatestF = f + hidden;
    return this.range;
  }

  private keep(point: Iterate): void {
    this.iterate.copyFrom(point);
    this.spare = this.kept;
    this.kept = this.last;
    this.isEmpty = false;
  }

  private isBetter(point: Iterate): boolean {
    const {
      iterate,
      kept: best,
      last: candidate,
      tolerances: { tolerance },
    } = this;
    if (this.isEmpty) return true;
    if (candidate.grade === Grade.infeasible || best.grade === Grade.infeasible) {
      if (candidate.grade !== best.grade) return candidate.grade > best.grade;
      return point.failure < 0 && point.violation <= iterate.violation;
    }
    // A solution is worth more than a lower point from which the iteration walked away.
    if (candidate.grade >= Grade.acceptable && best.grade === Grade.feasible) return true;
    const { remainder } = candidate;
    const fall = iterate.f - point.f;
    // Just off the floor of a curved valley, Newton's step too sees little to gain. The steps that follow find more.
    const promised = OVERRUN * (best.remainder.gain + candidate.complementarity) + resolution(best.remainder);
    if (best.basis === "curvature" && fall > promised) return true;
    const size = Math.min(Math.max(Math.abs(iterate.f), Math.abs(point.f)), remainder.range);
    const real = Math.max(REAL_DIFFERENCE * tolerance * size, resolution(remainder));
    if (fall > real && best.grade === Grade.feasible) return true;
    if (Math.abs(fall) > real && !isNothing({ f: fall, range: remainder.range, move: best.remainder.move }, tolerance))
      return fall > 0;
    if (candidate.grade !== best.grade) return candidate.grade > best.grade;
    if (candidate.grade === Grade.optimal) return true;
    return Math.abs(fall) > SAME_VALUE * size ? fall > 0 : candidate.optimality < best.optimality;
  }
}
