import type { Settings } from "@karush/problem";
import type { Box, Sizes, Task } from "@karush/problem/internal";
import type { Irregular } from "../evaluation/irregular.ts";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Gradients } from "../step/gradients.ts";

/** Each nudge goes to the best of this many points. Values are cheap, and one point in two may lead back. */
const CANDIDATES = 6;

interface Needs {
  irregular: Irregular;
  box: Box;
  iterates: Iterates;
  scaling: Pick<Sizes, "variables">;
  gradients: Pick<Gradients, "moveOrStay">;
  settings: Pick<Settings, "maxViolation">;
}

/** Moves off a point at which first derivatives give no guidance. */
export class Nudge {
  constructor(private readonly needs: Needs) {}

  /** Moves each variable by about `reach` of its size, and takes the gradients there. Returns false if it cannot. */
  *apply(reach: number): Task<boolean> {
    const { iterates, gradients, settings } = this.needs;
    const { trial, spare } = iterates;
    let found = false;
    for (let k = 0; k < CANDIDATES; k++) {
      if (!this.moveTrial(reach)) return false;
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

  /** Puts the trial point near x. Returns false if no variable can move. */
  private moveTrial(reach: number): boolean {
    const { irregular, box, iterates, scaling } = this.needs;
    const { current, trial } = iterates;
    for (let j = 0; j < current.x.length; j++) {
      trial.x[j] = box.project(j, current.x[j] + irregular.step(box, j, current.x[j], scaling.variables[j], reach));
    }
    return !trial.coincidesWith(current);
  }
}
