import { type Budget, Cost } from "../budget.ts";

/** Levels of evaluation on the call stack. The deepest expression can still be added on top without an overflow. */
const DEEPEST = 150;

/** Thrown to empty the call stack. One object serves, since a stack trace would cost more than the rest. */
const UNWIND = new Error("the call stack is being emptied");

/**
 * Runs computations that demand others, to any depth: `f[n]` may need `f[n-1]`, a million times over.
 * When the call stack is deep, it is emptied, and the computations in progress are run again from the innermost,
 * each of which then finds in its cache what it had waited for.
 */
export class Demands {
  /** Levels of evaluation in progress, which the evaluator counts. */
  depth = 0;
  private readonly waiting: (() => void)[] = [];
  private readonly budget: Budget;

  constructor(budget: Budget) {
    this.budget = budget;
  }

  /** `compute` must leave its result in a cache, and be safe to run again. */
  run(compute: () => void): void {
    const { waiting } = this;
    if (waiting.push(compute) === 1) this.drain();
    else if (this.depth > DEEPEST) {
      throw UNWIND;
    } else {
      compute();
      waiting.pop();
    }
  }

  /** Forgets the computations that a mistake has cut short. */
  abandon(): void {
    this.waiting.length = 0;
    this.depth = 0;
  }

  private drain(): void {
    const { waiting, depth } = this;
    while (waiting.length > 0) {
      const before = waiting.length;
      this.depth = 0;
      try {
        waiting[before - 1]();
        waiting.pop();
      } catch (error) {
        if (error !== UNWIND) throw error;
        this.budget.spend((waiting.length - before) * Cost.suspension);
      }
    }
    this.depth = depth;
  }
}
