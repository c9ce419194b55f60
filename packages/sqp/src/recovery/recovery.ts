import { Iterate } from "../evaluation/iterate.ts";
import type { Task } from "../evaluation/pending.ts";
import type { Iteration } from "../iteration/iteration.ts";
import { K } from "../iteration/knobs.ts";
import { Grade } from "../outcome/final-check.ts";
import { MeasuredCurvature } from "./measured-curvature.ts";
import { Nudge } from "./nudge.ts";
import { Restoration } from "./restoration.ts";

/** The ladder of remedies, tried in turn before a solve gives up. Each returns whether the iteration should go on. */
export class Recovery {
  /** The violation is at a local minimum above the tolerance. */
  infeasible = false;
  readonly nudge: Nudge;
  private readonly restoration: Restoration;
  private readonly curvature: MeasuredCurvature;
  private readonly leastViolated: Iterate;
  private rung = 0;
  private lastF: number = Infinity;
  private shift: number = Infinity;
  private returns = 0;
  private restorations = 0;

  static room(n: number, m: number): number {
    return Restoration.room(n, m) + MeasuredCurvature.room(n, m) + Iterate.room(n, m);
  }

  constructor(private readonly iteration: Iteration) {
    const { workspace, n, m } = iteration.context;
    this.nudge = new Nudge(iteration);
    this.restoration = new Restoration(iteration);
    this.curvature = new MeasuredCurvature(iteration);
    this.leastViolated = new Iterate(workspace, n, m);
  }

  /** After the iteration has stopped short of a solution. */
  *respond(): Task<boolean> {
    const { finalCheck } = this.iteration;
    if (finalCheck.grade !== Grade.infeasible) return yield* this.improveModel();
    return ++this.restorations <= (K.restorations ?? 30) && (yield* this.restoreFeasibility(0));
  }

  /** Phase −1, from the current point and then from nudged ones. */
  *restoreFeasibility(goal: number): Task<boolean> {
    const { context, workingSet, hessian, direction, merit, finalCheck } = this.iteration;
    const { leastViolated } = this;
    context.notices?.send("recovery", "the violation alone is reduced");
    let minimal = false;
    for (let attempt = 0; ; attempt++) {
      let outcome = yield* this.restoration.restore(goal);
      while (
        outcome !== "restored" &&
        context.derivatives.differences?.method === "forward" &&
        context.derivatives.refineDifferences()
      ) {
        yield* workingSet.refresh();
        outcome = yield* this.restoration.restore(goal);
      }
      if (outcome === "restored") break;
      if (attempt === 0 || context.current.infeasibility < leastViolated.infeasibility) {
        leastViolated.copyFrom(context.current);
        minimal = outcome === "minimal";
      }
      if (finalCheck.best.grade >= Grade.feasible) {
        if (++this.returns > 2) return false;
        context.current.copyFrom(finalCheck.best.iterate);
        yield* workingSet.refresh();
        break;
      }
      if (attempt < (K.nudges ?? 3) && (yield* this.nudge.apply([0.01, 0.3, 1, 1, 3, 3, 10, 10][attempt]))) continue;
      context.current.copyFrom(leastViolated);
      finalCheck.settleUnchecked();
      this.infeasible = minimal;
      return false;
    }
    hessian.restart();
    direction.activeSet.guess();
    merit.restart();
    return true;
  }

  /** At a feasible point: the gradients may be too coarse, or B may be wrong. */
  private *improveModel(): Task<boolean> {
    const { context, hessian, direction, finalCheck } = this.iteration;
    const { current, notices, settings } = context;
    const size = Math.max(Math.abs(current.f), 1e-3 * finalCheck.objectiveSize);
    if (
      this.shift <= 1e-4 &&
      direction.curvature + finalCheck.complementarity <= Math.max(1e-10 * size, 100 * this.iteration.merit.noise) &&
      this.lastF - current.f <= 1e-9 * size
    ) {
      finalCheck.settle(Math.max(finalCheck.grade, Grade.acceptable) as Grade);
      if (this.rung >= (K.sure ?? 1)) return false;
    }
    if (this.lastF - current.f > settings.tolerance * size * (K.rungGain ?? 1e-2)) this.rung = 0;
    this.lastF = current.f;
    this.shift = Infinity;
    switch (this.rung++) {
      case 0:
      case 2:
      case 3:
        notices?.send("recovery", "the curvature is measured by differences of gradients");
        this.shift = yield* this.curvature.measure();
        return true;
      case 1:
        notices?.send("restart", "the steps make no progress");
        hessian.restart();
        return true;
      default:
        return false;
    }
  }
}
