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

/** The iterates diverge when x has grown by a factor, or f is below a value with no bound ahead, at a small scaled miss. */
const DIVERGENCE = { x: 1e20, f: -1e100, miss: 1e-4 };

/** A small f has settled when the slope is below this share of it; one that tends to 0, when the step is this short. */
const SETTLED = { share: 1e-3, step: globalThis.K?.step ?? 1e-2 };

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
    return this.convergence() ?? this.divergence() ?? trouble ?? this.deadEnd() ?? this.stall();
  }

  /** By how much f may still change, if B is right. */
  get remainingGain(): number {
    return this.direction.curvature + this.finalCheck.complementarity;
  }

  private convergence(): Code | undefined {
    const { current, scaling, settings } = this.context;
    const { grade, scaledResidual } = this.finalCheck;
    if (grade !== Grade.optimal) return undefined;
    const f = Math.abs(current.f);
    const gain = this.remainingGain;
    const allowed = settings.tolerance * scaling.magnitude(f);
    // A small f passes any absolute test. Then B must not foresee a long step, nor call f settled on a slope its size.
    const { length } = this.direction;
    const isSettled = gain < SETTLED.share * f ? scaledResidual <= SETTLED.share * f : length <= SETTLED.step;
    if (gain <= REMAINING_GAIN * allowed && (isSettled || f >= scaling.objectiveSize || gain === 0)) return Code.kkt;
    return this.hasVanished && gain <= allowed / REMAINING_GAIN ? Code.smallDirection : undefined;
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

  private divergence(): Code | undefined {
    const { n, m, problem, box, current, scaling } = this.context;
    const { d } = this.direction;
    let far = false;
    let free = current.f < DIVERGENCE.f;
    for (let j = 0; j < n; j++) {
      if (Math.abs(current.x[j]) >= DIVERGENCE.x * Math.max(1, Math.abs(problem.x0[j]))) far = true;
      if (free && d[j] !== 0) free = Math.abs(d[j] > 0 ? box.upper[j] : box.lower[j]) >= DIVERGENCE.x;
    }
    if (!((far || free) && current.f < this.merit.startF)) return undefined;
    // That far out, rounding alone misses a row by more than the tolerance in the caller's units.
    for (let i = 0; i < m; i++)
      if (current.misses[i] > DIVERGENCE.miss * Math.max(1, scaling.rows[i])) return undefined;
    return Code.unbounded;
  }
}
