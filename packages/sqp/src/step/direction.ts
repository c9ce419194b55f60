import type { Settings, Step } from "@karush/problem";
import { type Budget, Code, type Iterate, isFeasible, type Notices, type Task } from "@karush/problem/internal";
import type { QpSequence } from "@karush/qp/internal";
import type { Scaling } from "../scaling/scaling.ts";
import type { ActiveSet } from "./active-set.ts";
import { pause } from "./slices.ts";
import type { Subproblem } from "./subproblem.ts";

/** A singular step from an infeasible point must remove at least this share of the violation, or it is no step. */
const LEAST_GAIN = 0.1;

/** It may forgo this share of what the highest penalty would remove, in return for moderate multipliers. */
const FORGONE_GAIN = 0.1;

/** A scaled violation that is only rounding. */
const NO_VIOLATION = 1e-14;

interface Needs {
  qp: QpSequence;
  subproblem: Subproblem;
  activeSet: ActiveSet;
  scaling: Scaling;
  settings: Settings;
  budget: Pick<Budget, "checkLimits">;
  notices: Notices | undefined;
  trace: { noteHeld(): void } | undefined;
}

/** Steps 3 and 4: the direction d and the multipliers, from the QP on the working set. */
export class Direction {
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
  /** The same, of those that were kept. */
  keptMultiplier = 0;

  constructor(private readonly needs: Needs) {}

  /** Returns what went wrong, if no usable direction came out. */
  *compute(current: Iterate): Task<Code | undefined> {
    const { qp, subproblem, activeSet, scaling, settings, budget, notices } = this.needs;
    // Near the promised limit on ψ the objective counts for less, so the step is mostly towards feasibility.
    this.damping = Math.min(1, (settings.maxViolation / (2 * current.infeasibility)) ** 2);
    subproblem.linearise(current, this.damping);
    for (activeSet.release(); !activeSet.holdSome(); ) yield* pause(budget);
    const solving = this.regularStep();
    if (solving) yield* solving;
    // The linearised rows cannot all be met, or only with multipliers above the highest penalty.
    this.singular = !subproblem.isSolved || subproblem.relaxedRows > 0;
    if (this.singular) this.outcome = yield* this.singularStep(current);
    else {
      this.outcome = 0;
      this.slackPenalty = 0;
    }
    activeSet.remember();
    if (notices && !this.singular) activeSet.reportDependent(notices);
    if (this.damping < 1) this.undampMultipliers();

    const { z } = qp;
    let curvature = 0;
    for (let k = 0; k < z.length; k++) curvature += z[k] * z[k];
    this.curvature = curvature;
    this.length = scaling.length(qp.x);
    if (!Number.isFinite(this.length + curvature)) return Code.qpSingular;
    if (this.outcome === -2) return Code.qpInfeasible;
    return this.outcome === -1 ? Code.infeasibleStationary : undefined;
  }

  /** The equality QP on the last active set; then constraints are released and added until the signs are right. */
  private regularStep(): Task | undefined {
    const { qp, subproblem, settings, trace } = this.needs;
    subproblem.setPenalties(settings.tuning.maxSlackPenalty);
    qp.solveEqualities();
    trace?.noteHeld();
    this.keepNearlyRightSigns();
    return subproblem.finish();
  }

  /** Each row may be violated at the penalty τ, which rises until the slacks are nearly as small as they can be. */
  private *singularStep(current: Iterate): Task<Step["qpOutcome"]> {
    const { subproblem, scaling, settings, notices } = this.needs;
    const { slackPenalty, slackPenaltyFactor, maxSlackPenalty } = settings.tuning;
    const present = subproblem.scaledSum(current.violations);
    const least = subproblem.scaledSum(subproblem.slacks);
    const most = isFeasible(current, scaling, settings) ? present : (1 - LEAST_GAIN) * present;
    const enough = Math.min(most, least + FORGONE_GAIN * (present - least)) + NO_VIOLATION;
    notices?.send("singular-step", "the working set's gradients are dependent, so the regularised QP gives the step");

    this.slackPenalty = Math.min(slackPenalty, maxSlackPenalty);
    for (;;) {
      subproblem.setPenalties(this.slackPenalty);
      yield* subproblem.solve() ?? [];
      if (!subproblem.isSolved) return -2;
      if (subproblem.scaledSum(subproblem.slacks) <= enough) return 1;
      if (this.slackPenalty >= maxSlackPenalty) return -1;
      this.slackPenalty = Math.min(this.slackPenalty * slackPenaltyFactor, maxSlackPenalty);
      notices?.send("raised-slack-penalty", `the penalty on a slack rises to ${this.slackPenalty.toPrecision(3)}`);
    }
  }

  /**
   * Leaving a constraint for a gain that is small beside the gain along it invites zigzag. So a binding inequality
   * whose multiplier is only slightly wrong is an equality for this step.
   */
  private keepNearlyRightSigns(): void {
    const { qp, settings } = this.needs;
    const { z, multipliers, activeCount } = qp;
    this.negativeMultiplier = 0;
    this.keptMultiplier = 0;
    if (activeCount === 0) return;
    let projected = 0;
    for (let k = activeCount; k < z.length; k++) projected += z[k] * z[k];
    const along = Math.sqrt(projected);
    for (let k = 0; k < activeCount; k++) {
      const i = qp.active(k);
      const atUpper = qp.isAtUpper(i);
      const wrongness = atUpper ? multipliers[i] : -multipliers[i];
      if (wrongness <= 0 || qp.lower(i) === qp.upper(i)) continue;
      this.negativeMultiplier = Math.max(this.negativeMultiplier, wrongness);
      // Within its tolerance a multiplier waits longer, but only until the gain along the constraint is the smaller.
      const share =
        wrongness > settings.multiplierTolerance
          ? settings.tuning.releaseThreshold
          : Math.max(1, settings.tuning.releaseThreshold);
      if (wrongness * qp.normalLength(k) > share * along) continue;
      const target = qp.target(i);
      if (atUpper ? target > 0 : target < 0) continue;
      qp.setBounds(i, target, target);
      this.keptMultiplier = Math.max(this.keptMultiplier, wrongness);
    }
  }

  /** Damping the gradient is the same as inflating B, whose multipliers are these. */
  private undampMultipliers(): void {
    const { multipliers } = this.needs.qp;
    for (let i = 0; i < multipliers.length; i++) multipliers[i] /= this.damping;
  }
}
