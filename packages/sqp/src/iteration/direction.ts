import { Workspace } from "@karush/linalg/internal";
import { AT_UPPER, BELOW } from "@karush/qp/internal";
import type { Step } from "../api/result.ts";
import { Code } from "../outcome/codes.ts";
import { ActiveSet } from "./active-set.ts";
import type { Context } from "./context.ts";
import { K } from "./knobs.ts";
import type { Trace } from "./trace.ts";

/** In scaled units, the QP may miss a constraint by this much for each unit of the step's length: a few roundings. */
const QP_ROUNDING = 1e-13;

/** Steps 3 and 4: the direction d and the multipliers, from the QP on the working set. */
export class Direction {
  readonly activeSet: ActiveSet;
  readonly d: Float64Array;
  /** In the QP's numbering: the bounds, then the rows. */
  readonly multipliers: Float64Array;
  /** How far each row's linearisation stays outside its bounds at x + d. */
  readonly slacks: Float64Array;
  /** ‖d / scale‖ */
  length = 0;
  /** dᵀBd, which is also ‖R⁻ᵀ∇L‖². */
  curvature = 0;
  singular = false;
  outcome: Step["qpOutcome"] = 0;
  /** τ */
  slackPenalty = 0;
  slackNorm = 0;
  /** SCF0 */
  damping = 1;
  negativeMultiplier = 0;

  static room(n: number, m: number): number {
    return ActiveSet.room(n) + Workspace.room(1, m);
  }

  constructor(
    private readonly context: Context,
    private readonly trace: Trace | undefined,
  ) {
    this.activeSet = new ActiveSet(context);
    this.d = context.qp.x;
    this.multipliers = context.qp.constraints.multipliers;
    this.slacks = context.workspace.vector(context.m);
  }

  /** Returns what went wrong, if no usable direction came out. */
  compute(): Code | undefined {
    const { qp, scaling } = this.context;
    this.linearise();
    this.activeSet.factor();
    let trouble = this.regularStep();
    this.singular = trouble !== undefined || this.measureSlacks() > 0;
    this.outcome = 0;
    this.slackPenalty = 0;
    if (this.singular) trouble = this.singularStep();
    this.activeSet.remember();

    const { z } = qp;
    let curvature = 0;
    for (let k = 0; k < z.length; k++) curvature += z[k] * z[k];
    this.curvature = curvature;
    this.length = scaling.length(this.d);
    if (!Number.isFinite(this.length + curvature)) return Code.qpSingular;
    if (this.damping < 1) this.undamp();
    return trouble;
  }

  /** Sets the QP's gradient and bounds for a step from the current point. */
  linearise(): void {
    const { n, box, current, derivatives, evaluator, scaling, settings, qp } = this.context;
    const { lower, upper, priority, rows, rowCount } = qp.constraints;
    const { x, values } = current;
    // Near the promised limit on ψ, the objective counts for less, so the step is mostly towards feasibility.
    const half = settings.maxViolation / 2;
    this.damping = current.infeasibility > half ? (half / current.infeasibility) ** 2 : 1;
    for (let j = 0; j < n; j++) {
      qp.c[j] = this.damping * derivatives.gradient[j];
      lower[j] = box.lower[j] - x[j];
      upper[j] = box.upper[j] - x[j];
      priority[j] = 1 / scaling.variables[j];
    }
    for (let k = 0; k < rowCount; k++) {
      const i = rows[k];
      lower[n + i] = evaluator.rowLower[i] - values[i];
      upper[n + i] = evaluator.rowUpper[i] - values[i];
      priority[n + i] = 1 / scaling.rows[i];
    }
  }

  /** The equality QP on the last active set; then constraints are released and added until the signs are right. */
  private regularStep(): Code | undefined {
    const { qp, settings } = this.context;
    this.setPrices(Math.min(K.cap ?? 1e4, settings.tuning.maxSlackPenalty));
    qp.solveEqualities();
    this.trace?.noteHeld();
    this.keepNearlyRightSigns();
    return this.finishQp();
  }

  /** Each row may be missed, at the price τ, which rises until the step removes a fair part of the violation. */
  private singularStep(): Code | undefined {
    const { qp, settings, notices } = this.context;
    const { slackPenalty, slackPenaltyFactor, maxSlackPenalty } = settings.tuning;
    const enough =
      (K.slackShare ?? 0.5) * this.scaledSum(this.context.current.misses) + settings.feasibilityTolerance * 1e-2;
    notices?.send(
      "singular-step",
      "the working set's gradients are dependent, or nearly; the regularised QP gives the step",
    );
    this.slackPenalty = Math.min(slackPenalty, maxSlackPenalty);
    for (;;) {
      this.setPrices(this.slackPenalty);
      qp.solveEqualities();
      const trouble = this.finishQp();
      if (trouble !== undefined) {
        this.outcome = -2;
        return trouble;
      }
      this.measureSlacks();
      this.outcome = this.scaledSum(this.slacks) <= enough ? 1 : -1;
      if (this.outcome === 1) return undefined;
      if (this.slackPenalty >= Math.min(maxSlackPenalty, K.tauMax ?? 1e8)) return Code.infeasibleStationary;
      this.slackPenalty = Math.min(this.slackPenalty * slackPenaltyFactor, maxSlackPenalty);
      notices?.send("raised-slack-penalty", `the price of a slack rises to ${this.slackPenalty.toPrecision(3)}`);
    }
  }

  /** Solves the QP to the end, from the solution of its equalities. */
  finishQp(): Code | undefined {
    const { n, qp, scaling, settings } = this.context;
    const { tolerance, rows, rowCount } = qp.constraints;
    const rounding = QP_ROUNDING * (1 + Math.min(scaling.length(this.d), 1e3));
    for (let j = 0; j < n; j++) tolerance[j] = rounding * scaling.variables[j];
    for (let k = 0; k < rowCount; k++) {
      tolerance[n + rows[k]] = Math.min(rounding * scaling.rows[rows[k]], 0.1 * settings.feasibilityTolerance);
    }
    return qp.finish(10 * (n + rowCount) + 20) === "optimal" ? undefined : Code.qpInfeasible;
  }

  private setPrices(scaledPrice: number): void {
    const { n, qp, scaling } = this.context;
    const { price, rows, rowCount } = qp.constraints;
    for (let k = 0; k < rowCount; k++) price[n + rows[k]] = (scaledPrice * scaling.objective) / scaling.rows[rows[k]];
  }

  /**
   * Leaving a constraint for a gain that is small beside the gain along it invites zigzag. So a binding inequality
   * whose multiplier is only slightly wrong is an equality for this step.
   */
  private keepNearlyRightSigns(): void {
    const { n, qp, settings } = this.context;
    const { members, lengths, size } = qp.factor;
    const { lower, upper, state, multipliers } = qp.constraints;
    this.negativeMultiplier = 0;
    if (size === 0) return;
    let projected = 0;
    for (let k = size; k < n; k++) projected += qp.z[k] * qp.z[k];
    const slight = settings.tuning.releaseThreshold * Math.sqrt(projected);
    for (let k = 0; k < size; k++) {
      const i = members[k];
      const wrongness = state[i] === AT_UPPER ? multipliers[i] : -multipliers[i];
      if (wrongness <= 0 || lower[i] === upper[i]) continue;
      this.negativeMultiplier = Math.max(this.negativeMultiplier, wrongness);
      if (wrongness * lengths[k] > slight && wrongness > settings.multiplierTolerance) continue;
      if (state[i] === AT_UPPER && upper[i] <= 0) lower[i] = upper[i];
      else if (state[i] !== AT_UPPER && lower[i] >= 0) upper[i] = lower[i];
    }
  }

  /** Returns how many rows the QP gave up. */
  private measureSlacks(): number {
    const { n, qp } = this.context;
    const { A, lower, upper, state, rows, rowCount } = qp.constraints;
    let count = 0;
    this.slackNorm = 0;
    for (let k = 0; k < rowCount; k++) {
      const i = rows[k];
      this.slacks[i] = 0;
      if (state[n + i] < BELOW) continue;
      const change = A.kernels.dot(A.addressOf(i, 0), this.d.byteOffset, n);
      this.slacks[i] = Math.max(lower[n + i] - change, change - upper[n + i], 0);
      this.slackNorm += this.slacks[i];
      count++;
    }
    return count;
  }

  private scaledSum(misses: Float64Array): number {
    const { rows, rowCount } = this.context.qp.constraints;
    let sum = 0;
    for (let k = 0; k < rowCount; k++) sum += misses[rows[k]] / this.context.scaling.rows[rows[k]];
    return sum;
  }

  /** Damping the gradient is the same as inflating B, whose multipliers are these. */
  private undamp(): void {
    const { multipliers } = this;
    for (let i = 0; i < multipliers.length; i++) multipliers[i] /= this.damping;
  }
}
