import type { Settings } from "@karush/problem";
import { Code, Grade, hasRunAway, type Incumbent, isFeasibleAtItsScale, type Setup } from "@karush/problem/internal";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Scaling } from "../scaling/scaling.ts";
import type { Direction } from "../step/direction.ts";
import type { Merit } from "../step/merit.ts";
import type { StallWatch } from "./stall-watch.ts";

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

interface Needs {
  setup: Setup<Settings>;
  iterates: Pick<Iterates, "current">;
  scaling: Scaling;
  direction: Pick<Direction, "length" | "curvature" | "singular">;
  d: Float64Array;
  merit: Pick<Merit, "slope" | "noise">;
  incumbent: Pick<Incumbent, "latest">;
  watch: Pick<StallWatch, "stalled" | "small" | "slow" | "creeping">;
}

/** Decides when the iteration stops, and names the reason. Whether the point is good is for the final check to say. */
export class StoppingTests {
  /** f where the first phase began, which no restart changes. */
  firstF: number = NaN;

  constructor(private readonly needs: Needs) {}

  /**
   * The reason to stop at the point just graded, if there is one. `gradientFailure` is the index of a gradient that is
   * not finite there, or −1, and `trouble` is what the direction ran into.
   */
  check(gradientFailure: number, trouble: Code | undefined): Code | undefined {
    const { objectiveIndex } = this.needs.iterates.current;
    if (gradientFailure >= 0) return gradientFailure === objectiveIndex ? Code.objectiveFails : Code.constraintFails;
    return this.convergence() ?? this.divergence() ?? trouble ?? this.deadEnd() ?? this.stall();
  }

  /** After a stop: whether it is that of runaway iterates, which rounding has halted on a steep slope. */
  get isHaltedOnSlope(): boolean {
    return this.needs.incumbent.latest.error > STEEP && this.isHaltedFarOut(this.needs.d);
  }

  /** Whether steps along d have stopped far out on a falling f, at a point that meets the rows there. */
  isHaltedFarOut(d: Float64Array): boolean {
    return this.hasRunAway(d, true) && this.isFeasibleAtItsScale;
  }

  /** The reason to give when the line search finds no step. */
  get failedSearch(): Code {
    return this.grade === Grade.infeasible ? Code.smallInfeasibleStep : Code.noStep;
  }

  /** By how much f may still change, if B is right. */
  get remainingGain(): number {
    return this.needs.direction.curvature + this.needs.incumbent.latest.complementarity;
  }

  private get grade(): Grade {
    return this.needs.incumbent.latest.apparentGrade;
  }

  private convergence(): Code | undefined {
    const { setup, iterates, scaling } = this.needs;
    if (this.grade !== Grade.optimal) return undefined;
    const f = Math.abs(iterates.current.f);
    const gain = this.remainingGain;
    const allowed = setup.settings.tolerance * scaling.magnitude(f);
    if (gain <= REMAINING_GAIN * allowed && (f >= scaling.objectiveSize || gain === 0 || this.isSettled(f, gain))) {
      return Code.kkt;
    }
    return this.hasVanished && gain <= allowed / REMAINING_GAIN ? Code.smallDirection : undefined;
  }

  /** A small f passes any absolute test. It must also be flat by its own measure, or be on its way to zero. */
  private isSettled(f: number, gain: number): boolean {
    const { incumbent, direction } = this.needs;
    if (incumbent.latest.scaledResidual <= SETTLED.slope * f) return true;
    return gain >= SETTLED.gain * f && direction.length <= SETTLED.step;
  }

  private get hasVanished(): boolean {
    return this.needs.direction.length <= this.needs.setup.settings.tolerance ** 2;
  }

  /** The direction leads nowhere. */
  private deadEnd(): Code | undefined {
    const { direction, merit, watch } = this.needs;
    const { grade } = this;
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
    const { problem, settings } = this.needs.setup;
    const { slow, small, stalled, creeping } = this.needs.watch;
    if (slow >= Math.max(problem.n, SLOW_STEPS)) return Code.slowProgress;
    if (small > settings.resetAfter)
      return this.grade === Grade.infeasible ? Code.smallInfeasibleStep : Code.smallSteps;
    return stalled >= settings.stallSteps || creeping ? Code.stalled : undefined;
  }

  /** Iterates that have run away are first brought back to the rows, to see whether f stays low. */
  private divergence(): Code | undefined {
    if (!this.hasRunAway(this.needs.d, false)) return undefined;
    return this.isFeasibleAtItsScale ? Code.unbounded : Code.smallInfeasibleStep;
  }

  private hasRunAway(d: Float64Array, halted: boolean): boolean {
    const { setup, iterates, scaling } = this.needs;
    const origin = { x0: setup.problem.x0, f: this.firstF, slope: scaling.firstSlope, bounds: setup.box };
    return hasRunAway(iterates.current, d, origin, halted);
  }

  private get isFeasibleAtItsScale(): boolean {
    const { setup, iterates, scaling } = this.needs;
    return isFeasibleAtItsScale(iterates.current, scaling, setup.settings);
  }
}
