import type { Allocator } from "@karush/linalg/internal";
import { Iterate, type Notices, type Pending } from "@karush/problem/internal";
import type { Evaluator } from "./evaluator.ts";

/** The point at which the solve stands, and those that it tries. */
export class Iterates {
  current: Iterate;
  /** Where new points are tried. Just after a move, it is the point that was left. */
  trial: Iterate;
  /** Holds a good trial point while another is tried. */
  spare: Iterate;

  constructor(
    memory: Allocator,
    private readonly evaluator: Evaluator,
  ) {
    const { rows: m, columns: n } = evaluator.jacobian;
    this.current = new Iterate(memory, n, m);
    this.trial = new Iterate(memory, n, m);
    this.spare = new Iterate(memory, n, m);
  }

  evaluateTrial(): Pending {
    return this.evaluator.evaluate(this.trial);
  }

  /** Tells the observer if the trial point is outside a function's domain. */
  reportFailure(notices: Notices | undefined): void {
    if (this.trial.failure < 0) return;
    const { label } = this.evaluator.caller.functions[this.trial.failure];
    notices?.send("failed-evaluation", `${label} is not finite at a trial point, so the step is shortened`);
  }

  /** Once ψ is within `limit`, no move may take it out again. */
  trialKeepsWithin(limit: number): boolean {
    return this.trial.infeasibility <= limit || !(this.current.infeasibility <= limit);
  }

  /** Makes the trial point current. Doing it again takes the move back. */
  move(): void {
    const { current } = this;
    this.current = this.trial;
    this.trial = current;
  }

  swapSpare(): void {
    const { trial } = this;
    this.trial = this.spare;
    this.spare = trial;
  }
}
