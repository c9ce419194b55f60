import type { Settings } from "@karush/problem";
import { Grade, type Incumbent, type Iterate, isNegligible } from "@karush/problem/internal";
import type { Scaling } from "../scaling/scaling.ts";
import type { Merit } from "../step/merit.ts";

/** The error must fall to this share of its least value so far to count as progress. */
const PROGRESS = 0.5;

/** In units of the tolerance: a relative change in x that is none. */
const NO_CHANGE = 0.01;

/** A variable at zero has no relative change, so this share of its typical size is added to |x|. */
const SIZE_AT_ZERO = 0.01;

/** A window of steps is long enough for B to be learnt. It must change f, or the error, by these factors. */
const WINDOW = { steps: 50, stepsPerVariable: 2, objective: 1e-3, error: 0.1 };

interface Needs {
  merit: Pick<Merit, "value" | "noise" | "startF">;
  incumbent: Pick<Incumbent, "latest">;
  scaling: Scaling;
  settings: Settings;
}

/** Counts the steps that lead nowhere. A step that halves the optimality error or the violation is never one. */
export class StallWatch {
  /** Steps in a row that did not lower Φ. */
  stalled = 0;
  /** Steps in a row that hardly moved x. */
  small = 0;
  /** Steps in a row that gained as little as the model had predicted, which was next to nothing. */
  slow = 0;
  /** The last window of steps, each of which may have been fair, added up to nothing. */
  creeping = false;
  private leastError: number = Infinity;
  private windowSteps = 0;
  private windowF: number = NaN;
  private windowError: number = Infinity;

  constructor(private readonly needs: Needs) {}

  restart(current: Iterate): void {
    this.noteProgress(Infinity);
    this.beginWindow(current.f);
    this.creeping = false;
  }

  /** Call after the final check of a point. */
  notePoint(current: Iterate): void {
    const { merit, incumbent, scaling, settings } = this.needs;
    const { apparentGrade: grade, error } = incumbent.latest;
    const violation = (current.violation / settings.feasibilityTolerance) * settings.tolerance;
    const distance = grade === Grade.infeasible ? Math.max(error, violation) : error;
    if (distance < PROGRESS * this.leastError) this.noteProgress(distance);
    if (this.windowSteps < WINDOW.steps + WINDOW.stepsPerVariable * current.x.length) return;
    // A constant in f must not make a window look idle.
    const size = scaling.magnitude(Math.min(Math.abs(current.f), Math.abs(merit.startF - current.f)));
    const changed = Math.abs(this.windowF - current.f) > WINDOW.objective * size;
    this.creeping = !changed && !(this.leastError < WINDOW.error * this.windowError);
    this.beginWindow(current.f);
  }

  /** Call after a move, with Φ at the new point. */
  noteStep(previous: Iterate, current: Iterate, value: number): void {
    const { merit, incumbent, scaling, settings } = this.needs;
    const negligible = NO_CHANGE * settings.tolerance;
    let small = true;
    for (let j = 0; j < current.x.length && small; j++) {
      const size = Math.abs(current.x[j]) + SIZE_AT_ZERO * scaling.variables[j];
      small = Math.abs(current.x[j] - previous.x[j]) <= negligible * size;
    }
    const meritSize = Math.abs(previous.f) + (merit.value - previous.f);
    const stalled = merit.value - value <= Math.max(settings.stallTolerance * meritSize, merit.noise);
    const { apparentGrade, remainder } = incumbent.latest;
    const gain = Math.max(remainder.gain, Math.abs(current.f - previous.f));
    const slow = apparentGrade >= Grade.feasible && isNegligible(remainder, settings.tolerance, gain);
    this.small = small ? this.small + 1 : 0;
    this.stalled = stalled ? this.stalled + 1 : 0;
    this.slow = slow ? this.slow + 1 : 0;
    this.windowSteps++;
  }

  private noteProgress(error: number): void {
    this.leastError = error;
    this.stalled = 0;
    this.small = 0;
    this.slow = 0;
  }

  private beginWindow(f: number): void {
    this.windowSteps = 0;
    this.windowF = f;
    this.windowError = this.leastError;
  }
}
