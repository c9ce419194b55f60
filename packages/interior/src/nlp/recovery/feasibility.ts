import { Code, Grade, isLostInRounding, type Task } from "@karush/problem/internal";
import type { Journal } from "../../model/journal.ts";
import type { PrimalDual } from "../form/primal-dual.ts";
import type { Iteration } from "../iteration.ts";
import type { FinalCheck } from "../outcome/final-check.ts";
import type { Nudge } from "../start/nudge.ts";
import { goTo } from "../start/placement.ts";
import type { Restoration, RestorationStep } from "./restoration.ts";

/** Restoration hands back when θ has fallen to this share, at a point that the filter accepts. */
const RESTORED = { well: 0.1, barely: 0.9 };

/**
 * Damped steps may creep where Newton's would leap. So after this many, `barely` is enough, and each later restoration
 * may take twice as many.
 */
const FIRST_ALLOWANCE = 4;

/**
 * Where to go on from each successive minimum of the violation. A small nudge tells a saddle. The start may well be
 * nearer to the feasible set than f has led the iterates. Large nudges may leave a dip.
 */
const ESCAPES = [0.01, "start", 0.3, 1] as const;

/** If even those change the violation by less than this share, the variables may be far larger than they seem. */
const FLAT = { share: 1e-3, nudges: [1e2, 1e4, 1e8, 1e12] };

/** The second time, the start is moved only this far inside its bounds, since that move may be what went wrong. */
const CLOSE_MARGIN = 1e-6;

/** A violation within this factor of the tolerance is too near to feasible to be called a conflict. */
const CLEAR_EXCESS = 10;

/** What to do when the iteration stops at a point that is not feasible. */
export class FeasibilityRecovery {
  private restorations = 0;
  private escapes = 0;
  private isFlat = false;
  private hasSeenMinimum = false;

  constructor(
    private readonly iterate: PrimalDual,
    private readonly iteration: Iteration,
    private readonly restoration: Restoration,
    private readonly nudge: Nudge,
    private readonly finalCheck: FinalCheck,
    private readonly journal: Journal,
  ) {}

  /** Returns a reason to end the solve, or nothing if the iteration should go on. */
  *recover(): Task<Code | undefined> {
    const { iterate, iteration, finalCheck, journal } = this;
    const { acceptance } = iteration.lineSearch;
    const { mu } = iteration.barrierParameter;
    journal.notices?.send("recovery", "the violation alone is reduced");
    const first = iterate.point.infeasibility;
    const deadline = journal.steps + FIRST_ALLOWANCE * 2 ** this.restorations++;
    const goal = (): number => first * (journal.steps < deadline ? RESTORED.well : RESTORED.barely);
    acceptance.addToFilter(iterate.point, mu);
    let outcome = yield* this.restore((theta) => theta <= goal() && acceptance.passesFilter(iterate.point, mu));
    if (outcome === "moved") {
      iteration.resume();
      return undefined;
    }
    while (outcome !== "moved") {
      finalCheck.offer();
      this.hasSeenMinimum ||= outcome === "minimal" && !isLostInRounding(finalCheck.point, finalCheck.sizes);
      const k = this.escapes++;
      const way = ESCAPES.at(k) ?? (this.isFlat ? FLAT.nudges.at(k - ESCAPES.length) : undefined);
      if (way === undefined) return this.giveUp();
      const least = iterate.point.infeasibility;
      const { violation } = finalCheck;
      if (!this.escape(way)) continue;
      finalCheck.note();
      this.isFlat = Math.abs(finalCheck.violation - violation) <= FLAT.share * violation;
      // After a large nudge, f and Newton's undamped steps get their turn at once.
      if (way !== "start" && way !== ESCAPES[0]) break;
      if (iterate.point.infeasibility === 0) break;
      outcome = yield* this.restore((theta) => theta <= RESTORED.well ** 3 * least);
    }
    iteration.restart();
    return undefined;
  }

  /** Steps until the point is feasible or `isEnough`, or a limit is reached. Any of these counts as `moved`. */
  private *restore(isEnough: (infeasibility: number) => boolean): Task<RestorationStep> {
    const { iterate, restoration, finalCheck, journal } = this;
    restoration.begin();
    while (journal.reasonToStop === undefined) {
      const outcome = restoration.step();
      if (outcome !== "moved") return outcome;
      finalCheck.note();
      this.record();
      yield journal.pending;
      // A row that is met in the caller's units may not be in its own, which only the verdict knows.
      if (finalCheck.isFeasible) finalCheck.offer();
      if (finalCheck.isFeasible || isEnough(iterate.point.infeasibility)) break;
    }
    return "moved";
  }

  private escape(way: number | "start"): boolean {
    const { iterate } = this;
    const isStart = way === "start";
    this.journal.notices?.send("restart", `the violation falls no further, so x is ${isStart ? "reset" : "nudged"}`);
    return isStart ? goTo(iterate, iterate.form.program.x0, CLOSE_MARGIN) : this.nudge.apply(iterate.point.x, way);
  }

  private giveUp(): Code {
    this.finalCheck.offerNoted();
    const { best, iterate } = this.finalCheck.incumbent;
    const excess = iterate.violation / this.finalCheck.tolerances.feasibilityTolerance;
    // Below the tolerance, it is a tiny row that is violated in its own units.
    const isClear = excess > CLEAR_EXCESS || excess <= 1;
    const isInfeasible = this.hasSeenMinimum && isClear && best.grade === Grade.infeasible;
    return isInfeasible ? Code.infeasibleStationary : Code.smallInfeasibleStep;
  }

  private record(): void {
    const { restoration } = this;
    const { point } = this.iterate;
    this.journal.record(point.x, () => ({
      f: point.objective,
      violation: this.finalCheck.violation,
      optimality: NaN,
      phase: -1,
      barrierParameter: restoration.mu,
      regularisation: restoration.delta,
      stepSize: restoration.stepSize,
      searchEvaluations: restoration.trials,
    }));
  }
}
