import { LIMITS, tooMany } from "../../limits.ts";
import { Mistake, type Position } from "../mistake.ts";

/** Steps for what takes more time or memory than one operator does, in proportion to the larger of the two. */
export const Cost = {
  /** A value or a member that is stored. */
  entry: 4,
  /** A table of such entries. */
  table: 12,
  /** A change by `let` or `fix`. */
  assignment: 8,
  /** A node of the expression graph. */
  node: 2,
  /** A variable or a row. */
  instance: 16,
  /** A computation that is unwound from the call stack, and waits. */
  suspension: 32,
  /** One character of a string that is built. */
  character: 0.125,
} as const;

/** Counts all work of the evaluator, so that no model can take long or fill the memory. */
export class Budget {
  /** The statement or loop in progress, which is blamed when a limit is passed. */
  at: Position = 0;
  private left: number = LIMITS.loopSteps;

  spend(steps: number): void {
    this.left -= steps;
    if (this.left < 0) throw this.exhausted();
  }

  /** Refuses at once what is sure to need more steps than are left. */
  foresee(steps: number): void {
    if (steps > this.left) throw this.exhausted();
  }

  private exhausted(): Mistake {
    return new Mistake(this.at, tooMany("steps in its loops, sums and sets together", LIMITS.loopSteps));
  }
}
