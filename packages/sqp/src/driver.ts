import type { Options } from "./api/options.ts";
import type { Result } from "./api/result.ts";
import { describeMismatches, findMismatches } from "./evaluation/gradient-check.ts";
import type { Task } from "./evaluation/pending.ts";
import type { Context } from "./iteration/context.ts";
import { Iteration } from "./iteration/iteration.ts";
import { K } from "./iteration/knobs.ts";
import { evaluateStart } from "./iteration/start.ts";
import { Code, Interrupt } from "./outcome/codes.ts";
import { finishEvent, startEvent } from "./outcome/events.ts";
import { Grade } from "./outcome/final-check.ts";
import { buildResult } from "./outcome/result.ts";
import { loadState, type State } from "./outcome/warm-start.ts";
import { Recovery } from "./recovery/recovery.ts";

/** One solve from start to result: the iteration, and the remedies for when it stops short. */
export class Driver {
  private readonly iteration: Iteration;
  private remedies: Recovery | undefined = undefined;
  private diagnosis: string | undefined = undefined;

  static room(n: number, m: number): number {
    return Iteration.room(n, m) + Recovery.room(n, m);
  }

  constructor(
    private readonly context: Context,
    private readonly options: Options,
    private readonly warmStart: State | undefined,
  ) {
    this.iteration = new Iteration(context, options);
  }

  /** Most solves need no remedy, and so never pay for its set-up. */
  private get recovery(): Recovery {
    this.remedies ??= new Recovery(this.iteration);
    return this.remedies;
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
        if (!this.isFinal(code) && (yield* this.recover(code))) code = undefined;
      }
    } catch (thrown) {
      if (!(thrown instanceof Interrupt)) throw thrown;
      code = thrown.code;
    }
    iteration.finalCheck.offerUnchecked();
    const result = buildResult(iteration, {
      code,
      infeasible: this.remedies?.infeasible ?? false,
      diagnosis: this.diagnosis,
    });
    observer?.(finishEvent(iteration, result));
    return result;
  }

  /** Everything before the first step. Returns a reason if there can be none. */
  private *start(): Task<Code | undefined> {
    const { context } = this;
    const { workingSet, hessian, direction, merit } = this.iteration;
    const { m, derivatives, settings, notices } = context;
    yield* evaluateStart(context);
    const { failure } = context.current;
    if (context.setup.budget.aborted) return Code.stopped;
    if (failure >= 0) return failure === m ? Code.objectiveFails : Code.constraintFails;

    workingSet.select();
    const fetching = workingSet.fetch();
    if (fetching) yield* fetching;
    if (derivatives.failure >= 0 && (yield* this.recovery.nudge.apply(1e-3))) {
      notices?.send("corrected-start", "a gradient is not finite at the start, so x is moved a little");
    }
    workingSet.measureAll();
    if (notices) notices.iteration = 1;
    hessian.restart();
    direction.activeSet.guess();
    merit.restart();
    if (this.warmStart) loadState(this.iteration, this.warmStart);
    const tooFar = context.current.infeasibility > settings.maxViolation && derivatives.failure < 0;
    if (tooFar && !(yield* this.recovery.restoreFeasibility(settings.maxViolation / 2)))
      return Code.infeasibleStationary;
    return undefined;
  }

  /** Whether the reason for stopping stands without a second look. */
  private isFinal(code: Code): boolean {
    const { finalCheck, journal } = this.iteration;
    if (code <= Code.objectiveFails || code === Code.iterationLimit) return true;
    return (
      finalCheck.grade === Grade.optimal &&
      finalCheck.best.grade === Grade.optimal &&
      (journal.history.length > 0 || this.warmStart !== undefined || this.remedies !== undefined)
    );
  }

  /** Returns whether the iteration should go on. */
  private *recover(code: Code): Task<boolean> {
    const { context } = this;
    const { workingSet, finalCheck, journal, hessian } = this.iteration;
    const { derivatives, notices } = context;
    const stepsFailed = code !== Code.infeasibleStationary;
    if (stepsFailed && finalCheck.best.grade !== Grade.optimal && derivatives.refineDifferences()) {
      notices?.send("recovery", `the differences are raised to ${derivatives.differences?.method}`);
      yield* workingSet.refresh();
      return true;
    }
    if (journal.ban !== undefined) throw new Interrupt(journal.ban);
    if (finalCheck.grade === Grade.optimal) {
      // A start that is stationary may be a maximum or a saddle, which only a look around can tell.
      if (
        this.remedies !== undefined ||
        context.qp.factor.size === context.n ||
        !(yield* this.recovery.nudge.apply(1e-2))
      )
        return false;
      hessian.restart();
      return true;
    }
    if (yield* this.recovery.respond()) return true;
    if (
      finalCheck.best.grade < Grade.acceptable &&
      K.nocheck !== 1 &&
      (code === Code.noStep || code === Code.smallInfeasibleStep || code > 0)
    ) {
      const mismatches = yield* findMismatches(context);
      if (mismatches.length > 0) {
        this.diagnosis = describeMismatches(mismatches);
        this.recovery.infeasible = false;
      }
    }
    return false;
  }
}
