import { Workspace } from "@karush/linalg/internal";
import type { Context } from "../iteration/context.ts";
import { Grade, Incumbent } from "./incumbent.ts";

/** A constraint binds when it is this near its bound, relative to max(1, |bound|). */
const BINDING = 1e-5;

/** `acceptable` allows this many times the tolerance. */
const ACCEPTABLE_FACTOR = 100;

/** In scaled units, a slope this far below the steepest that was seen is of order one at most. */
const PEAK_SHARE = 1e-8;

/** Whether a constraint that is `gap` inside a bound counts as on it. */
export function isBinding(gap: number, bound: number): boolean {
  return gap <= BINDING * Math.max(1, Math.abs(bound)) && gap < Infinity;
}

/**
 * The KKT conditions at the current point, from its values and gradients alone. It takes the QP's multipliers only as
 * a proposal, and drops any that has the wrong sign or whose constraint does not bind.
 */
export class FinalCheck {
  readonly incumbent: Incumbent;
  /** These describe the point last checked. */
  grade: Grade = Grade.infeasible;
  optimality: number = NaN;
  /** ‖scale · ∇L‖∞ */
  scaledResidual: number = NaN;
  /** The largest of the optimality in the caller's units and in scaled ones, and the scaled `looseness` and `blur`. */
  error: number = NaN;
  /** Σ |multiplier · distance from its bound|: by how much f may still move as the constraints settle. */
  complementarity = 0;
  /** The part of that from constraints with room to spare. It exposes a tiny row that only seems to bind. */
  private looseness = 0;
  /** What the errors in the rows' gradients can hide. With huge multipliers they can cancel any ∇f. */
  private blur = 0;
  private readonly residual: Float64Array;

  static room(n: number, m: number): number {
    return Incumbent.room(n, m) + Workspace.room(1, n);
  }

  constructor(private readonly context: Context) {
    this.incumbent = new Incumbent(context);
    this.residual = context.workspace.vector(context.n);
  }

  /** Checks the current point, and keeps it if it is the best so far or if `regardless`. */
  check(regardless: boolean = false): void {
    const { n, derivatives, scaling } = this.context;
    const { residual } = this;
    const { candidate } = this.incumbent;
    const { multipliers } = candidate;
    const { gradient } = derivatives;
    this.complementarity = 0;
    this.looseness = 0;
    this.blur = 0;
    for (let j = 0; j < n; j++) residual[j] = gradient[j];
    this.subtractRows(multipliers);
    this.subtractBounds(multipliers);

    let gradientNorm = 0;
    let residualNorm = 0;
    let scaledResidual = 0;
    let unit = Math.max(scaling.objectiveSize, PEAK_SHARE * scaling.objectivePeak);
    for (let j = 0; j < n; j++) {
      gradientNorm = Math.max(gradientNorm, Math.abs(gradient[j]));
      residualNorm = Math.max(residualNorm, Math.abs(residual[j]));
      scaledResidual = Math.max(scaledResidual, Math.abs(residual[j]) * scaling.variables[j]);
      // A steep slope against a bound must not excuse the other variables.
      if (multipliers[j] === 0) unit = Math.max(unit, Math.abs(gradient[j]) * scaling.variables[j]);
    }
    this.optimality = residualNorm / Math.max(1, gradientNorm);
    this.error = Math.max(this.optimality, Math.max(scaledResidual, this.looseness, this.blur) / unit);
    this.scaledResidual = scaledResidual;
    this.grade = this.gradeOf(this.error);

    candidate.grade = this.grade > Grade.feasible && derivatives.hasUnprovenDifferences ? Grade.feasible : this.grade;
    candidate.scaledResidual = scaledResidual;
    candidate.optimality = this.optimality;
    candidate.gradientNorm = gradientNorm;
    candidate.residualNorm = residualNorm;
    this.incumbent.offer(regardless);
  }

  private gradeOf(error: number): Grade {
    const { current, derivatives, settings } = this.context;
    if (!this.context.isFeasible(current)) return Grade.infeasible;
    if (derivatives.failure >= 0 || !(error <= ACCEPTABLE_FACTOR * settings.tolerance)) return Grade.feasible;
    return error <= settings.tolerance ? Grade.optimal : Grade.acceptable;
  }

  private subtractRows(multipliers: Float64Array): void {
    const { n, m, current, derivatives, evaluator, scaling, qp } = this.context;
    const { rowLower, rowUpper } = evaluator;
    // A constant objective needs no multipliers; the QP has some only to reach the constraints.
    const isConstant = scaling.objectivePeak === 0;
    for (let i = 0; i < m; i++) {
      const proposed = qp.constraints.multipliers[n + i];
      multipliers[n + i] = 0;
      if (proposed === 0 || isConstant) continue;
      const bound = proposed > 0 ? rowLower[i] : rowUpper[i];
      const gap = proposed > 0 ? current.values[i] - bound : bound - current.values[i];
      if (!isBinding(gap, bound)) continue;
      multipliers[n + i] = proposed;
      // The error of a difference does not vanish with the gradient.
      const size = Math.max(scaling.rows[i], derivatives.differences ? Math.min(scaling.rowPeaks[i], 1) : 0);
      this.blur += Math.abs(proposed) * size * derivatives.precision;
      this.complementarity += Math.abs(proposed * gap);
      if (current.misses[i] === 0) this.looseness += Math.abs(proposed * gap);
    }
    derivatives.addRows(-1, multipliers, this.residual);
  }

  private subtractBounds(multipliers: Float64Array): void {
    const { n, current, box } = this.context;
    const { residual } = this;
    for (let j = 0; j < n; j++) {
      const bound = residual[j] > 0 ? box.lower[j] : box.upper[j];
      const gap = Math.abs(current.x[j] - bound);
      multipliers[j] = 0;
      if (!isBinding(gap, bound)) continue;
      multipliers[j] = residual[j];
      this.complementarity += Math.abs(residual[j] * gap);
      this.looseness += Math.abs(residual[j] * gap);
      residual[j] = 0;
    }
  }
}
