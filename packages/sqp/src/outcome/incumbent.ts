import { Workspace } from "@karush/linalg/internal";
import { Iterate } from "../evaluation/iterate.ts";
import type { Context } from "../iteration/context.ts";

/** How good a point is, in rising order. */
export const Grade = { infeasible: 0, feasible: 1, acceptable: 2, optimal: 3 } as const;
/** One of those grades. */
export type Grade = (typeof Grade)[keyof typeof Grade];

/** Two values of f differ in earnest when they differ by this many times the tolerance. */
const REAL_DIFFERENCE = 100;

/** Within this relative distance, two values of f may differ by nothing but the noise of a long sum. */
export const SAME_VALUE = 1e-10;

/** A point, with what the final check found there. */
export class Assessment {
  readonly iterate: Iterate;
  /** The bounds, then the rows; for the objective to minimise. Zero on whatever does not bind. */
  readonly multipliers: Float64Array;
  grade: Grade = Grade.infeasible;
  optimality: number = NaN;
  /** ‖∇f‖∞ and ‖∇L‖∞ */
  gradientNorm: number = NaN;
  residualNorm: number = NaN;
  /** ‖scale · ∇L‖∞ */
  scaledResidual: number = NaN;

  constructor({ workspace, n, m }: Context) {
    this.iterate = new Iterate(workspace, n, m);
    this.multipliers = workspace.vector(n + m);
  }
}

/** Keeps the point that the solve would return if it ended now. */
export class Incumbent {
  best: Assessment;
  /** Where the assessment of the current point is written before it is offered. */
  candidate: Assessment;
  /** The best point is an answer, and only a really lower one may replace it. */
  isDefended = false;

  static room(n: number, m: number): number {
    return 2 * (Iterate.room(n, m) + Workspace.room(1, n + m));
  }

  constructor(private readonly context: Context) {
    this.best = new Assessment(context);
    this.candidate = new Assessment(context);
  }

  /** Keeps the current point, as the candidate describes it, if it is better or if `regardless`. */
  offer(regardless: boolean): void {
    const { best, candidate } = this;
    if (!(regardless || this.isBetter())) return;
    candidate.iterate.copyFrom(this.context.current);
    this.best = candidate;
    this.candidate = best;
    this.isDefended = false;
  }

  /** Offers the current point although its gradients are not known. */
  offerUnchecked(): void {
    const { candidate, context } = this;
    if (context.current.point !== undefined && context.current.point === this.best.iterate.point) return;
    candidate.grade = context.isFeasible(context.current) ? Grade.feasible : Grade.infeasible;
    candidate.multipliers.fill(0);
    candidate.optimality = NaN;
    candidate.gradientNorm = NaN;
    candidate.residualNorm = NaN;
    this.offer(false);
  }

  private isBetter(): boolean {
    const { current, scaling, settings } = this.context;
    const { best, candidate } = this;
    if (best.iterate.point === undefined) return true;
    // A row may have turned out to be tiny since the best point was graded.
    if (best.grade !== Grade.infeasible && !this.context.isFeasible(best.iterate)) best.grade = Grade.infeasible;
    if (candidate.grade === Grade.infeasible || best.grade === Grade.infeasible) {
      if (candidate.grade !== best.grade) return candidate.grade > best.grade;
      return current.failure < 0 && current.violation <= best.iterate.violation;
    }
    // A solution is worth more than a lower point from which the iteration walked away.
    if (candidate.grade >= Grade.acceptable && best.grade === Grade.feasible) return true;
    const fall = (best.iterate.f - current.f) / scaling.magnitude(current.f);
    if (Math.abs(fall) > REAL_DIFFERENCE * settings.tolerance) return fall > 0;
    if (this.isDefended) return false;
    if (candidate.grade !== best.grade) return candidate.grade > best.grade;
    if (candidate.grade === Grade.optimal) return true;
    return Math.abs(fall) > SAME_VALUE ? fall > 0 : candidate.optimality < best.optimality;
  }
}
