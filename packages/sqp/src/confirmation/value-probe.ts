import type { Settings } from "@karush/problem";
import { type Box, ROW_NOISE_MARGIN, type Task } from "@karush/problem/internal";
import type { Evaluator } from "../evaluation/evaluator.ts";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Scaling } from "../scaling/scaling.ts";

/** What the values show along a line. `kink`: they rise, but in proportion to the distance and not to its square. */
export type Finding = "fall" | "rise" | "kink" | "nothing";

/** A step that shows nothing grows by the first factor, and one that falls by the second, up to this scaled length. */
const GROWTH = { blind: 30, falling: 4, farthest: 1e10 };

/** A move is along a row while it changes the row by less than this share of the row's size. */
const ALONG = 5e-4;

const ROUNDING = 10 * Number.EPSILON;

/** Over a quarter of the distance a parabola rises a sixteenth as much, and a kink a quarter. */
const QUARTER = { distance: 1 / 4, rise: 1 / 8 };

/** What is asked of the values near a point. */
export interface Scrutiny {
  /** The bounds', then the rows'. */
  multipliers: Float64Array;
  /** The least change in the Lagrangian that counts, and the least that is not noise. */
  significant: number;
  resolution: number;
  /** Both sides are looked at, since the slope is in doubt; and the shape of a rise, since the curvature is. */
  bothSides: boolean;
  shape: boolean;
}

interface Needs {
  settings: Settings;
  box: Box;
  evaluator: Pick<Evaluator, "sample">;
  iterates: Iterates;
  scaling: Scaling;
}

/** Looks along lines through the current point, by values of the Lagrangian alone. A fall is left in the trial point. */
export class ValueProbe {
  constructor(
    private readonly needs: Needs,
    private readonly scrutiny: Scrutiny,
  ) {}

  /** A variable may be far larger than it seems, so the step grows from `first` until it shows an effect. */
  *along(direction: Float64Array, first: number): Task<Finding> {
    const { significant, bothSides, shape } = this.scrutiny;
    const farthest = GROWTH.farthest / this.needs.scaling.length(direction);
    for (let step = first; step > 0 && step <= farthest; step *= GROWTH.blind) {
      const ahead = yield* this.change(direction, step);
      if (ahead < -significant) return yield* this.follow(direction, step, ahead, farthest);
      // At first a rise is curvature, which is the same on both sides; after a flat stretch it may be a slope.
      const looksBack = bothSides || Number.isNaN(ahead) || (ahead > significant && step > first);
      const behind = looksBack ? yield* this.change(direction, -step) : 0;
      if (behind < -significant) return yield* this.follow(direction, -step, behind, farthest);
      if (ahead > significant || behind > significant) {
        return shape && (yield* this.isKinked(direction, step, ahead + behind)) ? "kink" : "rise";
      }
      if (Number.isNaN(ahead) && Number.isNaN(behind)) break;
    }
    return "nothing";
  }

  /**
   * For each of many lines, whether its first steps to both sides show a rise and no fall. These points are independent,
   * so they can be evaluated at the same time. `aim(k)` writes a line's direction, and returns its first step.
   */
  *screen(lines: number, direction: Float64Array, aim: (k: number) => number): Task<boolean[]> {
    const { evaluator, iterates } = this.needs;
    const { significant } = this.scrutiny;
    const rises: boolean[] = [];
    let step = 0;
    const move = (k: number): void => {
      step = aim(k % lines) * (k < lines ? 1 : -1);
      this.moveTrial(direction, step);
    };
    yield* evaluator.sample(iterates.trial, 2 * lines, move, (k) => {
      const change = this.changeAtTrial(direction, step);
      // A fall on either side stands.
      if (Math.abs(change) > significant && rises[k % lines] !== false) rises[k % lines] = change > 0;
    });
    return rises;
  }

  /** Whether that one step falls. */
  *fallsAt(direction: Float64Array, step: number): Task<boolean> {
    return (yield* this.change(direction, step)) < -this.scrutiny.significant;
  }

  private *isKinked(direction: Float64Array, step: number, rise: number): Task<boolean> {
    const near = QUARTER.distance * step;
    const nearRise = (yield* this.change(direction, near)) + (yield* this.change(direction, -near));
    return nearRise > QUARTER.rise * rise + this.scrutiny.resolution;
  }

  private *follow(direction: Float64Array, firstStep: number, firstChange: number, farthest: number): Task<"fall"> {
    const { iterates } = this.needs;
    for (let step = firstStep, change = firstChange; Math.abs(step) < farthest; ) {
      iterates.swapSpare();
      step *= GROWTH.falling;
      const next = yield* this.change(direction, step);
      if (!(next < change) || iterates.trial.failure >= 0) {
        iterates.swapSpare();
        break;
      }
      change = next;
    }
    return "fall";
  }

  /** The change in the Lagrangian over a step; NaN if the bounds, the rows or the domain rule it out. */
  private *change(direction: Float64Array, step: number): Task<number> {
    const { iterates } = this.needs;
    if (!this.moveTrial(direction, step)) return NaN;
    if (iterates.trial.coincidesWith(iterates.current)) return 0;
    const pending = iterates.evaluateTrial();
    if (pending) yield pending;
    return this.changeAtTrial(direction, step);
  }

  /** Returns false if the bounds bar the whole move. */
  private moveTrial(direction: Float64Array, step: number): boolean {
    const { box, iterates } = this.needs;
    const { current, trial } = iterates;
    let isBarred = true;
    for (let j = 0; j < direction.length; j++) {
      const wanted = current.x[j] + step * direction[j];
      trial.x[j] = box.project(j, wanted);
      if (direction[j] !== 0 && (trial.x[j] === wanted || trial.x[j] !== current.x[j])) isBarred = false;
    }
    return !isBarred;
  }

  private changeAtTrial(direction: Float64Array, step: number): number {
    const { settings, iterates, scaling } = this.needs;
    const { current, trial } = iterates;
    const { multipliers } = this.scrutiny;
    const n = direction.length;
    if (trial.infeasibility > settings.maxViolation) return NaN;
    let forces = 0;
    let trespass = 0;
    for (let i = 0; i < current.violations.length; i++) {
      // The Lagrangian speaks only for moves along the rows that have a multiplier, and within those that have none.
      const noise = ROW_NOISE_MARGIN * scaling.rowNoise[i];
      if (multipliers[n + i] === 0)
        trespass += Math.max(0, trial.violations[i] - current.violations[i] - noise) / scaling.rows[i];
      else if (Math.abs(trial.values[i] - current.values[i]) > ALONG * scaling.rows[i] + noise) return NaN;
      forces += Math.abs(multipliers[n + i]) * scaling.rows[i];
    }
    const change = trial.lagrangianChangeFrom(current, multipliers);
    if (trespass > ALONG || (change < 0 && ALONG * -change <= trespass * scaling.objectivePeak)) return NaN;
    // The terms of the rows, and so their rounding, grow with the distance.
    return Math.abs(change) <= ROUNDING * forces * Math.abs(step) * scaling.length(direction) ? 0 : change;
  }
}
