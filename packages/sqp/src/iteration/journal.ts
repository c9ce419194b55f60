import type { Options, Step, StepDetails } from "@karush/problem";
import { Code, isThenable, type Pending, type Setup, toArray } from "@karush/problem/internal";

/** The history of the steps, and the caller's say after each. */
export class Journal {
  readonly history: Step[] = [];
  /** An asynchronous `onIteration` that has not answered yet. */
  pending: Pending = undefined;
  private stopped = false;

  constructor(
    private readonly setup: Setup,
    private readonly options: Options,
  ) {}

  /** The reason why no further step may be taken, if there is one. */
  get reasonToStop(): Code | undefined {
    if (this.stopped) return Code.stopped;
    return this.history.length >= this.setup.settings.maxIterations ? Code.iterationLimit : undefined;
  }

  /** x is the point that the step reached. */
  record(step: Step, x: Float64Array, details?: StepDetails): void {
    const { notices } = this.setup;
    const { observer, onIteration } = this.options;
    this.history.push(step);
    if (notices) notices.iteration = step.iteration + 1;
    observer?.({ type: "step", step: { ...step }, x: toArray(x), ...(details && { details }) });
    if (onIteration) this.takeAnswer(onIteration({ ...step, x: toArray(x) }));
  }

  private takeAnswer(answer: unknown): void {
    if (answer === false) this.stopped = true;
    const isLate = this.setup.asynchronous && isThenable(answer);
    this.pending = isLate ? Promise.resolve(answer).then((settled) => this.takeAnswer(settled)) : undefined;
  }
}
