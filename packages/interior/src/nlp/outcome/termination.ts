import {
  Code,
  Grade,
  hasRunAway,
  isFeasibleAtItsScale,
  magnitude,
  type Prediction,
  relativeMove,
  type Tolerances,
} from "@karush/problem/internal";
import type { PrimalDual } from "../form/primal-dual.ts";
import { maxNorm } from "../form/vectors.ts";
import type { NewtonStep } from "../newton/newton-step.ts";
import type { BarrierParameter } from "../search/barrier-parameter.ts";
import type { FinalCheck } from "./final-check.ts";

/** The verdict is asked for once the method's own error is below this many times the tolerance. */
const NEAR = 1e3;

/** A small gradient in a flat valley is not enough: the gain that is left must be this share of the tolerance. */
const REMAINING_GAIN = 0.1;

/** Steps in a row that lower neither the error nor f nor θ, after which the iteration has stalled. */
const STALL_STEPS = 15;

/** Decides when the iteration stops, and names the reason. Whether the point is good is for the verdict to say. */
export class Termination {
  private firstF = 0;
  private least = { error: Infinity, f: Infinity, infeasibility: Infinity };
  private idleSteps = 0;

  constructor(
    private readonly iterate: PrimalDual,
    private readonly newton: NewtonStep,
    private readonly barrierParameter: BarrierParameter,
    private readonly finalCheck: FinalCheck,
    private readonly tolerances: Tolerances,
  ) {}

  begin(): void {
    this.firstF = this.finalCheck.point.f;
  }

  restart(): void {
    this.least = { error: Infinity, f: Infinity, infeasibility: Infinity };
    this.idleSteps = 0;
  }

  /** The reason to stop at the current point, if there is one. It must have been offered by its values. */
  check(): Code | undefined {
    return this.convergence() ?? this.divergence(false) ?? this.stall();
  }

  /** `halted`: the steps have come to a stop. */
  divergence(halted: boolean): Code | undefined {
    const { finalCheck, tolerances } = this;
    const { point, sizes, evidence } = finalCheck;
    const origin = {
      x0: this.iterate.form.program.x0,
      f: this.firstF,
      slope: sizes.firstSlope,
      bounds: evidence.bounds,
    };
    if (!hasRunAway(point, this.newton.direction.v, origin, halted)) return undefined;
    finalCheck.measure();
    return isFeasibleAtItsScale(point, sizes, tolerances)
      ? Code.unbounded
      : halted
        ? undefined
        : Code.smallInfeasibleStep;
  }

  /** By how much f may still change, by the last factor. */
  remainingGain(): number {
    const { iterate, newton, barrierParameter } = this;
    const gain = newton.decrement(barrierParameter.mu) + barrierParameter.complementarity.sum;
    return gain / Math.abs(iterate.form.objectiveScale);
  }

  /** What Newton's step says is left. */
  predict(): Prediction {
    const { point, sizes } = this.finalCheck;
    const { n, program } = this.iterate.form;
    const move = relativeMove(this.newton.direction.v.subarray(0, n), point.x, program.x0, sizes.variables);
    const isConstant = sizes.objectivePeak === 0;
    return {
      gain: isConstant ? 0 : this.remainingGain(),
      move,
      noise: Number.EPSILON * Math.abs(point.f),
      basis: "curvature",
    };
  }

  private convergence(): Code | undefined {
    const { finalCheck, barrierParameter } = this;
    const { tolerance } = this.tolerances;
    if (
      !finalCheck.isFeasible ||
      barrierParameter.error(0) > NEAR * tolerance * Math.max(1, maxNorm(this.iterate.form.gradient))
    )
      return undefined;
    finalCheck.offer(false, this.predict());
    if (finalCheck.incumbent.latest.grade !== Grade.optimal) return undefined;
    const allowed = tolerance * magnitude(finalCheck.point.f, finalCheck.sizes);
    return this.remainingGain() <= REMAINING_GAIN * allowed ? Code.kkt : undefined;
  }

  private stall(): Code | undefined {
    const { least } = this;
    const { f, infeasibility } = this.iterate.point;
    const error = this.barrierParameter.error(0);
    const moved =
      Math.abs(f - least.f) > 1e-11 * Math.abs(f) ||
      (!this.finalCheck.isFeasible && Math.abs(infeasibility - least.infeasibility) > 1e-6 * infeasibility);
    this.idleSteps = moved || error < 0.9 * least.error ? 0 : this.idleSteps + 1;
    if (this.idleSteps === 0) this.least = { error: Math.min(error, least.error), f, infeasibility };
    return this.idleSteps >= STALL_STEPS ? Code.stalled : undefined;
  }
}
