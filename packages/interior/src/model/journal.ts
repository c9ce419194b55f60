import type { InteriorProgress, InteriorStep, InteriorStepEvent } from "@karush/problem";
import { Code, isThenable, type Notices, type Pending } from "@karush/problem/internal";

/** Who hears of each step. */
export interface Audience {
  onIteration?: ((progress: InteriorProgress) => unknown) | undefined;
  observer?: ((event: InteriorStepEvent) => void) | undefined;
}

/** Counts the steps, and gives the caller a say after each. */
export class Journal {
  steps = 0;
  /** An asynchronous `onIteration` that has not answered yet. */
  pending: Pending = undefined;
  private stopped = false;

  constructor(
    private readonly audience: Audience,
    private readonly maxIterations: number,
    readonly notices: Notices | undefined,
  ) {}

  get hasAudience(): boolean {
    return this.audience.observer !== undefined || this.audience.onIteration !== undefined;
  }

  /** The reason why no further step may be taken, if there is one. */
  get reasonToStop(): Code | undefined {
    if (this.stopped) return Code.stopped;
    return this.steps >= this.maxIterations ? Code.iterationLimit : undefined;
  }

  /** `describe` is called only if somebody listens. */
  record(x: Float64Array, describe: () => Omit<InteriorStep, "iteration">): void {
    const { observer, onIteration } = this.audience;
    this.steps++;
    if (this.notices) this.notices.iteration++;
    if (!this.hasAudience) return;
    const step = { iteration: this.steps, ...describe() };
    observer?.({ type: "interior-step", step: { ...step }, x: Array.from(x) });
    if (onIteration) this.takeAnswer(onIteration({ ...step, x: Array.from(x) }));
  }

  private takeAnswer(answer: unknown): void {
    if (answer === false) this.stopped = true;
    this.pending = isThenable(answer) ? Promise.resolve(answer).then((settled) => this.takeAnswer(settled)) : undefined;
  }
}
