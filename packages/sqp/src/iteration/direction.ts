import type { Step } from "@karush/problem";
import { Code } from "@karush/problem/internal";
import { AT_UPPER } from "@karush/qp/internal";
import type { Trace } from "../outcome/trace.ts";
import { ActiveSet } from "./active-set.ts";
import type { Context } from "./context.ts";
import { Subproblem } from "./subproblem.ts";

/** A singular step from an infeasible point must remove at least this share of the violation, or it is no step. */
const LEAST_GAIN = 0.1;

/** It may forgo this share of what the highest price would remove, in return for moderate multipliers. */
const FORGONE_GAIN = 0.1;

/** A scaled violation that is only rounding. */
const NO_VIOLATION = 1e-14;

/** Steps 3 and 4: the direction d and the multipliers, from the QP on the working set. */
export class Direction {
  readonly subproblem: Subproblem;
  readonly activeSet: ActiveSet;
  readonly d: Float64Array;
  /** In the QP's numbering: the bounds, then the rows. */
  readonly multipliers: Float64Array;
  /** ‖d / scale‖ */
  length = 0;
  /** dᵀBd, which is also ‖R⁻ᵀ∇L‖². */
  curvature = 0;
  singular = false;
  outcome: Step["qpOutcome"] = 0;
  /** τ, or 0 in a regular step. */
  slackPenalty = 0;
  /** SCF0 */
  damping = 1;
  /** ‖λ⁻‖∞, before any constraint was released. */
  negativeMultiplier = 0;

  static room(n: number, m: number): number {
    return ActiveSet.room(n) + Subproblem.room(m);
  }

  constructor(
    private readonly context: Context,
    private readonly trace: Trace | undefined,
  ) {
    this.subproblem = new Subproblem(context);
    this.activeSet = new ActiveSet(context);
    this.d = context.qp.x;
    this.multipliers = context.qp.constraints.multipliers;
  }

  /** Returns what went wrong, if no usable direction came out. */
  compute(): Code | undefined {
    const { current, qp, scaling, settings } = this.context;
    // Near the promised limit on ψ the objective counts for less, so the step is mostly towards feasibility.
    this.damping = Math.min(1, (settings.maxViolation / (2 * current.infeasibility)) ** 2);
    this.subproblem.linearise(this.damping);
    this.activeSet.factor();
    this.singular = !this.regularStep();
    if (this.singular) this.outcome = this.singularStep();
    else {
      this.outcome = 0;
      this.slackPenalty = 0;
    }
    this.activeSet.remember();
    if (this.damping < 1) this.undampMultipliers();

    const { z } = qp;
    let curvature = 0;
    for (let k = 0; k < z.length; k++) curvature += z[k] * z[k];
    this.curvature = curvature;
    this.length = scaling.length(this.d);
    if (!Number.isFinite(this.length + curvature)) return Code.qpSingular;
    if (this.outcome === -2) return Code.qpInfeasible;
    return this.outcome === -1 ? Code.infeasibleStationary : undefined;
  }

  /**
   * The equality QP on the last active set; then constraints are released and added until the signs are right.
   * Returns false if the linearised rows cannot all be met, or only with multipliers above the highest price.
   */
  private regularStep(): boolean {
    const { subproblem } = this;
    subproblem.setPrices(this.context.settings.tuning.maxSlackPenalty);
    this.context.qp.solveEqualities();
    this.trace?.noteHeld();
    this.keepNearlyRightSigns();
    return subproblem.finish() && subproblem.givenUp === 0;
  }

  /** Each row may be missed at the price τ, which rises until the slacks are nearly as small as they can be. */
  private singularStep(): Step["qpOutcome"] {
    const { current, qp, settings, notices } = this.context;
    const { subproblem } = this;
    const { slackPenalty, slackPenaltyFactor, maxSlackPenalty } = settings.tuning;
    const present = subproblem.scaledSum(current.violations);
    const least = subproblem.scaledSum(subproblem.slacks);
    const most = this.context.isFeasible(current) ? present : (1 - LEAST_GAIN) * present;
    const enough = Math.min(most, least + FORGONE_GAIN * (present - least)) + NO_VIOLATION;
    notices?.send("singular-step", "the working set's gradients are dependent, so the regularised QP gives the step");

    this.slackPenalty = Math.min(slackPenalty, maxSlackPenalty);
    for (;;) {
      subproblem.setPrices(this.slackPenalty);
      qp.solveEqualities();
      if (!subproblem.finish()) return -2;
      if (subproblem.scaledSum(subproblem.slacks) <= enough) return 1;
      if (this.slackPenalty >= maxSlackPenalty) return -1;
      this.slackPenalty = Math.min(this.slackPenalty * slackPenaltyFactor, maxSlackPenalty);
      notices?.send("raised-slack-penalty", `the price of a slack rises to ${this.slackPenalty.toPrecision(3)}`);
    }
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

  /** Damping the gradient is the same as inflating B, whose multipliers are these. */
  private undampMultipliers(): void {
    const { multipliers } = this;
    for (let i = 0; i < multipliers.length; i++) multipliers[i] /= this.damping;
  }
}
