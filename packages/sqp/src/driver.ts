import type { Allocator } from "@karush/linalg/internal";
import type { Options, Result, Settings } from "@karush/problem";
import { Code, Interrupt, type Setup, type Task } from "@karush/problem/internal";
import { iterate } from "./iteration/iteration.ts";
import { Parts } from "./iteration/parts.ts";
import { evaluateStart } from "./iteration/start.ts";
import { finishEvent, startEvent } from "./outcome/events.ts";
import { buildResult } from "./outcome/result.ts";
import { loadState, type State } from "./outcome/warm-start.ts";
import { Recovery } from "./recovery/recovery.ts";
import { balanceVariables, needsBalance } from "./scaling/balance.ts";

/** One solve from start to result: the iteration, and the remedies for when it stops short. */
export class Driver {
  readonly recovery: Recovery;
  private readonly parts: Parts;

  constructor(
    memory: Allocator,
    setup: Setup<Settings>,
    private readonly options: Options,
    private readonly warmStart: State | undefined,
  ) {
    this.parts = new Parts(memory, setup, options);
    this.recovery = new Recovery(memory, this.parts, warmStart !== undefined);
  }

  /** A limit or an abort ends it with a result too; only an exception from the caller passes through. */
  *solve(): Task<Result> {
    const { parts, recovery } = this;
    const { observer } = this.options;
    observer?.(startEvent(parts.setup));
    let code: Code | undefined;
    try {
      code = yield* this.start();
      while (code === undefined) {
        code = yield* iterate(parts);
        if (recovery.isCalledFor(code)) code = yield* recovery.respond(code);
      }
    } catch (thrown) {
      if (!(thrown instanceof Interrupt)) throw thrown;
      code = thrown.code;
    } finally {
      // Promises that settle late must not write to the workspace.
      parts.evaluator.caller.closed = true;
    }
    parts.incumbent.offerValues(parts.iterates.current);
    const result = buildResult(parts, {
      code,
      infeasible: recovery.foundInfeasible,
      doubt: recovery.doubt,
      mismatches: recovery.mismatches,
    });
    observer?.(finishEvent(parts, result));
    return result;
  }

  /** Everything before the first step of phase 0. Returns a reason if there can be none. */
  private *start(): Task<Code | undefined> {
    const { parts, recovery } = this;
    const { settings, notices, iterates, derivatives, workingSet, gradients } = parts;
    const isOnBound = yield* evaluateStart(parts);
    if (parts.setup.budget.aborted) return Code.stopped;
    // A start must be in the domain, unless it lies on a bound, where many a domain ends.
    if (iterates.current.failure >= 0 && !(isOnBound && (yield* recovery.leaveEdge()))) {
      return iterates.current.failure === iterates.current.objectiveIndex ? Code.objectiveFails : Code.constraintFails;
    }

    workingSet.select(iterates.current);
    const fetching = gradients.fetch();
    if (fetching) yield* fetching;
    const resized = needsBalance(parts) && (yield* balanceVariables(parts, workingSet.rows));
    if (resized && derivatives.forgetDifferences()) yield* gradients.refresh();
    gradients.measureAfresh();
    parts.restart();
    parts.termination.firstF = iterates.current.f;
    if (this.warmStart) {
      loadState(parts, this.warmStart);
      // A start this near the answer shows little of the range of f, but the earlier solve has seen it.
      parts.incumbent.widenRange(iterates.current, Math.min(Math.abs(iterates.current.f), this.warmStart.slope));
    }
    if (notices) notices.iteration = 1;

    if (iterates.current.infeasibility <= settings.maxViolation || derivatives.failure >= 0) return undefined;
    return (yield* recovery.feasibility.recover(settings.maxViolation / 2)) ? undefined : Code.infeasibleStationary;
  }
}
