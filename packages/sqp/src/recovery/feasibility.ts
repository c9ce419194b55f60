import type { Allocator } from "@karush/linalg/internal";
import {
  Grade,
  Iterate,
  isFeasible,
  isLostInRounding,
  isNearlyFeasible,
  OF_TERMS,
  type Task,
} from "@karush/problem/internal";
import type { Parts } from "../iteration/parts.ts";
import { checkWithLeastSquares } from "./least-squares-multipliers.ts";
import type { Nudge } from "./nudge.ts";
import { Restoration, type RestorationOutcome } from "./restoration.ts";

/** How far x is nudged from each successive minimum of the violation: first to tell a saddle, then to leave a dip. */
const NUDGES = [0.01, 0.3, 1];

/** If even the last of those changes ψ by less than this share, the variables may be far larger than they seem. */
const FLAT = { share: 1e-6, nudges: [1e2, 1e4, 1e6, 1e8] };

/**
 * Damped steps may creep along a valley that the SQP iteration's Newton steps would cross. So it gets its turn
 * again after this many steps, and each later restoration may take twice as many.
 */
const FIRST_ALLOWANCE = 50;

/** Restorations in one solve, and how many of them may end by going back to a feasible point seen before. */
const MOST = { restorations: 30, returns: 2 };

/** What to do when the iteration stops at a point that is not feasible. */
export class FeasibilityRecovery {
  /** The solve ended at a local minimum of the violation, above the tolerance. */
  infeasible = false;
  private readonly restoration: Restoration;
  private readonly leastViolated: Iterate;
  private restorations = 0;
  private returns = 0;

  constructor(
    memory: Allocator,
    private readonly parts: Parts,
    private readonly nudge: Nudge,
  ) {
    const { n, rows } = parts.problem;
    this.restoration = new Restoration(memory, parts);
    this.leastViolated = new Iterate(memory, n, rows.length);
  }

  /** Seeks a feasible point, or with a `goal` one with ψ below that. Returns whether the iteration should go on. */
  *recover(goal: number = 0): Task<boolean> {
    const { notices, iterates, scaling, merit, termination, incumbent } = this.parts;
    const { leastViolated } = this;
    if (this.restorations === MOST.restorations) return false;
    const steps = goal > 0 ? Infinity : FIRST_ALLOWANCE * 2 ** this.restorations++;
    if (incumbent.best.grade !== Grade.infeasible) merit.tightenViolationLimit(iterates.current);
    notices?.send("recovery", "the violation alone is reduced");
    let minimal = false;
    let isFlat = false;
    for (let attempt = 0; ; attempt++) {
      const outcome = yield* this.restore(goal, steps);
      if (outcome === "restored" || outcome === "unfinished") break;
      if (termination.isHaltedFarOut(this.restoration.d)) break;
      if (incumbent.best.grade !== Grade.infeasible) return yield* this.returnToFeasible();
      if (attempt === 0 || iterates.current.infeasibility < leastViolated.infeasibility) {
        leastViolated.copyFrom(iterates.current);
        minimal = outcome === "minimal" && !isLostInRounding(iterates.current, scaling);
      }
      if (outcome === "stuck" && goal > 0) break;
      const reach = NUDGES.at(attempt) ?? (isFlat ? FLAT.nudges.at(attempt - NUDGES.length) : undefined);
      const before = iterates.current.infeasibility;
      if (reach !== undefined && (yield* this.nudge.apply(reach))) {
        isFlat = Math.abs(iterates.current.infeasibility - before) <= FLAT.share * before;
        continue;
      }
      yield* this.parts.goTo(leastViolated);
      yield* checkWithLeastSquares(this.parts, true);
      this.infeasible = minimal;
      return false;
    }
    this.parts.restart();
    return true;
  }

  /** The same from the best point seen, for when the current one is too far out to be of use. */
  *recoverFromBest(): Task<boolean> {
    yield* this.parts.goTo(this.parts.incumbent.iterate);
    return yield* this.recover();
  }

  private *restore(goal: number, steps: number): Task<RestorationOutcome> {
    const { settings, iterates, derivatives, scaling, gradients } = this.parts;
    const outcome = yield* this.restoration.restore(goal, steps);
    // Rows that are met but for terms that vanish get one restoration. What it leaves is measured against their size.
    if (isNearlyFeasible(iterates.current, scaling, settings)) scaling.leastTerms = 1 / OF_TERMS;
    if (outcome !== "minimal") return outcome;
    // Neither the steps of the differences nor noise may be all that is in the way.
    yield* derivatives.noise.measure(iterates.current, scaling.variables);
    if (isFeasible(iterates.current, scaling, settings)) return "restored";
    if (!derivatives.hasUnprovenDifferences) return outcome;
    yield* gradients.calibrate(settings.tolerance * scaling.objective);
    return yield* this.restoration.restore(goal, steps);
  }

  private *returnToFeasible(): Task<boolean> {
    const { incumbent } = this.parts;
    if (this.returns++ === MOST.returns) return false;
    yield* this.parts.goTo(incumbent.iterate);
    this.parts.restart();
    return true;
  }
}
