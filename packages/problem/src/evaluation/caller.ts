import type { CheckedFunction, CheckedProblem } from "../input/checked-problem.ts";
import { describe, isThenable, isVector, ProblemError, refuse } from "../input/problem-error.ts";
import { checkLength } from "../input/vectors.ts";
import type { Pending } from "./pending.ts";

/** Some of the functions, by their index in `Caller.functions`. */
export class Selection {
  count = 0;

  constructor(readonly indices: Int32Array) {}

  static of(indices: number[]): Selection {
    const selection = new Selection(Int32Array.from(indices));
    selection.count = indices.length;
    return selection;
  }

  add(i: number): void {
    this.indices[this.count++] = i;
  }
}

/** Takes a gradient, and leaves its array zeroed. */
export interface GradientSink {
  receive(i: number, gradient: Float64Array): void;
}

/** Calls the problem's functions one after another, checks what they return, and waits only for real promises. */
export class Caller {
  /** Once the solve has ended, a promise that settles late must start no call and write nothing. */
  closed = false;
  /** The m rows, and then the objective. */
  readonly functions: readonly CheckedFunction[];
  /** The caller's functions see this array, so it is not pooled memory. */
  private readonly out: Float64Array;

  constructor(
    { n, rows, objective }: CheckedProblem,
    private readonly asynchronous: boolean,
  ) {
    this.functions = [...rows, objective];
    this.out = new Float64Array(n);
  }

  /** values[i] ← each selected function at the point. */
  values(point: number[], selection: Selection, values: Float64Array, first: number = 0): Pending {
    const { indices, count } = selection;
    for (let k = first; k < count; k++) {
      const fn = this.functions[indices[k]];
      fn.valueCalls++;
      const value = fn.value?.call(fn.owner, point);
      if (typeof value !== "number") return this.awaitValue(value, point, selection, values, k);
      values[indices[k]] = value;
    }
    return undefined;
  }

  gradients(point: number[], selection: Selection, sink: GradientSink, first: number = 0): Pending {
    const { indices, count } = selection;
    for (let k = first; k < count; k++) {
      const fn = this.functions[indices[k]];
      fn.gradientCalls++;
      const returned = fn.gradient?.call(fn.owner, point, this.out);
      if (returned !== undefined) {
        if (isThenable(returned)) return this.awaitGradient(returned, point, selection, sink, k);
        this.copyReturned(fn, returned);
      }
      sink.receive(indices[k], this.out);
    }
    return undefined;
  }

  private awaitValue(value: unknown, point: number[], selection: Selection, values: Float64Array, k: number): Pending {
    const fn = this.functions[selection.indices[k]];
    if (!isThenable(value)) throw notANumber(fn, value);
    return this.after(fn, value, (settled) => {
      if (typeof settled !== "number") throw notANumber(fn, settled);
      values[selection.indices[k]] = settled;
      return this.values(point, selection, values, k + 1);
    });
  }

  private awaitGradient(
    promise: PromiseLike<unknown>,
    point: number[],
    selection: Selection,
    sink: GradientSink,
    k: number,
  ): Pending {
    const fn = this.functions[selection.indices[k]];
    return this.after(fn, promise, (settled) => {
      this.copyReturned(fn, settled);
      sink.receive(selection.indices[k], this.out);
      return this.gradients(point, selection, sink, k + 1);
    });
  }

  private after(fn: CheckedFunction, promise: PromiseLike<unknown>, goOn: (settled: unknown) => Pending): Pending {
    if (!this.asynchronous) throw needsAsync(fn.label, promise);
    return Promise.resolve(promise).then((settled) => (this.closed ? undefined : goOn(settled)));
  }

  private copyReturned(fn: CheckedFunction, returned: unknown): void {
    const { out } = this;
    if (returned === out || returned === undefined) return;
    // `(x, out) => (out[0] = 2 * x[0])` fills `out` and returns what it assigned.
    if (typeof returned === "number" && out.includes(returned)) return;
    if (!isVector(returned) || returned.length !== out.length) {
      checkLength(`the gradient of ${fn.label}`, returned, out.length, "x0 has");
    }
    for (let j = 0; j < out.length; j++) {
      const entry = returned[j];
      if (typeof entry !== "number") refuse(`entry ${j} of the gradient of ${fn.label}`, "a number", entry);
      out[j] = entry;
    }
  }
}

function notANumber(fn: CheckedFunction, value: unknown): ProblemError {
  return new ProblemError(`${fn.label} returned ${describe(value)}, not a number`);
}

/** The error for a promise in a synchronous solve. Nobody will wait for it, so its rejection must not go unhandled. */
export function needsAsync(label: string, promise: PromiseLike<unknown>): ProblemError {
  promise.then(undefined, () => undefined);
  return new ProblemError(`${label} returned a promise, not a number; use minimizeAsync`);
}
