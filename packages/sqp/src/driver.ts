import type { Options, Result } from "@karush/problem";
import { Code, Interrupt, type Task } from "@karush/problem/internal";
import type { Context } from "./iteration/context.ts";
import { Iteration } from "./iteration/iteration.ts";
import { evaluateStart } from "./iteration/start.ts";
import { finishEvent, startEvent } from "./outcome/events.ts";
import { buildResult } from "./outcome/result.ts";
import { loadState, type State } from "./outcome/warm-start.ts";
import { Recovery } from "./recovery/recovery.ts";
import { balanceVariables, needsBalance } from "./scaling/balance.ts";

/** One solve from start to result: the iteration, and the remedies for when it stops short. */
export class Driver {
  private readonly iteration: Iteration;
  private readonly recovery: Recovery;

  static room(n: number, m: number): number {
    return Iteration.room(n, m) + Recovery.room(n, m);
  }

  constructor(
    private readonly context: Context,
    private readonly options: Options,
    private readonly warmStart: State | undefined,
  ) {
    this.iteration = new Iteration(context, options);
    this.recovery = new Recovery(this.iteration, warmStart !== undefined);
  }

  /** A limit or an abort ends it with a result too; only an exception from the caller passes through. */
  *solve(): Task<Result> {
    const { context, iteration, recovery } = this;
    const { observer } = this.options;
    observer?.(startEvent(context));
    let code: Code | undefined;
    try {
      code = yield* this.start();
      while (code === undefined) {
        code = yield* iteration.run();
        if (recovery.isCalledFor(code)) code = yield* recovery.respond(code);
      }
    } catch (thrown) {
      if (!(thrown instanceof Interrupt)) throw thrown;
      code = thrown.code;
    }
    iteration.incumbent.offerValues(context.current);
    const result = buildResult(iteration, {
      code,
      infeasible: recovery.foundInfeasible,
      mismatches: recovery.mismatches,
    });
    observer?.(finishEvent(iteration, result));
    return result;
  }

  /** Everything before the first step of phase 0. Returns a reason if there can be none. */
  private *start(): Task<Code | undefined> {
    const { context, iteration, recovery } = this;
    const { m, derivatives, settings, notices } = context;
    const { workingSet, gradients } = iteration;
    const corrected = yield* evaluateStart(context);
    if (context.setup.budget.aborted) return Code.stopped;
    // A start that the caller chose must be in the domain; one that was moved to a bound gets a second chance.
    if (context.current.failure >= 0 && !(corrected && (yield* recovery.leaveEdge()))) {
      return context.current.failure === m ? Code.objectiveFails : Code.constraintFails;
    }

    workingSet.select();
    const fetching = gradients.fetch();
    if (fetching) yield* fetching;
    const resized = needsBalance(context) && (yield* balanceVariables(context));
    if (resized && derivatives.forgetDifferences()) yield* gradients.refresh();
    gradients.measureAfresh();
    iteration.restart();
    if (this.warmStart) loadState(iteration, this.warmStart);
    if (notices) notices.iteration = 1;

    if (context.current.infeasibility <= settings.maxViolation || derivatives.failure >= 0) return undefined;
    return (yield* recovery.feasibility.recover(settings.maxViolation / 2)) ? undefined : Code.infeasibleStationary;
  }
}
