import {
  Code,
  Grade,
  hasRunAway,
  isFeasibleAtItsScale,
  type Origin,
  type Prediction,
  relativeMove,
  type Tolerances,
} from "@karush/problem/internal";
import type { PrimalDual } from "../form/primal-dual.ts";
import { maxNorm, weightedNorm } from "../form/vectors.ts";
import type { NewtonStep } from "../newton/newton-step.ts";
import type { BarrierParameter } from "../search/barrier-parameter.ts";
import type { FinalCheck } from "./final-check.ts";
import { StallWatch, type Stride } from "./stall-watch.ts";

/** The verdict is asked for once the method's own error is below this many times the tolerance. */
const NEAR = 1e3;

/** Decides when the iteration stops, and names the reason. Whether the point is good is for the verdict to say. */
export class Termination {
  readonly watch: StallWatch = new StallWatch();
  /** The last that the verdict was given. */
  prediction: Prediction | undefined;
  private readonly origin: Origin;

  /** Call with the start offered. */
  constructor(
    private readonly iterate: PrimalDual,
    private readonly newton: NewtonStep,
    private readonly barrierParameter: BarrierParameter,
    private readonly finalCheck: FinalCheck,
    private readonly tolerances: Tolerances,
  ) {
    const { point, sizes, evidence } = finalCheck;
    this.origin = { x0: iterate.form.program.x0, f: point.f, slope: sizes.firstSlope, bounds: evidence.bounds };
  }

  /** The reason to stop at the current point, if there is one. `stride` is the step that led here, if any did. */
  check(stride: Stride | undefined): Code | undefined {
    const { iterate, finalCheck, watch } = this;
    const error = this.barrierParameter.error(0);
    const { isFeasible } = finalCheck;
    watch.note(iterate.point, error, isFeasible, stride);
    const slope = maxNorm(iterate.form.gradient);
    if (isFeasible && (slope === 0 || error <= NEAR * this.tolerances.tolerance * Math.max(1, slope))) {
      const isSteady = watch.isSteady(this.tolerances.tolerance);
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
    return this.offer(
      this.predict(!keepsSigns ? "guess" : newton.regularisation.delta > 0 ? "indefinite" : "curvature"),
    );
  }

  /** After a stop: whether it is that of runaway iterates, which rounding has halted. */
  get isHaltedFarOut(): boolean {
    return this.hasRunAway(true) && this.isOnRowsFarOut();
  }

  private judgeByLastFactor(): Grade {
    return this.offer(this.newton.aimAt(this.barrierParameter.mu) ? this.predict("guess") : undefined);
  }

  private offer(prediction: Prediction | undefined): Grade {
    this.prediction = prediction;
    this.finalCheck.offer(prediction);
    return this.finalCheck.incumbent.latest.grade;
  }

  private predict(basis: Prediction["basis"]): Prediction {
    const { newton, barrierParameter, finalCheck } = this;
    const { form, point } = this.iterate;
    const { n, program, objectiveScale } = form;
    const { variables } = finalCheck.sizes;
    const step = newton.direction.v.subarray(0, n);
    // Without a slope there is nothing to gain, wherever the barrier would like x to be.
    const gain = maxNorm(form.gradient) === 0 ? 0 : newton.decrement + barrierParameter.complementarity.sum;
    const unit = Math.abs(objectiveScale);
    const noise =
      (Number.EPSILON *
        (Math.abs(point.f) + weightedNorm(point.x, form.gradient) + form.termsOfRows(point, this.iterate.y))) /
      unit;
    const move = newton.regularisation.delta > 0 ? Infinity : relativeMove(step, point.x, program.x0, variables);
    return { gain: gain / unit, move, noise, basis };
  }

  private hasRunAway(halted: boolean): boolean {
    return hasRunAway(this.finalCheck.point, this.newton.direction.v, this.origin, halted);
  }

  private isOnRowsFarOut(): boolean {
    const { finalCheck } = this;
    finalCheck.measure();
    return isFeasibleAtItsScale(finalCheck.point, finalCheck.sizes, this.tolerances);
  }
}
