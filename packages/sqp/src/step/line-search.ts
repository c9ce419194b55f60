import type { Allocator } from "@karush/linalg/internal";
import type { Settings } from "@karush/problem";
import type { Notices, Task } from "@karush/problem/internal";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Scaling } from "../scaling/scaling.ts";
import type { ActiveSet } from "./active-set.ts";
import type { Arc } from "./arc.ts";
import type { Direction } from "./direction.ts";
import type { Gradients } from "./gradients.ts";
import type { Merit } from "./merit.ts";
import type { Subproblem } from "./subproblem.ts";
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

/** A rise of this many times the predicted fall is that of a cliff. */
const CLIFF = 1e3;

/** An infinite slope is most often on a bound itself, so the first retreat from one is slight. */
const RETREATS = [0.99, 0.5, 0.1, 0.01];

interface Needs {
  iterates: Iterates;
  arc: Arc;
  merit: Merit;
  direction: Pick<Direction, "length" | "singular">;
  subproblem: Pick<Subproblem, "d" | "slackNorm">;
  activeSet: Pick<ActiveSet, "steady">;
  workingSet: Pick<WorkingSet, "admitViolated">;
  scaling: Scaling;
  settings: Settings;
  notices: Notices | undefined;
  trace: { noteTrial(stepSize: number, merit: number, corrected: boolean): void } | undefined;
}

/** Step 7: finds the step size σ, and leaves its point in `iterates.trial`. */
export class LineSearch {
  /** σ, for d as the QP gave it. */
  stepSize = 0;
  /** Whether the second-order correction is in use. */
  corrected = false;
  /** Φ at the point found. */
  value = 0;
  /** The factor that brings d within BETA(‖x‖ + 1). */
  directionScale = 1;
  xNorm = 0;
  cosine = 0;
  evaluations = 0;
  private readonly lastDirection: Float64Array;

  constructor(
    memory: Allocator,
    n: number,
    private readonly needs: Needs,
  ) {
    this.lastDirection = memory.vector(n);
  }

  /** Searches along the last direction, with the weights that were chosen for it. */
  *search(): Task<SearchOutcome> {
    const { iterates, direction, arc, workingSet, settings } = this.needs;
    const { minStep } = settings.tuning;
    this.begin();

    // Until a point is acceptable: correct the path while that helps, then backtrack.
    for (let corrections = 0; ; ) {
      if (this.stepSize < minStep * this.directionScale || !arc.moveTrial(this.stepSize, this.corrected))
        return "failed";
      const pending = iterates.evaluateTrial();
      if (pending) yield pending;
      this.value = this.judge(this.stepSize, this.corrected);
      if (this.evaluations === 1 && workingSet.admitViolated(iterates.current, iterates.trial)) return "hit";
      if (this.isAcceptable(this.stepSize, this.value)) break;
      const mayCorrect = corrections < CORRECTIONS && !direction.singular;
      if (mayCorrect && this.correct(corrections > 0)) {
        this.corrected = true;
        corrections++;
      } else {
        this.stepSize = this.shorterStep();
        corrections = 0;
      }
    }

    // Values are cheaper than gradients, so spend a few more where they promise a better point.
    if (this.isShort && !this.corrected && arc.correct(this.stepSize, false, false)) {
      yield* this.tryInstead(this.stepSize, true);
    }
    for (let next = this.betterStep(); next > 0; next = this.betterStep()) {
      const from = this.stepSize;
      if (!(yield* this.tryInstead(next, this.corrected)) || next < EXTENSION.goOn * from) break;
    }
    return "accepted";
  }

  /** Phase 2: the active set is steady and the steps are short, so each is corrected at once. */
  get isShort(): boolean {
    const { direction, activeSet, settings } = this.needs;
    return activeSet.steady && !direction.singular && direction.length <= settings.tuning.correctionThreshold;
  }

  /** p ← the step to the point found, in the coordinates of the Hessian's factor. */
  writeStep(p: Float64Array): void {
    this.needs.arc.step(this.stepSize, this.corrected, p);
  }

  /** After the move, when a gradient is not finite there: backs along the path to a point where all are. */
  *retreat(gradients: Pick<Gradients, "failure" | "refresh">): Task {
    const { iterates, arc, notices } = this.needs;
    for (const share of RETREATS) {
      notices?.send(
        "failed-evaluation",
        `the gradient of ${gradients.failure} is not finite, so the step is shortened`,
      );
      iterates.move();
      this.stepSize *= share;
      arc.moveTrial(this.stepSize, this.corrected);
      yield iterates.evaluateTrial();
      this.value = this.judge(this.stepSize, this.corrected);
      if (Number.isNaN(this.value)) iterates.trial.copyFrom(iterates.current);
      iterates.move();
      yield* gradients.refresh();
      if (gradients.failure === undefined) return;
    }
  }

  private begin(): void {
    const { iterates, scaling, settings } = this.needs;
    const { d } = this.needs.subproblem;
    const { length } = this.needs.direction;
    const { lastDirection } = this;
    let cosine = 0;
    for (let j = 0; j < d.length && length > 0; j++) {
      const unit = d[j] / (scaling.variables[j] * length);
      cosine += unit * lastDirection[j];
      lastDirection[j] = unit;
    }
    this.cosine = Math.max(-1, Math.min(cosine, 1));
    this.xNorm = scaling.length(iterates.current.x);
    this.directionScale = Math.min(1, (settings.tuning.maxDirection * (this.xNorm + 1)) / length);
    this.stepSize = this.directionScale;
    this.corrected = false;
    this.evaluations = 0;
  }

  /** Φ at the trial point; NaN outside a function's domain. */
  private judge(stepSize: number, corrected: boolean): number {
    const { iterates, merit, notices, trace } = this.needs;
    const value = merit.at(iterates.trial);
    this.evaluations++;
    trace?.noteTrial(stepSize, value, corrected);
    iterates.reportFailure(notices);
    return value;
  }

  private correct(again: boolean): boolean {
    const { iterates, arc } = this.needs;
    if (this.isBeyondEdge && iterates.trial.violation > 0)
      return arc.correct(this.stepSize, this.corrected, false, true);
    return !Number.isNaN(this.value) && arc.correct(this.stepSize, this.corrected, again);
  }

  /** Whether f has ended, or jumped, at the trial point. The rows may say where it does. */
  private get isBeyondEdge(): boolean {
    const { iterates, merit } = this.needs;
    return !(iterates.trial.f - iterates.current.f <= CLIFF * (merit.noise - this.stepSize * merit.slope));
  }

  /** Armijo's test, and the limits on the violation. */
  private isAcceptable(stepSize: number, value: number): boolean {
    const { iterates, merit, subproblem, settings } = this.needs;
    const { current, trial } = iterates;
    const { maxViolation, tuning } = settings;
    const fraction = Math.min(stepSize, 1);
    const required = merit.value + tuning.sufficientDecrease * fraction * merit.slope + NOISE_ALLOWANCE * merit.noise;
    if (!(value <= required) || merit.exceedsViolationLimit(trial, current)) return false;
    if (current.infeasibility <= maxViolation / 2) return trial.infeasibility <= maxViolation;
    const promised = fraction * Math.max(0, current.infeasibility - subproblem.slackNorm);
    return trial.infeasibility <= current.infeasibility - (1 - tuning.violationDecrease) * promised;
  }

  /** The minimiser of the parabola through Φ(0), Φ′(0) and Φ(σ), over σ. Infinite if it has none. */
  private parabolaRatio(): number {
    const fall = -this.needs.merit.slope * this.stepSize;
    const excess = this.value - this.needs.merit.value + fall;
    return excess > 0 ? fall / (2 * excess) : Infinity;
  }

  private shorterStep(): number {
    const ratio = Number.isNaN(this.value) ? BLIND_BACKTRACK : Math.min(this.parabolaRatio(), LONGEST_BACKTRACK);
    return this.stepSize * Math.max(ratio, this.needs.settings.tuning.minBacktrack);
  }

  /** A step size that promises clearly more than the acceptable one in hand, or 0. */
  private betterStep(): number {
    const { iterates, merit, arc, settings } = this.needs;
    const { current, trial } = iterates;
    const { stepSize, directionScale } = this;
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
    const next = Math.min(stepSize * Math.min(ratio, EXTENSION.most), maxStep * directionScale, arc.reach());
    return next >= NEAR_ENOUGH.above * stepSize ? next : 0;
  }

  /** Tries another point, and keeps it only if it is acceptable and better. */
  private *tryInstead(stepSize: number, corrected: boolean): Task<boolean> {
    const { iterates, arc, settings } = this.needs;
    iterates.swapSpare();
    if (arc.moveTrial(stepSize, corrected) && !iterates.trial.coincidesWith(iterates.spare)) {
      const pending = iterates.evaluateTrial();
      if (pending) yield pending;
      const value = this.judge(stepSize, corrected);
      // Beyond σ = 1 the QP has not promised to respect the rows, and their weights may be too small to.
      const mostViolation = Math.max(
        iterates.current.violation,
        iterates.spare.violation,
        settings.feasibilityTolerance,
      );
      const overshoots = stepSize > this.stepSize && iterates.trial.violation > mostViolation;
      if (value < this.value && !overshoots && this.isAcceptable(stepSize, value)) {
        this.stepSize = stepSize;
        this.corrected = corrected;
        this.value = value;
        return true;
      }
    }
    iterates.swapSpare();
    return false;
  }
}
