import { Code } from "../outcome/codes.ts";
import type { FinalCheck } from "../outcome/final-check.ts";
import { Grade } from "../outcome/incumbent.ts";
import type { Context } from "./context.ts";
import type { Direction } from "./direction.ts";
import type { Merit } from "./merit.ts";
import { StallWatch } from "./stall-watch.ts";

/** A small gradient in a flat valley is not enough: the gain that the QP predicts must be this share of the tolerance. */
const REMAINING_GAIN = 0.1;

/** A slope within this many times the noise in Φ has no reliable sign. */
const FLAT = 100;

/** Steps along a flat Φ are taken on trust while they lower the error, and this many times when they do not. */
const FLAT_STEPS = 3;

/** The least number of slow steps that ends the iteration; for a larger problem it is n. */
const SLOW_STEPS = 10;

/** The objective is unbounded when x has grown by the first factor while f fell, or f is below the second. */
const DIVERGENCE = { x: 1e20, f: -1e100 };

/** Decides when the iteration stops, and names the reason. Whether the point is good is for the final check to say. */
export class Termination {
  readonly watch: StallWatch;

  constructor(
    private readonly context: Context,
    private readonly direction: Direction,
    private readonly merit: Merit,
    private readonly finalCheck: FinalCheck,
  ) {
    this.watch = new StallWatch(context, merit, finalCheck);
  }

  /** The reason to stop at the current point, if there is one. `trouble` is what the direction ran into. */
  check(trouble: Code | undefined): Code | undefined {
    const { m, derivatives } = this.context;
    this.finalCheck.check();
    this.watch.notePoint();
    if (derivatives.failure >= 0) return derivatives.failure === m ? Code.objectiveFails : Code.constraintFails;
    if (this.diverges()) return Code.unbounded;
    return this.convergence() ?? trouble ?? this.deadEnd() ?? this.stall();
  }

  /** By how much f may still change, if B is right. */
  get remainingGain(): number {
    return this.direction.curvature + this.finalCheck.complementarity;
  }

  private convergence(): Code | undefined {
    const { current, scaling, settings } = this.context;
    const { tolerance } = settings;
    if (this.finalCheck.grade !== Grade.optimal) return undefined;
    if (this.remainingGain <= REMAINING_GAIN * tolerance * scaling.magnitude(current.f)) return Code.kkt;
    return this.hasVanished ? Code.smallDirection : undefined;
  }

  private get hasVanished(): boolean {
    return this.direction.length <= this.context.settings.tolerance ** 2;
  }

  /** The direction leads nowhere. */
  private deadEnd(): Code | undefined {
    const { direction, merit, watch } = this;
    const { grade } = this.finalCheck;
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
    const infeasible = this.finalCheck.grade === Grade.infeasible;
    if (slow >= Math.max(n, SLOW_STEPS)) return Code.slowProgress;
    if (small > settings.resetAfter) return infeasible ? Code.smallInfeasibleStep : Code.smallSteps;
    return stalled >= settings.stallSteps || creeping ? Code.stalled : undefined;
  }

  private diverges(): boolean {
    const { n, m, problem, current, scaling, settings } = this.context;
    let far = current.f < DIVERGENCE.f;
    for (let j = 0; j < n && !far; j++) {
      far = Math.abs(current.x[j]) >= DIVERGENCE.x * Math.max(1, Math.abs(problem.x0[j]));
    }
    if (!(far && current.f < this.merit.startF) || this.finalCheck.grade === Grade.optimal) return false;
    // That far out, rounding alone misses a row by more than the tolerance in the caller's units.
    for (let i = 0; i < m; i++) {
      if (current.misses[i] > settings.feasibilityTolerance * Math.max(1, scaling.rows[i])) return false;
    }
    return true;
  }
}
