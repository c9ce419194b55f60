import type { GradientMismatch } from "./api/gradient-check.ts";
import type { Options } from "./api/options.ts";
import type { Result } from "./api/result.ts";
import { findMismatches } from "./evaluation/gradient-check.ts";
import type { Task } from "./evaluation/pending.ts";
import type { Context } from "./iteration/context.ts";
import { Iteration } from "./iteration/iteration.ts";
import { evaluateStart } from "./iteration/start.ts";
import { Code, Interrupt } from "./outcome/codes.ts";
import { finishEvent, startEvent } from "./outcome/events.ts";
import { Grade } from "./outcome/incumbent.ts";
import { buildResult } from "./outcome/result.ts";
import { loadState, type State } from "./outcome/warm-start.ts";
import { Recovery } from "./recovery/recovery.ts";
import { isAtStart, mayBeSaddle, SaddleSearch } from "./recovery/saddle.ts";
import { balanceVariables, needsBalance } from "./scaling/balance.ts";

/** How far a start is nudged, as a share of the variables' sizes, when it lies on the edge of a function's domain. */
const OFF_THE_EDGE = 1e-3;

/** In one solve: searches for a way down from a stationary point, and nudges off an infinite slope. */
const MOST = { looks: 8, edges: 3 };

/** A feasible point with f below this is evidence enough of an unbounded objective. */
const TELLING_FALL = -1e6;

/** One solve from start to result: the iteration, and the remedies for when it stops short. */
export class Driver {
  private readonly iteration: Iteration;
  private readonly recovery: Recovery;
  private mismatches: GradientMismatch[] | undefined = undefined;
  private searchFailed = false;
  private looks = 0;
  private edges = 0;

  static room(n: number, m: number): number {
    return Iteration.room(n, m) + Recovery.room(n, m);
  }

  constructor(
    private readonly context: Context,
    private readonly options: Options,
    private readonly warmStart: State | undefined,
  ) {
    this.iteration = new Iteration(context, options);
    this.recovery = new Recovery(this.iteration);
  }

  *solve(): Task<Result> {
    const { context, iteration } = this;
    const { observer } = this.options;
    observer?.(startEvent(context));
    let code: Code | undefined;
    try {
      code = yield* this.start();
      while (code === undefined) {
        code = yield* iteration.run();
        if (iteration.termination.isHaltedFarOut(code)) code = Code.unbounded;
        if (this.needsSecondLook(code) && (yield* this.recover(code))) code = undefined;
      }
    } catch (thrown) {
      if (!(thrown instanceof Interrupt)) throw thrown;
      code = thrown.code;
    }
    // With a wrong gradient, whatever the remedies ran into only followed from the search that failed.
    if (this.mismatches?.length && this.searchFailed) code = Code.noStep;
    iteration.finalCheck.incumbent.offerUnchecked();
    const result = buildResult(iteration, {
      code,
      infeasible: this.recovery.foundInfeasible,
      mismatches: this.mismatches,
    });
    observer?.(finishEvent(iteration, result));
    return result;
  }

  /** Everything before the first step of phase 0. Returns a reason if there can be none. */
  private *start(): Task<Code | undefined> {
    const { context, iteration, recovery } = this;
    const { m, derivatives, settings, notices } = context;
    const corrected = yield* evaluateStart(context);
    if (context.setup.budget.aborted) return Code.stopped;
    // A start that the caller chose must be in the domain; one that was moved to a bound gets a second chance.
    if (context.current.failure >= 0 && !(corrected && (yield* recovery.nudge.apply(OFF_THE_EDGE)))) {
      return context.current.failure === m ? Code.objectiveFails : Code.constraintFails;
    }

    iteration.workingSet.select();
    const fetching = iteration.workingSet.fetch();
    if (fetching) yield* fetching;
    if (derivatives.failure >= 0 && (yield* recovery.nudge.apply(OFF_THE_EDGE))) {
      notices?.send("corrected-start", "a gradient is not finite at the start, so x is moved a little");
    }
    const resized = needsBalance(context) && (yield* balanceVariables(context));
    if (resized && derivatives.forgetDifferences()) yield* iteration.workingSet.refresh();
    iteration.workingSet.measureAfresh();
    iteration.restart();
    if (this.warmStart) loadState(iteration, this.warmStart);
    if (notices) notices.iteration = 1;

    if (context.current.infeasibility <= settings.maxViolation || derivatives.failure >= 0) return undefined;
    return (yield* recovery.feasibility.recover(settings.maxViolation / 2)) ? undefined : Code.infeasibleStationary;
  }

  private needsSecondLook(code: Code): boolean {
    const { grade, incumbent } = this.iteration.finalCheck;
    if (code === Code.stopped || code === Code.iterationLimit) return false;
    return (
      code === Code.unbounded || grade !== Grade.optimal || incumbent.best.grade !== Grade.optimal || this.mayLook()
    );
  }

  /** A point that was reached again after a look needs no other, and nor does one that steps from a warm start found. */
  private mayLook(): boolean {
    const { journal, finalCheck } = this.iteration;
    const isKnown = finalCheck.incumbent.defended || (this.warmStart !== undefined && journal.history.length > 0);
    return !isKnown && this.looks < MOST.looks && journal.ban === undefined && mayBeSaddle(this.iteration);
  }

  /** Applies the remedy that suits the point. Returns whether the iteration should go on. */
  private *recover(code: Code): Task<boolean> {
    const { iteration, recovery } = this;
    const { workingSet, finalCheck, journal } = iteration;
    const { best } = finalCheck.incumbent;
    this.searchFailed ||= code === Code.noStep;
    if (code === Code.unbounded) return yield* this.confirmUnbounded();
    if (code <= Code.objectiveFails) return this.edges++ < MOST.edges && (yield* recovery.nudge.apply(OFF_THE_EDGE));

    const gradientsInDoubt =
      best.grade === Grade.infeasible ? code !== Code.infeasibleStationary : best.grade !== Grade.optimal;
    if (gradientsInDoubt && (yield* workingSet.refineDifferences())) return true;
    if (finalCheck.grade === Grade.optimal) {
      if (!this.mayLook()) return false;
      const isStart = this.looks++ === 0 && this.warmStart === undefined && isAtStart(iteration);
      return yield* new SaddleSearch(iteration, recovery.nudge).leave(isStart);
    }
    if (journal.ban !== undefined) throw new Interrupt(journal.ban);
    const remedy = finalCheck.grade === Grade.infeasible ? recovery.feasibility : recovery.stationarity;
    if (yield* remedy.recover()) return true;
    if (finalCheck.incumbent.best.grade < Grade.acceptable) this.mismatches = yield* findMismatches(this.context);
    return false;
  }

  /** Far out, a small conflict between rows is lost in rounding; so the claim also needs a feasible point. */
  private *confirmUnbounded(): Task<boolean> {
    const { finalCheck } = this.iteration;
    const { best } = finalCheck.incumbent;
    if (best.grade === Grade.infeasible) {
      if (yield* this.recovery.feasibility.recoverFromBest()) return true;
      throw new Interrupt(Code.infeasibleStationary);
    }
    // The answer should show the fall, even if only the current point does.
    if (!(best.iterate.f < TELLING_FALL)) finalCheck.check(true);
    return false;
  }
}
