import { Workspace } from "@karush/linalg/internal";
import { Iterate } from "../evaluation/iterate.ts";
import type { Context } from "../iteration/context.ts";

/** How good a point is, in rising order. */
export const Grade = { infeasible: 0, feasible: 1, acceptable: 2, optimal: 3 } as const;
export type Grade = (typeof Grade)[keyof typeof Grade];

/** A constraint binds when it is this near its bound, relative to the bound and to the constraint's own size. */
const BINDING = 1e-5;

/** `acceptable` allows this many times the tolerance. */
export const ACCEPTABLE_FACTOR = 100;

export function isBinding(gap: number, bound: number): boolean {
  return gap <= BINDING * Math.max(1, Math.abs(bound)) && gap < Infinity;
}

/** A point, with what the check found there. */
export class Assessment {
  readonly iterate: Iterate;
  /** The bounds, then the rows; for the objective to minimise. Zero on whatever does not bind. */
  readonly multipliers: Float64Array;
  grade: Grade = Grade.infeasible;
  optimality: number = NaN;
  /** ‖∇f‖∞ and ‖∇L‖∞ */
  gradientNorm: number = NaN;
  residualNorm: number = NaN;

  static room(n: number, m: number): number {
    return Iterate.room(n, m) + Workspace.room(1, n + m);
  }

  constructor({ workspace, n, m }: Context) {
    this.iterate = new Iterate(workspace, n, m);
    this.multipliers = workspace.vector(n + m);
  }
}

/**
 * The KKT conditions at the current point, from its gradients alone. It takes the QP's multipliers only as a proposal,
 * and drops any that has the wrong sign or whose constraint does not bind. It keeps the best point that it has seen.
 */
export class FinalCheck {
  best: Assessment;
  /** Of the point last checked. */
  grade: Grade = Grade.infeasible;
  optimality: number = NaN;
  /** The larger of the optimality in the caller's units and in scaled ones, with complementarity. */
  error: number = NaN;
  /** What counts as a change of order one in f. */
  objectiveSize = 1;
  /** Σ |multiplier · distance from its bound|: by how much f may still move as the constraints settle. */
  complementarity = 0;
  private latest: Assessment;
  private readonly residual: Float64Array;

  static room(n: number, m: number): number {
    return 2 * Assessment.room(n, m) + Workspace.room(1, n);
  }

  constructor(private readonly context: Context) {
    this.best = new Assessment(context);
    this.latest = new Assessment(context);
    this.residual = context.workspace.vector(context.n);
  }

  check(): void {
    const { n, current, derivatives, scaling, settings } = this.context;
    const { residual, latest } = this;
    const { gradient } = derivatives;
    this.complementarity = 0;
    for (let j = 0; j < n; j++) residual[j] = gradient[j];
    this.subtractRows();
    this.subtractBounds();

    let gradientNorm = 0;
    let residualNorm = 0;
    let scaledGradient = 0;
    let scaledResidual = 0;
    for (let j = 0; j < n; j++) {
      gradientNorm = Math.max(gradientNorm, Math.abs(gradient[j]));
      residualNorm = Math.max(residualNorm, Math.abs(residual[j]));
      scaledGradient = Math.max(scaledGradient, Math.abs(gradient[j]) * scaling.variables[j]);
      scaledResidual = Math.max(scaledResidual, Math.abs(residual[j]) * scaling.variables[j]);
    }
    // An objective that has never shown a slope of order one is judged against the slope that it has shown.
    const peak = scaling.objectivePeak > 0 ? scaling.objectivePeak : 1;
    this.objectiveSize = Math.min(peak, Math.max(1, Math.abs(current.f)));
    const unit = Math.max(scaledGradient, this.objectiveSize);
    this.optimality = residualNorm / Math.max(1, gradientNorm);
    this.error = Math.max(this.optimality, scaledResidual / unit, this.complementarity / unit);

    if (!this.context.isFeasible(current)) this.grade = Grade.infeasible;
    else if (derivatives.failure >= 0) this.grade = Grade.feasible;
    else if (this.error <= settings.tolerance) this.grade = Grade.optimal;
    else this.grade = this.error <= ACCEPTABLE_FACTOR * settings.tolerance ? Grade.acceptable : Grade.feasible;
    // Forward differences are too coarse to vouch for a point, unless the caller chose them.
    if (
      this.grade > Grade.feasible &&
      settings.differences === "auto" &&
      derivatives.differences?.method === "forward"
    ) {
      latest.grade = Grade.feasible;
    } else latest.grade = this.grade;
    latest.optimality = this.optimality;
    latest.gradientNorm = gradientNorm;
    latest.residualNorm = residualNorm;
    if (this.improves(latest.grade)) this.keepLatest();
  }

  /** Makes the point last checked the answer, whatever was seen before. */
  settle(grade: Grade): void {
    if (this.best.iterate.point !== this.context.current.point) this.keepLatest();
    this.best.grade = grade;
  }

  /** Offers the current point although its gradients are not known. */
  offerUnchecked(): void {
    const { current } = this.context;
    const grade = this.context.isFeasible(current) ? Grade.feasible : Grade.infeasible;
    if (current.point !== this.best.iterate.point && this.improves(grade)) this.settleUnchecked(grade);
  }

  settleUnchecked(grade: Grade = Grade.infeasible): void {
    const { latest } = this;
    latest.grade = grade;
    latest.multipliers.fill(0);
    latest.optimality = NaN;
    latest.gradientNorm = NaN;
    latest.residualNorm = NaN;
    this.keepLatest();
  }

  private keepLatest(): void {
    const { best, latest } = this;
    latest.iterate.copyFrom(this.context.current);
    this.best = latest;
    this.latest = best;
  }

  private improves(grade: Grade): boolean {
    const { current, settings } = this.context;
    const { iterate, grade: bestGrade } = this.best;
    if (iterate.point === undefined || iterate.point === current.point) return true;
    if (current.failure >= 0) return false;
    if (grade === Grade.infeasible || bestGrade === Grade.infeasible) {
      return grade === bestGrade ? current.violation <= iterate.violation : grade > bestGrade;
    }
    // Between feasible points, a real difference in f counts for more than the grade.
    const real = ACCEPTABLE_FACTOR * settings.tolerance * Math.max(this.objectiveSize, Math.abs(current.f));
    if (grade === bestGrade || Math.abs(current.f - iterate.f) > real) return current.f < iterate.f;
    return grade > bestGrade;
  }

  private subtractRows(): void {
    const { n, m, current, derivatives, evaluator, qp } = this.context;
    const { multipliers } = this.latest;
    if (m === 0) return;
    for (let i = 0; i < m; i++) {
      const proposed = qp.constraints.multipliers[n + i];
      multipliers[n + i] = 0;
      if (proposed === 0) continue;
      const bound = proposed > 0 ? evaluator.rowLower[i] : evaluator.rowUpper[i];
      const gap = proposed > 0 ? current.values[i] - bound : bound - current.values[i];
      if (!isBinding(gap, bound)) continue;
      multipliers[n + i] = proposed;
      this.complementarity += Math.abs(proposed * gap);
    }
    derivatives.jacobian.addTransposed(-1, multipliers, this.residual, n);
  }

  private subtractBounds(): void {
    const { n, current, box } = this.context;
    const { residual } = this;
    const { multipliers } = this.latest;
    for (let j = 0; j < n; j++) {
      const bound = residual[j] > 0 ? box.lower[j] : box.upper[j];
      const gap = Math.abs(current.x[j] - bound);
      multipliers[j] = 0;
      if (!isBinding(gap, bound)) continue;
      multipliers[j] = residual[j];
      this.complementarity += Math.abs(residual[j] * gap);
      residual[j] = 0;
    }
  }
}
