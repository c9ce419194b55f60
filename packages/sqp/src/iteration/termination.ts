import { Code } from "../outcome/codes.ts";
import { ACCEPTABLE_FACTOR, type FinalCheck, Grade } from "../outcome/final-check.ts";
import type { Context } from "./context.ts";
import type { Direction } from "./direction.ts";
import { K } from "./knobs.ts";
import type { LineSearch } from "./line-search.ts";
import type { Merit } from "./merit.ts";

/** f falls without limit when it has fallen this many times further than the start's slope and size would suggest. */
const UNBOUNDED_FALL = 1e12;

/** Decides when the iteration stops, and names the reason. Whether the point is good is for the final check to say. */
export class Termination {
  /** Steps in a row that did not improve the optimality error, and also …  */
  private stalledSteps = 0; // … did not lower Φ
  private smallSteps = 0; // … hardly moved x
  private slowSteps = 0; // … were nearly stationary and hardly changed f
  private creepingSteps = 0;
  private leastError: number = Infinity;
  private floor: number = NaN;
  private steps = 0;

  constructor(
    private readonly context: Context,
    private readonly direction: Direction,
    private readonly merit: Merit,
    private readonly finalCheck: FinalCheck,
  ) {}

  /** Forgets the steps so far. */
  restart(): void {
    this.stalledSteps = 0;
    this.smallSteps = 0;
    this.slowSteps = 0;
    this.creepingSteps = 0;
    this.steps = 0;
    this.leastError = Infinity;
  }

  /** The reason to stop at the current point, if there is one. `trouble` is what the direction ran into. */
  check(trouble: Code | undefined): Code | undefined {
    const { m, current, derivatives, scaling, settings } = this.context;
    const { direction, merit, finalCheck } = this;
    const { tolerance } = settings;
    finalCheck.check();
    if (derivatives.failure >= 0) return derivatives.failure === m ? Code.objectiveFails : Code.constraintFails;

    const { grade, error } = finalCheck;
    const feasible = grade >= Grade.feasible;
    if (grade === Grade.optimal) {
      const gain = direction.curvature + finalCheck.complementarity;
      const size = Math.max(Math.abs(current.f), (K.fFloor ?? 1e-3) * finalCheck.objectiveSize);
      if (gain <= (K.gain ?? 0.01) * tolerance * size) return Code.kkt;
      if (direction.length <= tolerance * tolerance) return Code.smallDirection;
    }
    if (Number.isNaN(this.floor)) this.floor = current.f - UNBOUNDED_FALL * (Math.abs(current.f) + scaling.objective);
    if (feasible && current.f < this.floor && scaling.length(current.x) > 1e6) return Code.unbounded;
    if (trouble !== undefined) return trouble;

    const progress = feasible
      ? error
      : Math.max(error, (current.violation / settings.feasibilityTolerance) * tolerance);
    if (progress < 0.5 * this.leastError) {
      this.leastError = progress;
      this.stalledSteps = 0;
      this.smallSteps = 0;
      this.slowSteps = 0;
    }
    const tiny = direction.length <= 0.01 * tolerance * tolerance;
    if (!feasible && tiny && direction.singular) return Code.smallInfeasibleDirection;
    if (feasible && direction.singular && this.stalledSteps > 0 && error <= ACCEPTABLE_FACTOR * tolerance)
      return Code.singularKkt;
    if (feasible && direction.singular && tiny) return Code.smallSingularDirection;
    if (merit.slope > 100 * merit.noise) return Code.noDescent;
    if (feasible && -merit.slope <= 100 * merit.noise && this.stalledSteps >= Math.min(3, settings.stallSteps))
      return Code.flatMerit;
    if (this.slowSteps >= Math.max(this.context.n, 10)) return Code.slowProgress;
    if (this.smallSteps > settings.resetAfter) return feasible ? Code.smallSteps : Code.smallInfeasibleStep;
    if (this.stalledSteps >= settings.stallSteps) return Code.stalled;
    if (this.creepingSteps >= (K.creep ?? 8)) return Code.smallInfeasibleStep;
    return undefined;
  }

  /** Call after the move. */
  noteStep(search: LineSearch): void {
    const { n, current, trial: previous, scaling, settings } = this.context;
    const { merit, finalCheck } = this;
    const { tolerance, stallTolerance } = settings;
    let small = true;
    for (let j = 0; j < n && small; j++) {
      small =
        Math.abs(current.x[j] - previous.x[j]) <=
        (Math.abs(current.x[j]) + 0.01 * scaling.variables[j]) * tolerance * (K.small ?? 1e-2);
    }
    const fall = merit.value - search.merit;
    const size = Math.abs(previous.f) + (merit.value - previous.f);
    const nearlyStationary = finalCheck.grade >= Grade.feasible && finalCheck.error <= 10 * tolerance;
    const slow =
      nearlyStationary &&
      Math.abs(current.f - previous.f) <=
        0.01 * tolerance * Math.max(Math.abs(current.f), 1e-3 * finalCheck.objectiveSize);
    this.smallSteps = small ? this.smallSteps + 1 : 0;
    this.stalledSteps = fall <= Math.max(stallTolerance * size, merit.noise) ? this.stalledSteps + 1 : 0;
    this.slowSteps = slow ? this.slowSteps + 1 : 0;
    const creeping =
      finalCheck.grade === Grade.infeasible &&
      search.stepSize < (K.creepStep ?? 0.02) &&
      current.infeasibility > 0.9 * previous.infeasibility;
    this.creepingSteps = creeping ? this.creepingSteps + 1 : 0;
    this.steps++;
  }
}
