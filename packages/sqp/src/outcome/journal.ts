import type { Options, Step, StepDetails } from "@karush/problem";
import { Code, isThenable, type Pending, toArray } from "@karush/problem/internal";
import type { Context } from "../iteration/context.ts";

/** The history of the steps, and the caller's say after each. */
export class Journal {
  readonly history: Step[] = [];
  /** An asynchronous `onIteration` that has not answered yet. */
  pending: Pending = undefined;
  private stopped = false;

  constructor(
    private readonly context: Context,
    private readonly options: Options,
  ) {}

  /** The reason why no further step may be taken, if there is one. */
  get reasonToStop(): Code | undefined {
    if (this.stopped) return Code.stopped;
    return this.history.length >= this.context.settings.maxIterations ? Code.iterationLimit : undefined;
  }

  /** Call when the step's point is current. */
  record(step: Step, details?: StepDetails): void {
    const { current, notices } = this.context;
    const { observer, onIteration } = this.options;
    this.history.push(step);
    if (notices) notices.iteration = step.iteration + 1;
    observer?.({ type: "step", step: { ...step }, x: toArray(current.x), ...(details && { details }) });
    if (onIteration) this.takeAnswer(onIteration({ ...step, x: toArray(current.x) }));
  }

  private takeAnswer(answer: unknown): void {
    if (answer === false) this.stopped = true;
    const isLate = this.context.setup.asynchronous && isThenable(answer);
    this.pending = isLate ? Promise.resolve(answer).then((settled) => this.takeAnswer(settled)) : undefined;
  }
}
