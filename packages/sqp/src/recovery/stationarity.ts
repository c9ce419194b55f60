import type { Task } from "../evaluation/pending.ts";
import type { Iteration } from "../iteration/iteration.ts";
import { Grade, SAME_VALUE } from "../outcome/incumbent.ts";
import { checkWithLeastSquares } from "./least-squares-multipliers.ts";
import { MeasuredCurvature } from "./measured-curvature.ts";
import type { Nudge } from "./nudge.ts";

/** The remedies in order. A measurement starts from B, so after a restart it is worth repeating, to refine itself. */
const LADDER = ["measure", "restart", "calibrate", "measure", "measure", "nudge"] as const;

/** A fall in f by this share of the tolerance earns a new climb of the ladder. */
const NEW_CLIMB = 0.01;

/** Newton's step may vouch for an optimality error up to this many times the tolerance. */
const VOUCHED_FACTOR = 500;

/** A residual within this many times the gradient's own noise cannot be told from zero. */
const NOISE_MARGIN = 10;

/** The least rise seen understates the noise by about this factor. A rise above this share of f's size is no noise. */
const ROUGHNESS = { factor: 10, most: 1e-7 };

/** A Newton step of this scaled length finds x already in place. */
const IN_PLACE = 1e-7;

/** To working precision, a scaled slope is zero below this share of f, and f below this share of its first slope. */
const ROUNDING = { slope: 1e-11, value: 1e-14 };

/** An objective of this size has rounding errors in its slope that can exceed the tolerance. */
const HUGE = 1e6;

/** How far to move, as a share of the variables' sizes, to see slopes of their true size. */
const NUDGE = 0.1;

/** What to do when the iteration stops at a feasible point that is not stationary: B or the multipliers may be wrong. */
export class StationarityRecovery {
  private readonly curvature: MeasuredCurvature;
  private rung = 0;
  private nudged = false;
  private lastF: number = Infinity;
  /** The last remedy measured the curvature and found it positive. */
  private isConvex = false;

  static room(n: number, m: number): number {
    return MeasuredCurvature.room(n, m);
  }

  constructor(
    private readonly iteration: Iteration,
    private readonly nudge: Nudge,
  ) {
    this.curvature = new MeasuredCurvature(iteration);
  }

  /** Returns whether the iteration should go on. */
  *recover(): Task<boolean> {
    const { context, workingSet, lineSearch, merit, finalCheck } = this.iteration;
    const { current, scaling, settings, notices } = context;
    const size = scaling.magnitude(current.f);
    const fall = (this.lastF - current.f) / size;
    if (this.isAsGoodAsPrecisionAllows(fall)) {
      const { best } = finalCheck.incumbent;
      if (best.grade === Grade.feasible) best.grade = Grade.acceptable;
      return false;
    }
    // Cancellation makes f noisier than its size suggests. Within that noise the gradient must lead.
    const mostNoise = ROUGHNESS.most * Math.max(size, scaling.objectiveSize);
    if (lineSearch.roughness <= mostNoise) merit.seenNoise = ROUGHNESS.factor * lineSearch.roughness;
    if (fall > NEW_CLIMB * settings.tolerance) this.rung = 0;
    this.lastF = current.f;
    this.isConvex = false;

    const remedy = LADDER.at(this.rung++);
    if (remedy === "measure") {
      notices?.send("recovery", "the curvature is measured by differences of gradients");
      this.isConvex = yield* this.curvature.measure();
    } else if (remedy === "restart") {
      notices?.send("restart", "the steps make no progress");
      checkWithLeastSquares(this.iteration, false);
    } else if (remedy === "calibrate") yield* workingSet.calibrate();
    else if (remedy === "nudge") return yield* this.lookAtSlopes();
    return remedy !== undefined && finalCheck.incumbent.best.grade !== Grade.optimal;
  }

  /** A start beside the answer has shown only small slopes, against which the rounding in f looks large. */
  private *lookAtSlopes(): Task<boolean> {
    const { context, hessian, finalCheck } = this.iteration;
    if (this.nudged || finalCheck.incumbent.best.grade > Grade.feasible || context.scaling.objectivePeak >= 1)
      return false;
    this.nudged = true;
    if (!(yield* this.nudge.apply(NUDGE))) return false;
    hessian.restart();
    return true;
  }

  /** `fall` is the relative fall in f since the last remedy. */
  private isAsGoodAsPrecisionAllows(fall: number): boolean {
    const { context, direction, merit, termination, finalCheck } = this.iteration;
    const { current, derivatives, scaling, settings } = context;
    const { best } = finalCheck.incumbent;
    const noise = Math.max(SAME_VALUE * scaling.magnitude(current.f), NOISE_MARGIN * merit.noise);
    if (Math.abs(best.iterate.f - current.f) > noise || this.rung === 0) return false;

    // Only noise that the caller has declared can explain a large residual.
    const declared = settings.functionPrecision > Number.EPSILON ? derivatives.noiseGain * merit.noise : 0;
    const gradientNoise = declared + settings.gradientPrecision * Math.max(1, best.gradientNorm);
    if (best.residualNorm <= NOISE_MARGIN * gradientNoise && finalCheck.error < 1 / NOISE_MARGIN) return true;

    const isSettled = termination.remainingGain <= noise || direction.length <= IN_PLACE;
    if (!(this.isConvex && isSettled && fall <= NOISE_MARGIN * SAME_VALUE)) return false;
    // With a huge objective, rounding keeps the slope large in the caller's units, but only in those.
    const f = Math.abs(current.f);
    if (f <= ROUNDING.value * scaling.firstSlope || (f >= HUGE && best.scaledResidual <= ROUNDING.slope * f))
      return true;
    // Differences that are this much in doubt may understate the error severalfold.
    return derivatives.differences === undefined && best.optimality <= VOUCHED_FACTOR * settings.tolerance;
  }
}
