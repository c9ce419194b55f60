import { isStart } from "@karush/report/internal";
import {
  type Answer,
  type Fitted,
  type Solved,
  START_OF,
  type Start,
  type Step,
  type Stepped,
  type Update,
} from "./messages.ts";

/** What the page knows of one solve, from the request to the answer. */
export class Run {
  start: Start | undefined;
  steps: Step[] = [];
  /** The point that the last step reached. */
  latest: number[] | undefined;
  readonly printed: string[] = [];
  /** The best step so far, which is all that is left when the worker has to be ended in mid-step. */
  best: Stepped | undefined;
  answer: Answer | undefined;
  /** Each method's latest attempt, since the answer may be that of one before the last. */
  private readonly attempts = new Map<Start["type"], { start: Start; steps: Step[] }>();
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

  get fitted(): Fitted | undefined {
    return this.answer?.type === "fitted" ? this.answer : undefined;
  }

  /** The point to show. */
  get x(): number[] | undefined {
    if (this.answer) return this.solved?.finish.result.x;
    return this.stopped ? this.best?.x : this.latest;
  }

  get seconds(): number {
    return (this.solved?.finish ?? this.fitted)?.seconds ?? ((this.stoppedAt ?? performance.now()) - this.began) / 1000;
  }

  stop(): void {
    this.stoppedAt = performance.now();
  }

  record(update: Update): void {
    if (update.type === "printed") this.printed.push(update.line);
    // Each method that is tried begins afresh, and so does each solve of a script.
    else if (isStart(update)) {
      [this.start, this.steps, this.latest, this.best] = [update, [], undefined, undefined];
      this.attempts.set(update.type, { start: update, steps: this.steps });
    } else {
      this.steps.push(update.step);
      this.latest = update.x;
      if (!this.best || this.isBetter(update.step, this.best.step)) this.best = update;
    }
  }

  /** Takes the answer, and goes back to the steps that led to it. */
  conclude(answer: Answer | undefined): void {
    this.answer = answer;
    const attempt = answer?.type === "solved" && this.attempts.get(START_OF[answer.finish.type]);
    if (attempt) [this.start, this.steps] = [attempt.start, attempt.steps];
  }

  /** Among feasible points f decides, and otherwise the violation. */
  private isBetter(step: Step, rival: Step): boolean {
    const tolerance = this.start?.settings.feasibilityTolerance ?? 0;
    if (Math.max(step.violation, rival.violation) > tolerance) return step.violation <= rival.violation;
    return this.start?.maximize ? step.f >= rival.f : step.f <= rival.f;
  }
}
