import type { Settings } from "@karush/problem";
import type { Box, Sizes, Task } from "@karush/problem/internal";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Gradients } from "../step/gradients.ts";

/** Each nudge goes to the best of this many points. Values are cheap, and one point in two may lead back. */
const CANDIDATES = 6;

/** Park and Miller's generator, whose products stay exact in a double. */
const GENERATOR = { multiplier: 48271, modulus: 2147483647 };

interface Needs {
  box: Box;
  iterates: Iterates;
  scaling: Pick<Sizes, "variables">;
  gradients: Pick<Gradients, "moveOrStay">;
  settings: Pick<Settings, "maxViolation">;
}

/** Moves off a point at which first derivatives give no guidance. The moves are irregular, but always the same. */
export class Nudge {
  private seed = 1;

  constructor(private readonly needs: Needs) {}

  /** Moves each variable by about `reach` of its size, and takes the gradients there. Returns false if it cannot. */
  *apply(reach: number): Task<boolean> {
    const { iterates, gradients, settings } = this.needs;
    const { trial, spare } = iterates;
    let found = false;
    for (let k = 0; k < CANDIDATES; k++) {
      if (!this.moveTrial(reach, () => true)) return false;
      yield iterates.evaluateTrial();
      if (trial.failure >= 0 || !iterates.trialKeepsWithin(settings.maxViolation)) continue;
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
  moveTrial(reach: number, chosen: (j: number) => boolean): boolean {
    const { box, iterates, scaling } = this.needs;
    const { current, trial } = iterates;
    let moved = false;
    for (let j = 0; j < current.x.length; j++) {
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
