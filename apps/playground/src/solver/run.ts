import type { StartEvent, Step, StepEvent } from "@karush/sqp";
import type { Failure, Solved, Update } from "./messages.ts";

/** What the page knows of one solve, from the request to the answer. */
export class Run {
  start: StartEvent | undefined;
  readonly steps: Step[] = [];
  /** The best step so far, which is all that is left when the worker has to be ended in mid-step. */
  best: StepEvent | undefined;
  answer: Solved | Failure | undefined;
  private readonly began = performance.now();
  private stoppedAt: number | undefined;

  get stopped(): boolean {
    return this.stoppedAt !== undefined;
  }

  get running(): boolean {
    return !this.answer && !this.stopped;
  }

  get solved(): Solved | undefined {
    return this.answer?.type === "solved" ? this.answer : undefined;
  }

  get seconds(): number {
    return this.solved?.finish.seconds ?? ((this.stoppedAt ?? performance.now()) - this.began) / 1000;
  }

  stop(): void {
    this.stoppedAt = performance.now();
  }

  record(update: Update): void {
    if (update.type === "start") {
      this.start = update;
      return;
    }
    this.steps.push(update.step);
    if (!this.best || this.isBetter(update.step, this.best.step)) this.best = update;
  }

  /** Among feasible points f decides, and otherwise the violation. */
  private isBetter(step: Step, rival: Step): boolean {
    const tolerance = this.start?.settings.feasibilityTolerance ?? 0;
    if (Math.max(step.violation, rival.violation) > tolerance) return step.violation <= rival.violation;
    return this.start?.maximize ? step.f >= rival.f : step.f <= rival.f;
  }
}
