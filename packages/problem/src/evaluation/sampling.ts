import type { Caller, Selection } from "./caller.ts";
import type { Task } from "./pending.ts";
import type { Setup } from "./setup.ts";

/** Evaluates functions at points where no gradient will be wanted, in waves of `concurrency`. */
export class Sampling {
  private readonly buffers: Float64Array[] = [];

  constructor(
    private readonly setup: Setup,
    private readonly caller: Caller,
  ) {}

  /** `receive` gets the values in the order of the points, not of their arrival, so any concurrency gives the same bits. */
  *evaluate(
    count: number,
    pointAt: (k: number) => number[],
    selection: Selection,
    receive: (k: number, values: Float64Array) => void,
  ): Task {
    const { buffers, caller } = this;
    const { asynchronous, blackBox, budget, concurrency, settings } = this.setup;
    if (blackBox) blackBox.probing = true;
    for (let first = 0, size = 0; first < count; first += size) {
      size = Math.min(concurrency, count - first, Math.max(1, settings.maxEvaluations - budget.points));
      const waiting: PromiseLike<unknown>[] = [];
      for (let k = 0; k < size; k++) {
        budget.spendPoint();
        buffers[k] ??= new Float64Array(caller.functions.length);
        const pending = caller.values(pointAt(first + k), selection, buffers[k]);
        if (pending === undefined) continue;
        // If a later point of the wave throws, nobody is left to wait for this one.
        pending.then(undefined, () => undefined);
        waiting.push(pending);
      }
      if (waiting.length > 0) yield Promise.all(waiting);
      else if (asynchronous) yield;
      for (let k = 0; k < size; k++) receive(first + k, buffers[k]);
    }
    if (blackBox) blackBox.probing = false;
  }

  /** The values of the selected functions, in the selection's order, at each point. */
  *valuesAt(count: number, pointAt: (k: number) => number[], selection: Selection): Task<number[][]> {
    const indices = Array.from(selection.indices.subarray(0, selection.count));
    const table: number[][] = [];
    yield* this.evaluate(count, pointAt, selection, (_, values) => table.push(indices.map((i) => values[i])));
    return table;
  }
}
