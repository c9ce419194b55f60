import type { Task } from "@karush/problem/internal";
import type { Iteration } from "../iteration/iteration.ts";

/** Each nudge goes to the best of this many points. Values are cheap, and one point in two may lead back. */
const CANDIDATES = 6;

/** Park and Miller's generator, whose products stay exact in a double. */
const GENERATOR = { multiplier: 48271, modulus: 2147483647 };

/** Moves off a point at which first derivatives give no guidance. The moves are irregular, but always the same. */
export class Nudge {
  private seed = 1;

  constructor(private readonly iteration: Iteration) {}

  /** Moves each variable by about `reach` of its size, and takes the gradients there. Returns false if it cannot. */
  *apply(reach: number): Task<boolean> {
    const { context, gradients } = this.iteration;
    const { trial, spare, evaluator } = context;
    let found = false;
    for (let k = 0; k < CANDIDATES; k++) {
      if (!this.place(reach, () => true)) return false;
      yield evaluator.evaluate(trial);
      if (trial.failure >= 0 || !context.respectsMaxViolation(trial)) continue;
      // The smaller violation wins, and then the smaller f.
      if (found && (trial.infeasibility - spare.infeasibility || trial.f - spare.f) >= 0) continue;
      spare.copyFrom(trial);
      found = true;
    }
    if (!found) return false;
    trial.copyFrom(spare);
    return yield* gradients.moveOrStay();
  }

  /** Puts the trial point near x, with only the chosen variables moved. Returns false if none can move. */
  place(reach: number, chosen: (j: number) => boolean): boolean {
    const { n, box, current, trial, scaling } = this.iteration.context;
    let moved = false;
    for (let j = 0; j < n; j++) {
      const x = current.x[j];
      const step = chosen(j) ? reach * this.draw() * Math.min(scaling.variables[j], box.upper[j] - box.lower[j]) : 0;
      trial.x[j] = box.project(j, box.project(j, x + step) === x + step ? x + step : x - step);
      moved ||= trial.x[j] !== x;
    }
    return moved;
  }

  /** A number between ½ and 1, of either sign. */
  private draw(): number {
    this.seed = (this.seed * GENERATOR.multiplier) % GENERATOR.modulus;
    const uniform = this.seed / GENERATOR.modulus;
    return uniform < 0.5 ? uniform - 1 : uniform;
  }
}
