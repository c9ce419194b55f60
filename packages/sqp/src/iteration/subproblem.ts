import { addressOf, Workspace } from "@karush/linalg/internal";
import { BELOW } from "@karush/qp/internal";
import type { Context } from "./context.ts";

/** In scaled units, the QP may miss a constraint by this much: a few hundred roundings. */
const ROUNDING = 1e-13;

/** The first solution of the equalities may be far longer than the QP's; tolerances grow with it only this far. */
const LONGEST_STEP = 1e3;

/** A part of a gradient within this many times its error is no evidence of independence. */
const NOISE_MARGIN = 10;

/** However large a row is, the QP's own miss stays this many times below `feasibilityTolerance`. */
const FEASIBILITY_MARGIN = 10;

/** A QP takes a few steps for each constraint. One that takes this many is going round in rounding errors. */
const MOST_STEPS = { base: 20, perConstraint: 10 };

/** The QP for a step from the current point: min ∇fᵀd + ½dᵀBd, within the bounds and the linearised rows. */
export class Subproblem {
  /** How far each row's linearisation stays outside its bounds at x + d. */
  readonly slacks: Float64Array;
  slackNorm = 0;
  /** How many rows the QP missed rather than pay their price. */
  givenUp = 0;

  static room(m: number): number {
    return Workspace.room(1, m);
  }

  constructor(private readonly context: Context) {
    this.slacks = context.workspace.vector(context.m);
  }

  /** Sets the bounds on d and on the rows' changes, and the gradient, times `share`. */
  linearise(share: number): void {
    const { n, box, current, derivatives, evaluator, scaling, settings, qp } = this.context;
    const { lower, upper, priority, rows, rowCount } = qp.constraints;
    const { x, values } = current;
    qp.rankTolerance = Math.max(settings.tuning.rankTolerance, NOISE_MARGIN * derivatives.precision);
    for (let j = 0; j < n; j++) {
      qp.c[j] = share * derivatives.gradient[j];
      lower[j] = box.lower[j] - x[j];
      upper[j] = box.upper[j] - x[j];
      priority[j] = 1 / scaling.variables[j];
    }
    for (let k = 0; k < rowCount; k++) {
      const i = rows[k];
      lower[n + i] = evaluator.rowBounds.lower[i] - values[i];
      upper[n + i] = evaluator.rowBounds.upper[i] - values[i];
      priority[n + i] = 1 / scaling.rows[i];
    }
  }

  /** Gives every row the same price in scaled units. */
  setPrices(scaledPrice: number): void {
    const { n, qp, scaling } = this.context;
    const { price, rows, rowCount } = qp.constraints;
    for (let k = 0; k < rowCount; k++) price[n + rows[k]] = (scaledPrice * scaling.objective) / scaling.rows[rows[k]];
  }

  /** Solves the QP to the end, from the solution of its equalities. Returns false if rounding prevents that. */
  finish(): boolean {
    const { n, qp, derivatives, scaling, settings } = this.context;
    const { tolerance, rows, rowCount } = qp.constraints;
    const length = Math.min(scaling.length(qp.x), LONGEST_STEP);
    const blur = derivatives.precision * length;
    const mostMiss = settings.feasibilityTolerance / FEASIBILITY_MARGIN;
    for (let j = 0; j < n; j++) tolerance[j] = ROUNDING * (1 + length) * scaling.variables[j];
    for (let k = 0; k < rowCount; k++) {
      const size = scaling.rows[rows[k]];
      tolerance[n + rows[k]] = Math.min(ROUNDING * size, mostMiss) + blur * size;
    }
    const outcome = qp.finish(MOST_STEPS.perConstraint * (n + rowCount) + MOST_STEPS.base);
    this.measureSlacks();
    return outcome === "optimal";
  }

  /** The sum of the working set's violations or slacks, in scaled units. */
  scaledSum(violations: Float64Array): number {
    const { qp, scaling } = this.context;
    const { rows, rowCount } = qp.constraints;
    let sum = 0;
    for (let k = 0; k < rowCount; k++) sum += violations[rows[k]] / scaling.rows[rows[k]];
    return sum;
  }

  private measureSlacks(): void {
    const { n, qp } = this.context;
    const { A, lower, upper, state, rows, rowCount } = qp.constraints;
    this.givenUp = 0;
    this.slackNorm = 0;
    for (let k = 0; k < rowCount; k++) {
      const i = rows[k];
      this.slacks[i] = 0;
      if (state[n + i] < BELOW) continue;
      const change = A.kernels.dot(A.addressOf(i, 0), addressOf(qp.x), n);
      this.slacks[i] = Math.max(lower[n + i] - change, change - upper[n + i], 0);
      this.slackNorm += this.slacks[i];
      this.givenUp++;
    }
  }
}
