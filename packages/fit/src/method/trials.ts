import type { Task } from "@karush/problem/internal";
import type { Constraints } from "../evaluation/constraints.ts";
import { Point } from "../evaluation/point.ts";
import type { Setup } from "../input/setup.ts";
import { makeFeasible } from "./feasible-step.ts";
import type { Linearization, Step, Subproblem } from "./subproblem.ts";

/** The current point, and the points tried from it. */
export class Trials {
  trial: Point;
  private spare: Point;

  constructor(
    private readonly setup: Setup,
    private readonly constraints: Constraints,
    private readonly subproblem: Subproblem,
    public current: Point,
  ) {
    this.trial = new Point(new Float64Array(current.residuals.length));
    this.spare = new Point(new Float64Array(current.residuals.length));
  }

  /** Tries the subproblem's step for that gradient, once it is feasible. Returns the fall in f, or NaN. */
  *take(step: Step, gradient: readonly number[], at: Linearization = this.current): Task<number> {
    const { constraints, subproblem } = this;
    if (!step.x.every(Number.isFinite)) return NaN;
    if (at.rows.length === 0) return yield* this.evaluate(step.x, []);
    const tolerance = this.setup.settings.feasibilityTolerance;
    const end = yield* makeFeasible(step, gradient, at, { subproblem, constraints, tolerance });
    return end ? yield* this.evaluate(end.x, end.rows) : NaN;
  }

  /** The same, but the trial point stays if its `fall` is the greater. */
  *takeIfBetter(step: Step, gradient: readonly number[], fall: number): Task<number> {
    [this.trial, this.spare] = [this.spare, this.trial];
    const other = yield* this.take(step, gradient);
    if (other > fall) return other;
    [this.trial, this.spare] = [this.spare, this.trial];
    return fall;
  }

  /** Makes x the trial point. Returns the fall in f, or NaN outside the domain. */
  *evaluate(x: number[], rows: number[]): Task<number> {
    const { current, trial } = this;
    const { loss, residuals, asynchronous } = this.setup;
    const pending = residuals.evaluate(x, trial.residuals);
    // An empty yield lets the runner look at its signal.
    if (asynchronous) yield pending;
    trial.x = x;
    trial.rows = rows;
    trial.f = loss.total(trial.residuals);
    return Number.isFinite(trial.f) ? loss.reduction(current.residuals, trial.residuals) : NaN;
  }

  /** The trial point and the current one change places. */
  accept(): void {
    [this.current, this.trial] = [this.trial, this.current];
  }
}
