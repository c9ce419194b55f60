import type { Task } from "@karush/problem/internal";
import type { Residuals } from "./residuals.ts";

/** Evaluates the residuals at many points, in waves of `concurrency`, and hands them over in order. */
export class Sampler {
  private readonly buffers: Float64Array[] = [];

  constructor(
    private readonly residuals: Residuals,
    private readonly m: number,
    private readonly concurrency: number,
  ) {}

  /** `take` gets the values at points[k], which are its own during the call only. */
  *sample(points: readonly number[][], take: (values: Float64Array, k: number) => void): Task {
    const { buffers, concurrency } = this;
    for (let first = 0; first < points.length; first += concurrency) {
      const size = Math.min(concurrency, points.length - first);
      const waiting: PromiseLike<unknown>[] = [];
      for (let k = 0; k < size; k++) {
        buffers[k] ??= new Float64Array(this.m);
        const pending = this.residuals.evaluate(points[first + k], buffers[k]);
        if (pending === undefined) continue;
        // If a later point of the wave throws, nobody is left to wait for this one.
        pending.then(undefined, () => undefined);
        waiting.push(pending);
      }
      if (waiting.length > 0) yield Promise.all(waiting);
      for (let k = 0; k < size; k++) take(buffers[k], first + k);
    }
  }
}
