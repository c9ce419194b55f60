import type { Task } from "../evaluation/pending.ts";
import type { Iteration } from "../iteration/iteration.ts";

/** Successive multiples of the golden ratio fill an interval evenly and never repeat, so they break any symmetry. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const ATTEMPTS = 4;

/** Moves off a point at which first derivatives give no guidance. The moves are irregular but always the same. */
export class Nudge {
  private phase = 0;

  constructor(private readonly iteration: Iteration) {}

  /** Moves each variable by about `size` of its scale, and takes the gradients there. Returns false if it cannot. */
  *apply(size: number): Task<boolean> {
    const { context, workingSet } = this.iteration;
    const { n, box, scaling, settings, evaluator } = context;
    for (let attempt = 0, reach = size; attempt < ATTEMPTS; attempt++, reach /= 10) {
      const { current, trial } = context;
      for (let j = 0; j < n; j++) {
        this.phase = (this.phase + GOLDEN) % 1;
        const extent = Math.min(Math.max(scaling.variables[j], Math.abs(current.x[j])), box.upper[j] - box.lower[j]);
        const step = reach * extent * (this.phase < 0.5 ? this.phase - 1 : this.phase);
        const inside = box.project(j, current.x[j] + step) === current.x[j] + step;
        trial.x[j] = box.project(j, current.x[j] + (inside ? step : -step));
      }
      if (trial.x.every((value, j) => value === current.x[j])) return false;
      yield evaluator.evaluate(trial);
      if (trial.failure >= 0 || trial.infeasibility > Math.max(settings.maxViolation, current.infeasibility)) continue;
      context.move();
      yield* workingSet.refresh();
      if (context.derivatives.failure < 0) return true;
      context.move();
      yield* workingSet.refresh();
    }
    return false;
  }
}
