import type { Settings } from "@karush/problem";
import {
  Code,
  Grade,
  hasRunAway,
  type Incumbent,
  isFeasibleAtItsScale,
  isNegligible,
  type Setup,
  tendsToZero,
} from "@karush/problem/internal";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Scaling } from "../scaling/scaling.ts";
import type { Direction } from "../step/direction.ts";
import type { Merit } from "../step/merit.ts";
import type { StallWatch } from "./stall-watch.ts";

/** A model that is only a guess must see no more than this share of the gain that the verdict allows. */
const REMAINING_GAIN = 0.1;

/** A slope within this many times the noise in Φ has no reliable sign. */
const FLAT = 100;

/** Steps along a flat Φ are taken on trust while they lower the error, and this many times when they do not. */
const FLAT_STEPS = 3;

/** The least number of slow steps that ends the iteration; for a larger problem it is n. */
const SLOW_STEPS = 6;

/** An optimality error that no one would take for a stationary point's. */
const STEEP = 0.01;

interface Needs {
  setup: Setup<Settings>;
  iterates: Pick<Iterates, "current">;
  derivatives: { gradient: Float64Array; hasDifferences: boolean };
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
  /** A look ahead has found rows in the way of a huge fall. */
  hasRowsAhead = false;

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

  private get grade(): Grade {
    return this.needs.incumbent.latest.apparentGrade;
  }

  private convergence(): Code | undefined {
    const { tolerance } = this.needs.setup.settings;
    const { optimality, remainder, basis, complementarity } = this.needs.incumbent.latest;
    if (this.grade === Grade.optimal) {
      if (this.isStillFalling) return undefined;
      const gain = Math.max(remainder.gain, complementarity) / REMAINING_GAIN;
      if (basis !== "guess" || isNegligible(remainder, tolerance, gain)) return Code.kkt;
      return this.hasVanished ? Code.smallDirection : undefined;
    }
    // The model sees no gain that a step could show, and only a measurement can tell whether it is right.
    const isSpent = this.grade !== Grade.infeasible && optimality <= tolerance && remainder.gain <= remainder.noise;
    return isSpent ? Code.flatMerit : undefined;
  }

  /** Differences have cost so much that an f on its way to 0 is followed for as long as the steps make progress. */
  private get isStillFalling(): boolean {
    const { setup, derivatives, incumbent, watch } = this.needs;
    const { remainder } = incumbent.latest;
    if (!derivatives.hasDifferences || !tendsToZero(remainder) || watch.slow >= FLAT_STEPS) return false;
    return !isNegligible({ ...remainder, move: Infinity }, setup.settings.tolerance);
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
    const { setup, iterates, derivatives, scaling } = this.needs;
    const { firstF: f, hasRowsAhead } = this;
    const origin = { x0: setup.problem.x0, f, slope: scaling.firstSlope, bounds: setup.box, hasRowsAhead };
    if (!hasRunAway(iterates.current, d, origin, halted)) return false;
    // A slope that has died away is that of an asymptote.
    return scaling.slope(derivatives.gradient, 0) >= setup.settings.tolerance * (f - iterates.current.f);
  }

  private get isFeasibleAtItsScale(): boolean {
    const { setup, iterates, scaling } = this.needs;
    return isFeasibleAtItsScale(iterates.current, scaling, setup.settings);
  }
}
