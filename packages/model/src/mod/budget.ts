import { tooMany } from "../limits.ts";
import { MOD_LIMITS } from "./limits.ts";
import { Mistake, type Position } from "./mistake.ts";

/**
 * Steps for what takes more time or memory than one operand does, in proportion to the larger of the two. A step stands
 * for the time of an operand, or for three bytes that are kept.
 */
export const Cost = {
  /** A name, number or sign of the model, with its share of the syntax tree. */
  token: 96,
  /** One of a data section, which builds no tree. */
  dataToken: 32,
  /** The search for the value of a name. */
  lookUp: 1,
  /** A function, or the start of a loop or of a computation. */
  call: 8,
  /** A value or a member that is stored. */
  entry: 32,
  /** One whose subscript is the last one's plus 1. */
  runEntry: 14,
  /** A table of such entries. */
  table: 96,
  /** A change by `let` or `fix`. */
  assignment: 32,
  /** A node of the expression graph. */
  node: 6,
  /** A variable or a row. */
  instance: 48,
  /** A computation that is unwound from the call stack, and waits. */
  suspension: 256,
  /** A mistake that is caught, or a file that is opened. */
  interruption: 4096,
  /** One character of a string that is built or passed over. */
  character: 0.5,
} as const;

/** Counts all work of the parser and the evaluator, so that no model can take long or fill the memory. */
export class Budget {
  /** The statement or loop in progress, which is blamed when a limit is passed. */
  at: Position = 0;
  private left: number = MOD_LIMITS.steps;

  get isSpent(): boolean {
    return this.left < 0;
  }

  spend(steps: number): void {
    this.left -= steps;
    if (this.left < 0) throw this.exhausted();
  }

  spendOnText({ length }: string): void {
    this.spend(Math.ceil(length * Cost.character));
  }

  /** Refuses at once what is sure to need more steps than are left. */
  foresee(steps: number): void {
    if (steps > this.left) throw this.exhausted();
  }

  private exhausted(): Mistake {
    return new Mistake(this.at, tooMany("steps in its text, loops, sums and sets together", MOD_LIMITS.steps));
  }
}
