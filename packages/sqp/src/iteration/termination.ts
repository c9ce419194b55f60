import { Code, Grade, hasRunAway, type Incumbent, isFeasibleAtItsScale } from "@karush/problem/internal";
import type { Context } from "./context.ts";
import type { Direction } from "./direction.ts";
import type { Merit } from "./merit.ts";
import { StallWatch } from "./stall-watch.ts";

/** A small gradient in a flat valley is not enough: the QP's predicted gain must be this share of the tolerance. */
const REMAINING_GAIN = 0.1;

/** A slope within this many times the noise in Φ has no reliable sign. */
const FLAT = 100;

/** Steps along a flat Φ are taken on trust while they lower the error, and this many times when they do not. */
const FLAT_STEPS = 3;

/** The least number of slow steps that ends the iteration; for a larger problem it is n. */
const SLOW_STEPS = 10;

/** As shares of a small f: a slope that is flat, and a gain that leads to zero, in a scaled step this short. */
const SETTLED = { slope: 1e-3, gain: 0.1, step: 1e-2 };

/** An optimality error that no one would take for a stationary point's. */
const STEEP = 0.01;

/** Decides when the iteration stops, and names the reason. Whether the point is good is for the final check to say. */
export class Termination {
  readonly watch: StallWatch;

  constructor(
    private readonly context: Context,
    private readonly direction: Direction,
    private readonly merit: Merit,
    private readonly incumbent: Incumbent,
  ) {
    this.watch = new StallWatch(context, merit, incumbent);
  }

  /** The reason to stop at the current point, if there is one. `trouble` is what the direction ran into. */
  check(trouble: Code | undefined): Code | undefined {
    const { m, derivatives } = this.context;
    this.incumbent.offer(this.context.evidence);
    this.watch.notePoint();
    if (derivatives.failure >= 0) return derivatives.failure === m ? Code.objectiveFails : Code.constraintFails;
    return this.convergence() ?? this.divergence() ?? trouble ?? this.deadEnd() ?? this.stall();
  }

  /** After a stop: whether it is that of runaway iterates, which rounding has halted on a steep slope. */
  get isHaltedFarOut(): boolean {
    return this.incumbent.latest.error > STEEP && this.isFarOutOnRows;
  }

  /** After the steps have stopped: whether they did so far out on a falling f, at a point that meets the rows there. */
  get isFarOutOnRows(): boolean {
    const { current, scaling, settings } = this.context;
    return this.hasRunAway(true) && isFeasibleAtItsScale(current, scaling, settings);
  }

  private hasRunAway(halted: boolean): boolean {
    const { problem, box, current, scaling, qp } = this.context;
    const origin = { x0: problem.x0, f: this.merit.firstF, slope: scaling.firstSlope, bounds: box };
    return hasRunAway(current, qp.x, origin, halted);
  }

  /** The reason to give when the line search finds no step. */
  get failedSearch(): Code {
    return this.incumbent.latest.apparentGrade === Grade.infeasible ? Code.smallInfeasibleStep : Code.noStep;
  }

  /** By how much f may still change, if B is right. */
  get remainingGain(): number {
    return this.direction.curvature + this.incumbent.latest.complementarity;
  }

  private convergence(): Code | undefined {
    const { current, scaling, settings } = this.context;
    if (this.incumbent.latest.apparentGrade !== Grade.optimal) return undefined;
    const f = Math.abs(current.f);
    const gain = this.remainingGain;
    const allowed = settings.tolerance * scaling.magnitude(f);
    if (gain <= REMAINING_GAIN * allowed && (f >= scaling.objectiveSize || gain === 0 || this.isSettled(f, gain))) {
      return Code.kkt;
    }
    return this.hasVanished && gain <= allowed / REMAINING_GAIN ? Code.smallDirection : undefined;
  }

  /** A small f passes any absolute test. It must also be flat by its own measure, or be on its way to zero. */
  private isSettled(f: number, gain: number): boolean {
    return (
      this.incumbent.latest.scaledResidual <= SETTLED.slope * f ||
      (gain >= SETTLED.gain * f && this.direction.length <= SETTLED.step)
    );
  }

  private get hasVanished(): boolean {
    return this.direction.length <= this.context.settings.tolerance ** 2;
  }

  /** The direction leads nowhere. */
  private deadEnd(): Code | undefined {
    const { direction, merit, watch } = this;
    const { apparentGrade: grade } = this.incumbent.latest;
    if (direction.singular && this.hasVanished) {
      return grade === Grade.infeasible ? Code.smallInfeasibleDirection : Code.smallSingularDirection;
    }
    if (direction.singular && grade >= Grade.acceptable && watch.stalled > 0) return Code.singularKkt;
    if (merit.slope > FLAT * merit.noise) return Code.noDescent;
    const flat = -merit.slope <= FLAT * merit.noise;
    return flat && grade !== Grade.infeasible && watch.stalled >= FLAT_STEPS ? Code.flatMerit : undefined;
  }

  /** The last steps have led nowhere. */
  private stall(): Code | undefined {
    const { n, settings } = this.context;
    const { slow, small, stalled, creeping } = this.watch;
    const infeasible = this.incumbent.latest.apparentGrade === Grade.infeasible;
    if (slow >= Math.max(n, SLOW_STEPS)) return Code.slowProgress;
    if (small > settings.resetAfter) return infeasible ? Code.smallInfeasibleStep : Code.smallSteps;
    return stalled >= settings.stallSteps || creeping ? Code.stalled : undefined;
  }

  /** Iterates that have run away are first brought back to the rows, to see whether f stays low. */
  private divergence(): Code | undefined {
    const { current, scaling, settings } = this.context;
    if (!this.hasRunAway(false)) return undefined;
    return isFeasibleAtItsScale(current, scaling, settings) ? Code.unbounded : Code.smallInfeasibleStep;
  }
}
