import { Workspace } from "@karush/linalg/internal";
import type { Task } from "@karush/problem/internal";
import type { Trace } from "../outcome/trace.ts";
import { Arc } from "./arc.ts";
import type { Context } from "./context.ts";
import type { Direction } from "./direction.ts";
import type { Gradients } from "./gradients.ts";
import type { Merit } from "./merit.ts";
import type { WorkingSet } from "./working-set.ts";

/** `hit`: the first point violated rows outside the working set, so d must be computed again with them. */
export type SearchOutcome = "accepted" | "hit" | "failed";

/** Rounds of second-order correction at one step size. */
const CORRECTIONS = 3;

/** A backtrack keeps at most half of the step; outside a function's domain, where Φ gives no guide, a quarter. */
const LONGEST_BACKTRACK = 0.5;
const BLIND_BACKTRACK = 0.25;

/** Φ at two points can differ by this many times the noise in one value. */
const NOISE_ALLOWANCE = 4;

/** An acceptable step is kept while the parabola's minimiser lies within these multiples of it. */
const NEAR_ENOUGH = { below: 0.85, above: 1.25 };

/** One extension lengthens the step at most by the first factor; one that reaches the second is followed by another. */
const EXTENSION = { most: 4, goOn: 3 };

/** A parabola is trusted when the predicted fall is this many times the noise, and the penalty this share of it. */
const PARABOLA = { signal: 100, penaltyShare: 0.1 };

/** After this many refused points, the steps are short enough to show the noise in Φ. */
const LONG_SEARCH = 3;

/** An infinite slope is most often on a bound itself, so the first retreat from one is slight. */
const RETREATS = [0.99, 0.5, 0.1, 0.01];

/** Step 7: finds the step size σ, and leaves its point in `context.trial`. */
export class LineSearch {
  readonly arc: Arc;
  /** σ, for d as the QP gave it. */
  stepSize = 0;
  /** Whether the second-order correction is in use. */
  bent = false;
  /** Φ at the point found. */
  value = 0;
  /** The factor that brings d within BETA(‖x‖ + 1). */
  directionScale = 1;
  xNorm = 0;
  cosine = 0;
  evaluations = 0;
  /** The least rise in Φ among the refused points of the last long search. A smooth Φ has none to speak of. */
  roughness = 0;
  private leastRise = 0;
  private readonly lastDirection: Float64Array;

  static room(n: number): number {
    return Arc.room(n) + Workspace.room(1, n);
  }

  constructor(
    private readonly context: Context,
    private readonly workingSet: WorkingSet,
    private readonly direction: Direction,
    private readonly merit: Merit,
    private readonly trace: Trace | undefined,
  ) {
    this.arc = new Arc(context);
    this.lastDirection = context.workspace.vector(context.n);
  }

  /** Searches along the last direction, with the weights that were chosen for it. */
  *search(): Task<SearchOutcome> {
    const { context, direction, arc } = this;
    const { minStep } = context.settings.tuning;
    this.begin();

    // Until a point is acceptable: bend the path while that helps, then backtrack.
    for (let corrections = 0; ; ) {
      if (this.stepSize < minStep * this.directionScale || !arc.place(this.stepSize, this.bent)) return "failed";
      const pending = context.evaluator.evaluate(context.trial);
      if (pending) yield pending;
      this.value = this.judge(this.stepSize, this.bent);
      if (this.evaluations === 1 && this.workingSet.admitViolated(context.trial)) return "hit";
      if (this.isAcceptable(this.stepSize, this.value)) break;
      this.noteRise();
      const mayBend = corrections < CORRECTIONS && !direction.singular && !Number.isNaN(this.value);
      if (mayBend && arc.bend(this.stepSize, this.bent, corrections > 0)) {
        this.bent = true;
        corrections++;
      } else {
        this.stepSize = this.shorterStep();
        corrections = 0;
      }
    }

    // Values are cheaper than gradients, so spend a few more where they promise a better point.
    if (this.isShort && !this.bent && arc.bend(this.stepSize, false, false)) {
      yield* this.tryInstead(this.stepSize, true);
    }
    for (let next = this.betterStep(); next > 0; next = this.betterStep()) {
      const from = this.stepSize;
      if (!(yield* this.tryInstead(next, this.bent)) || next < EXTENSION.goOn * from) break;
    }
    return "accepted";
  }

  /** Phase 2: the active set is steady and the steps are short, so each is corrected at once. */
  get isShort(): boolean {
    const { length, singular, activeSet } = this.direction;
    return activeSet.steady && !singular && length <= this.context.settings.tuning.correctionThreshold;
  }

  /** After the move, when a gradient is not finite there: backs along the path to a point where all are. */
  *retreat(gradients: Gradients): Task {
    const { context } = this;
    for (const share of RETREATS) {
      const { label } = context.evaluator.caller.functions[context.derivatives.failure];
      context.notices?.send("failed-evaluation", `the gradient of ${label} is not finite, so the step is shortened`);
      context.move();
      this.stepSize *= share;
      this.arc.place(this.stepSize, this.bent);
      yield context.evaluator.evaluate(context.trial);
      this.value = this.judge(this.stepSize, this.bent);
      if (Number.isNaN(this.value)) context.trial.copyFrom(context.current);
      context.move();
      yield* gradients.refresh();
      if (context.derivatives.failure < 0) return;
    }
  }

  private begin(): void {
    const { current, scaling, settings } = this.context;
    const { d, length } = this.direction;
    const { lastDirection } = this;
    let cosine = 0;
    for (let j = 0; j < d.length && length > 0; j++) {
      const unit = d[j] / (scaling.variables[j] * length);
      cosine += unit * lastDirection[j];
      lastDirection[j] = unit;
    }
    this.cosine = Math.max(-1, Math.min(cosine, 1));
    this.xNorm = scaling.length(current.x);
    this.directionScale = Math.min(1, (settings.tuning.maxDirection * (this.xNorm + 1)) / length);
    this.stepSize = this.directionScale;
    this.bent = false;
    this.evaluations = 0;
    this.leastRise = Infinity;
  }

  /** Φ at the trial point; NaN outside a function's domain. */
  private judge(stepSize: number, bent: boolean): number {
    const value = this.merit.at(this.context.trial);
    this.evaluations++;
    this.trace?.noteTrial(stepSize, value, bent);
    this.reportFailure();
    return value;
  }

  /** Tells the observer if the trial point is outside a function's domain. */
  reportFailure(): void {
    const { trial, evaluator, notices } = this.context;
    if (trial.failure < 0) return;
    const { label } = evaluator.caller.functions[trial.failure];
    notices?.send("failed-evaluation", `${label} is not finite at a trial point, so the step is shortened`);
  }

  private noteRise(): void {
    const rise = this.value - this.merit.value;
    if (rise > 0) this.leastRise = Math.min(this.leastRise, rise);
    if (this.evaluations >= LONG_SEARCH && this.leastRise < Infinity) this.roughness = this.leastRise;
  }

  /** Armijo's test, and the limits on the violation. */
  private isAcceptable(stepSize: number, value: number): boolean {
    const { current, trial, settings } = this.context;
    const { maxViolation, tuning } = settings;
    const { merit } = this;
    const fraction = Math.min(stepSize, 1);
    const required = merit.value + tuning.sufficientDecrease * fraction * merit.slope + NOISE_ALLOWANCE * merit.noise;
    if (!(value <= required) || merit.strays(trial)) return false;
    if (current.infeasibility <= maxViolation / 2) return trial.infeasibility <= maxViolation;
    const promised = fraction * Math.max(0, current.infeasibility - this.direction.subproblem.slackNorm);
    return trial.infeasibility <= current.infeasibility - (1 - tuning.violationDecrease) * promised;
  }

  /** The minimiser of the parabola through Φ(0), Φ′(0) and Φ(σ), over σ. Infinite if it has none. */
  private parabolaRatio(): number {
    const fall = -this.merit.slope * this.stepSize;
    const excess = this.value - this.merit.value + fall;
    return excess > 0 ? fall / (2 * excess) : Infinity;
  }

  private shorterStep(): number {
    const ratio = Number.isNaN(this.value) ? BLIND_BACKTRACK : Math.min(this.parabolaRatio(), LONGEST_BACKTRACK);
    return this.stepSize * Math.max(ratio, this.context.settings.tuning.minBacktrack);
  }

  /** A step size that promises clearly more than the acceptable one in hand, or 0. */
  private betterStep(): number {
    const { current, trial, settings } = this.context;
    const { merit, stepSize, directionScale } = this;
    const { extrapolationCosine, minStep, maxStep, minBacktrack } = settings.tuning;
    const fall = -merit.slope * stepSize;
    // Where a row meets its bound Φ has a kink, which no parabola describes.
    const penalties = merit.value - current.f + (this.value - trial.f);
    if (!(fall > PARABOLA.signal * merit.noise) || penalties > PARABOLA.penaltyShare * fall) return 0;
    const ratio = this.parabolaRatio();
    if (ratio < NEAR_ENOUGH.below) {
      return ratio >= minBacktrack && ratio * stepSize >= minStep * directionScale ? ratio * stepSize : 0;
    }
    if (ratio < NEAR_ENOUGH.above || this.cosine < extrapolationCosine) return 0;
    const next = Math.min(stepSize * Math.min(ratio, EXTENSION.most), maxStep * directionScale, this.arc.reach());
    return next >= NEAR_ENOUGH.above * stepSize ? next : 0;
  }

  /** Tries another point, and keeps it only if it is acceptable and better. */
  private *tryInstead(stepSize: number, bent: boolean): Task<boolean> {
    const { context } = this;
    context.swapSpare();
    if (this.arc.place(stepSize, bent) && !context.trial.coincidesWith(context.spare)) {
      const pending = context.evaluator.evaluate(context.trial);
      if (pending) yield pending;
      const value = this.judge(stepSize, bent);
      // Beyond σ = 1 the QP has not promised to respect the rows, and their weights may be too small to.
      const mostViolation = Math.max(
        context.current.violation,
        context.spare.violation,
        context.settings.feasibilityTolerance,
      );
      const overshoots = stepSize > this.stepSize && context.trial.violation > mostViolation;
      if (value < this.value && !overshoots && this.isAcceptable(stepSize, value)) {
        this.stepSize = stepSize;
        this.bent = bent;
        this.value = value;
        return true;
      }
    }
    context.swapSpare();
    return false;
  }
}
