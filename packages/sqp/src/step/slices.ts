import type { Budget, Task } from "@karush/problem/internal";

/** Long work pauses after about this many multiplications: some hundredths of a second. */
const SLICE = 3e7;

/** How many steps of a factorisation make a slice, if each works through a matrix of this size. */
export function stepsPerSlice(rows: number, columns: number): number {
  return Math.ceil(SLICE / (rows * columns));
}

/** A pause in long work, at which the time limit and an abort can end the solve. */
export function* pause(budget: Pick<Budget, "checkLimits">): Task {
  budget.checkLimits();
  yield;
}
