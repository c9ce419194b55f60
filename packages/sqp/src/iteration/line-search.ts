import { Workspace } from "@karush/linalg/internal";
import { Iterate } from "../evaluation/iterate.ts";
import type { Task } from "../evaluation/pending.ts";
import type { Context } from "./context.ts";
import { Correction } from "./correction.ts";
import type { Direction } from "./direction.ts";
import { K } from "./knobs.ts";
import type { Merit } from "./merit.ts";
import type { Trace } from "./trace.ts";
import type { WorkingSet } from "./working-set.ts";

/** `hit`: the first point violated rows outside the working set, so d must be computed again with them. */
export type SearchOutcome = "accepted" | "hit" | "failed";

/** An infinite slope is most often on a bound itself, so the first retreat is slight. */
const RETREATS = [0.99, 0.5, 0.1, 0.01];

/** Step 7: the search along the arc x + σd + σ²dd, projected on the bounds. It leaves its point in `context.trial`. */
export class LineSearch {
  readonly correction: Correction;
  /** σ, for d as the QP gave it. */
  stepSize = 0;
  /** Whether dd is in use. */
  corrected = false;
  /** Φ at the point found. */
  merit = 0;
  /** The factor that brings d within BETA(‖x‖ + 1). */
  directionScale = 1;
  xNorm = 0;
  cosine = 0;
  evaluations = 0;
  private spare: Iterate;
  private readonly lastDirection: Float64Array;

  static room(n: number, m: number): number {
    return Correction.room(n) + Iterate.room(n, m) + Workspace.room(1, n);
  }

  constructor(
    private readonly context: Context,
    private readonly workingSet: WorkingSet,
    private readonly direction: Direction,
    private readonly phi: Merit,
    private readonly trace: Trace | undefined,
  ) {
    const { workspace, n, m } = context;
    this.correction = new Correction(context);
    this.spare = new Iterate(workspace, n, m);
    this.lastDirection = workspace.vector(n);
  }

  *search(): Task<SearchOutcome> {
    const { context, direction } = this;
    const { evaluator, settings } = context;
    const { minStep, correctionThreshold } = settings.tuning;
    this.begin();

    // Backtrack until a point is acceptable. The first point that shows the rows' curvature bends the path.
    let mayCorrect = !direction.singular;
    for (;;) {
      if (this.stepSize < minStep * this.directionScale || !this.place(this.stepSize, this.corrected)) return "failed";
      const pending = evaluator.evaluate(context.trial);
      if (pending) yield pending;
      this.merit = this.judge(this.stepSize, this.corrected);
      if (this.evaluations === 1 && this.workingSet.admitViolated(context.trial)) return "hit";
      if (this.isAcceptable(this.stepSize, this.merit)) break;
      if (mayCorrect && !Number.isNaN(this.merit)) {
        mayCorrect = false;
        this.corrected = this.computeCorrection();
        if (this.corrected) continue;
      }
      this.stepSize = this.shorterStep();
    }

    // Values are cheaper than gradients, so spend a few more where they promise a clearly better point.
    if (
      mayCorrect &&
      direction.length <= correctionThreshold &&
      direction.activeSet.steady &&
      this.computeCorrection()
    ) {
      yield* this.tryInstead(this.stepSize, true);
    }
    for (let next = this.betterStep(); next > 0; next = this.betterStep()) {
      const from = this.stepSize;
      if (!(yield* this.tryInstead(next, this.corrected)) || next < (K.again ?? 3) * from) break;
    }
    return "accepted";
  }

  /** After the move, when a gradient is not finite there: backs along the path to a point where all are. */
  *retreat(): Task {
    const { context } = this;
    for (const share of RETREATS) {
      const { label } = context.evaluator.caller.functions[context.derivatives.failure];
      context.notices?.send("failed-evaluation", `the gradient of ${label} is not finite, so the step is shortened`);
      context.move();
      this.stepSize *= share;
      this.place(this.stepSize, this.corrected);
      yield context.evaluator.evaluate(context.trial);
      this.merit = this.judge(this.stepSize, this.corrected);
      if (Number.isNaN(this.merit)) context.trial.copyFrom(context.current);
      context.move();
      yield* this.workingSet.refresh();
      if (context.derivatives.failure < 0) return;
    }
  }

  private begin(): void {
    const { current, scaling, settings } = this.context;
    const { d, length } = this.direction;
    const { lastDirection } = this;
    let cosine = 0;
    for (let j = 0; j < d.length; j++) {
      const unit = d[j] / (scaling.variables[j] * length);
      cosine += unit * lastDirection[j];
      lastDirection[j] = unit;
    }
    this.cosine = cosine;
    this.xNorm = scaling.length(current.x);
    this.directionScale = Math.min(1, (settings.tuning.maxDirection * (this.xNorm + 1)) / length);
    this.stepSize = this.directionScale;
    this.corrected = false;
    this.evaluations = 0;
  }

  /** Puts the trial point on the arc. Returns false if rounding leaves it at x. */
  private place(stepSize: number, corrected: boolean): boolean {
    const { box, current, trial, qp } = this.context;
    const { lower, upper } = qp.constraints;
    const { d } = this.direction;
    const { dd } = this.correction;
    let moved = false;
    for (let j = 0; j < d.length; j++) {
      const step = corrected ? stepSize * (d[j] + stepSize * dd[j]) : stepSize * d[j];
      // x + (bound − x) need not round to the bound.
      const reached = step !== 0 && (step === lower[j] || step === upper[j]);
      trial.x[j] = reached ? (step < 0 ? box.lower[j] : box.upper[j]) : box.project(j, current.x[j] + step);
      if (trial.x[j] !== current.x[j]) moved = true;
    }
    return moved;
  }

  /** Φ at the trial point; NaN outside a function's domain. */
  private judge(stepSize: number, corrected: boolean): number {
    const { trial, evaluator, notices } = this.context;
    const merit = this.phi.at(trial);
    this.evaluations++;
    this.trace?.noteTrial(stepSize, merit, corrected);
    if (trial.failure >= 0) {
      const { label } = evaluator.caller.functions[trial.failure];
      notices?.send("failed-evaluation", `${label} is not finite at a trial point, so the step is shortened`);
    }
    return merit;
  }

  private isAcceptable(stepSize: number, merit: number): boolean {
    const { current, trial, settings } = this.context;
    const { maxViolation, tuning } = settings;
    const { value, slope, noise } = this.phi;
    const fraction = Math.min(stepSize, 1);
    if (!(merit <= value + tuning.sufficientDecrease * fraction * slope + (K.noise ?? 4) * noise)) return false;
    if (current.infeasibility <= maxViolation / 2) return trial.infeasibility <= maxViolation;
    const promised = Math.max(0, current.infeasibility - this.direction.slackNorm);
    return trial.infeasibility <= current.infeasibility - (1 - tuning.violationDecrease) * fraction * promised;
  }

  private computeCorrection(): boolean {
    return this.correction.compute(this.context.trial, this.stepSize, this.stepSize * this.direction.length);
  }

  /** The minimiser of the parabola through Φ(0), Φ′(0) and Φ(σ), over σ. Infinite if it has none. */
  private parabolaRatio(): number {
    const fall = -this.phi.slope * this.stepSize;
    const excess = this.merit - this.phi.value + fall;
    return excess > 0 ? fall / (2 * excess) : Infinity;
  }

  private shorterStep(): number {
    const { minBacktrack } = this.context.settings.tuning;
    const ratio = Number.isNaN(this.merit) ? (K.nanBack ?? 0.25) : Math.min(this.parabolaRatio(), 0.5);
    return this.stepSize * Math.max(ratio, minBacktrack);
  }

  /** A step size that promises much more than the acceptable one in hand, or 0. */
  private betterStep(): number {
    const { box, current, trial, settings } = this.context;
    const { direction, phi, stepSize } = this;
    const { extrapolationCosine, maxStep } = settings.tuning;
    if (-phi.slope * stepSize < 100 * phi.noise) return 0;
    // Near a row's bound Φ has a kink, which no parabola describes.
    const kinks = phi.value - current.f + (this.merit - trial.f);
    if (kinks > (K.kink ?? 0.1) * -phi.slope * stepSize) return 0;
    const ratio = this.parabolaRatio();
    if (ratio < (K.lowRatio ?? 0.7)) return stepSize * ratio;
    if (ratio < (K.highRatio ?? 1.5) || this.cosine < extrapolationCosine) return 0;
    let next = Math.min(stepSize * Math.min(ratio, K.grow ?? 4), maxStep * this.directionScale);
    for (let j = 0; j < direction.d.length; j++) {
      const d = direction.d[j];
      if (d !== 0) next = Math.min(next, ((d > 0 ? box.upper[j] : box.lower[j]) - current.x[j]) / d);
    }
    return next > 1.2 * stepSize ? next : 0;
  }

  /** Tries another point, and keeps it only if it is acceptable and better. */
  private *tryInstead(stepSize: number, corrected: boolean): Task<boolean> {
    const { context } = this;
    this.swapTrial();
    if (this.place(stepSize, corrected)) {
      const pending = context.evaluator.evaluate(context.trial);
      if (pending) yield pending;
      const merit = this.judge(stepSize, corrected);
      if (merit < this.merit && this.isAcceptable(stepSize, merit)) {
        this.stepSize = stepSize;
        this.corrected = corrected;
        this.merit = merit;
        return true;
      }
    }
    this.swapTrial();
    return false;
  }

  private swapTrial(): void {
    const { trial } = this.context;
    this.context.trial = this.spare;
    this.spare = trial;
  }
}
