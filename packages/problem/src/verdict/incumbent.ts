import { Iterate, type VectorSource } from "../evaluation/iterate.ts";
import type { Precisions, Tolerances } from "../input/common-options.ts";
import { Assessment, assess, assessValues, Grade } from "./assessment.ts";
import { type Evidence, magnitude, type Sizes } from "./evidence.ts";
import { isFeasible } from "./feasibility.ts";
import { isAsGoodAsPrecisionAllows, type PrecisionEvidence, SAME_VALUE } from "./precision.ts";

/** Two values of f differ in earnest when they differ by this many times the tolerance. */
const REAL_DIFFERENCE = 100;

/** Grades the points that a solver offers, and keeps the one that the solve would return if it ended now. */
export class Incumbent {
  /** The best point. */
  readonly iterate: Iterate;
  /** The best point is an answer, and only a really lower one may replace it. */
  isDefended = false;
  private isEmpty = true;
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
    assess(evidence, this.tolerances, this.last);
    if (regardless || this.isBetter(evidence.point)) this.keep(evidence.point);
  }

  /** Offers a point whose gradients are not known, as when a limit cuts a step short. */
  offerValues(point: Iterate): void {
    if (point.point !== undefined && point.point === this.iterate.point) return;
    this.last = this.spare;
    assessValues(point, this.sizes, this.tolerances, this.last);
    if (this.isBetter(point)) this.keep(point);
  }

  /** Returns whether the evidence shows the best point to be as good as precision allows. It is then acceptable. */
  reconsider(evidence: PrecisionEvidence, settings: Tolerances & Precisions): boolean {
    const { kept } = this;
    if (!isAsGoodAsPrecisionAllows(this.iterate.f, kept, evidence, this.sizes, settings)) return false;
    if (kept.grade === Grade.feasible) kept.grade = Grade.acceptable;
    return true;
  }

  private keep(point: Iterate): void {
    this.iterate.copyFrom(point);
    this.spare = this.kept;
    this.kept = this.last;
    this.isEmpty = false;
    this.isDefended = false;
  }

  private isBetter(point: Iterate): boolean {
    const { iterate, kept: best, last: candidate, sizes, tolerances } = this;
    if (this.isEmpty) return true;
    // A row may have turned out to be tiny since the best point was graded.
    if (best.grade !== Grade.infeasible && !isFeasible(iterate, sizes, tolerances)) best.grade = Grade.infeasible;
    if (candidate.grade === Grade.infeasible || best.grade === Grade.infeasible) {
      if (candidate.grade !== best.grade) return candidate.grade > best.grade;
      return point.failure < 0 && point.violation <= iterate.violation;
    }
    // A solution is worth more than a lower point from which the iteration walked away.
    if (candidate.grade >= Grade.acceptable && best.grade === Grade.feasible) return true;
    const fall = (iterate.f - point.f) / magnitude(point.f, sizes);
    if (Math.abs(fall) > REAL_DIFFERENCE * tolerances.tolerance) return fall > 0;
    if (this.isDefended) return false;
    if (candidate.grade !== best.grade) return candidate.grade > best.grade;
    if (candidate.grade === Grade.optimal) return true;
    return Math.abs(fall) > SAME_VALUE ? fall > 0 : candidate.optimality < best.optimality;
  }
}
