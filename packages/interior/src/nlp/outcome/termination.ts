import {
  Code,
  Grade,
  hasRunAway,
  isFeasibleAtItsScale,
  isNegligible,
  type Origin,
  type Prediction,
  relativeMove,
  type Tolerances,
} from "@karush/problem/internal";
import { maxNorm } from "../../kernels/vectors.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import type { NewtonStep } from "../newton/newton-step.ts";
import type { BarrierParameter } from "../search/barrier-parameter.ts";
import type { FinalCheck } from "./final-check.ts";
import { StallWatch, type Stride } from "./stall-watch.ts";

/** The verdict is asked for once the method's own error is below this many times the tolerance. */
const NEAR = { usually: 1, whenSteady: 1e3 };

/** Nothing has run away while x and f are below this. */
const FAR = 1e10;

/** Decides when the iteration stops, and names the reason. Whether the point is good is for the verdict to say. */
export class Termination {
  readonly watch: StallWatch = new StallWatch();
  /** The last that the verdict was given. */
  prediction: Prediction | undefined;
  /** The current point has been refuted as an answer, so it is not judged again. */
  needsStep = false;
  private readonly origin: Origin;

  /** Call at the start. */
  constructor(
    private readonly iterate: PrimalDual,
    private readonly newton: NewtonStep,
    private readonly barrierParameter: BarrierParameter,
    private readonly finalCheck: FinalCheck,
    private readonly tolerances: Tolerances,
  ) {
    const { sizes, evidence } = finalCheck;
    const { x0, sense } = iterate.form.program;
    this.origin = {
      x0,
      f: sense * iterate.point.objective,
      slope: sizes.firstSlope,
      bounds: evidence.bounds,
      hasRowsAhead: iterate.form.m > 0,
    };
  }

  /** The reason to stop at the current point, if there is one. `stride` is the step that led here, if any did. */
  check(stride: Stride | undefined): Code | undefined {
    const { iterate, finalCheck, watch } = this;
    const error = this.barrierParameter.error(0);
    const { isFeasible } = finalCheck;
    watch.note(iterate.point, error, isFeasible, stride);
    if (this.needsStep) {
      this.needsStep = false;
      return undefined;
    }
    const { tolerance } = this.tolerances;
    const slope = maxNorm(iterate.form.gradient);
    const isSteady = watch.isSteady(tolerance);
    const near = (isSteady ? NEAR.whenSteady : NEAR.usually) * tolerance * Math.max(1, slope);
    if (isFeasible && (iterate.form.program.functions.objectiveDegree === 0 || error <= near)) {
      const grade = stride === undefined || isSteady ? this.judge() : this.judgeByLastFactor();
      if (grade === Grade.optimal) return Code.kkt;
      if (grade === Grade.acceptable && isSteady) return Code.flatMerit;
    }
    if (this.hasRunAway(false)) return this.isOnRowsFarOut() ? Code.unbounded : Code.smallInfeasibleStep;
    if (watch.isJammed) return Code.smallInfeasibleStep;
    return watch.hasStalled ? Code.stalled : undefined;
  }

  /** Grades the current point by Newton's step from there, which costs a factorisation. */
  judge(): Grade {
    const { newton, barrierParameter, iterate } = this;
    if (!newton.compute(barrierParameter.mu)) return this.offer(undefined);
    // A multiplier that Newton's step turns negative holds x to a bound which it should leave, and so hides a gain.
    const keepsSigns = iterate.barrier.longestMultiplierStep(newton.direction.z, 2) === 1;
    const prediction = this.predict();
    // At a smooth minimum whose slope is large only by rounding, Newton's step is tiny too. At a kink it is not.
    const isExact = keepsSigns && prediction.move <= this.tolerances.tolerance;
    if (keepsSigns && newton.regularisation.delta > 0) prediction.basis = "indefinite";
    else if (isExact) prediction.basis = "curvature";
    return this.offer(prediction);
  }

  /** After a stop: whether it is that of runaway iterates, which rounding has halted. */
  get isHaltedFarOut(): boolean {
    return this.hasRunAway(true) && this.isOnRowsFarOut();
  }

  /** The verdict costs more than a step, so it is not asked while the gain alone rules out an answer. */
  private judgeByLastFactor(): Grade {
    const { point, form } = this.iterate;
    const { mu, complementarity } = this.barrierParameter;
    // The start's margin can inflate the range of f, beside which a barrier that still costs much would seem harmless.
    const costsMuch =
      complementarity.sum > this.tolerances.tolerance * Math.max(Math.abs(point.f), Math.abs(form.objectiveScale));
    if ((costsMuch && form.program.functions.objectiveDegree > 0) || !this.newton.aimAt(mu)) return Grade.feasible;
    const atBest = {
      ...this.remaining(),
      move: 0,
      f: form.program.sense * point.objective,
      range: this.finalCheck.incumbent.range,
    };
    return isNegligible(atBest, this.tolerances.tolerance) ? this.offer(this.predict()) : Grade.feasible;
  }

  private offer(prediction: Prediction | undefined): Grade {
    this.prediction = prediction;
    this.finalCheck.offer(prediction);
    return this.finalCheck.incumbent.latest.grade;
  }

  private predict(): Prediction {
    const { form, point } = this.iterate;
    const step = this.newton.direction.v.subarray(0, form.n);
    return {
      ...this.remaining(),
      move: relativeMove(step, point.x, form.program.x0, this.finalCheck.sizes.variables),
      basis: "guess",
    };
  }

  /** What Newton's direction leaves to gain, and the rounding in f, in the caller's units. */
  private remaining(): { gain: number; noise: number } {
    const { form, point, y } = this.iterate;
    const unit = Math.abs(form.objectiveScale);
    // Without a slope there is nothing to gain, wherever the barrier would like x to be.
    const gain = maxNorm(form.gradient) === 0 ? 0 : this.newton.decrement + this.barrierParameter.complementarity.sum;
    return { gain: gain / unit, noise: (Number.EPSILON * form.termsOfLagrangian(point, y)) / unit };
  }

  private hasRunAway(halted: boolean): boolean {
    const { x, objective } = this.iterate.point;
    if (Math.max(maxNorm(x), Math.abs(objective)) < FAR) return false;
    this.finalCheck.offerValues(this.iterate.point);
    return hasRunAway(this.finalCheck.point, this.newton.direction.v, this.origin, halted);
  }

  private isOnRowsFarOut(): boolean {
    const { finalCheck } = this;
    // Far out, rounding hides any conflict between the rows, so a point that truly meets them must have been seen.
    finalCheck.offerNoted();
    if (finalCheck.incumbent.best.grade === Grade.infeasible) return false;
    finalCheck.offer();
    // The slope of a·u grows with u, but a = 0 comes no nearer to a·u = 1 for that.
    const { point, sizes } = finalCheck;
    return isFeasibleAtItsScale(point, { rows: sizes.bareTerms(point.x) }, this.tolerances);
  }
}
