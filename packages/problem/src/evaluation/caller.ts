import type { CheckedFunction, CheckedProblem } from "../input/checked-problem.ts";
import { describe, isThenable, isVector, ProblemError, refuse } from "../input/problem-error.ts";
import { checkLength, toArray } from "../input/vectors.ts";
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
  /** All functions at a point get one array, until one of them has changed it. */
  private handsOutCopies = false;
  private readonly original: number[];

  constructor(
    { n, rows, objective }: CheckedProblem,
    private readonly asynchronous: boolean,
  ) {
    this.functions = [...rows, objective];
    this.out = new Float64Array(n);
    this.original = toArray(this.out);
  }

  /** values[i] ← each selected function at the point. */
  values(point: number[], selection: Selection, values: Float64Array): Pending {
    const original = this.copy(point);
    const pending = this.callValues(point, selection, values, 0);
    if (pending === undefined && !this.mustRepeat(point, original, selection)) return undefined;
    return this.repeat(pending, point, original, selection, this.callValues.bind(this, point, selection, values, 0));
  }

  gradients(point: number[], selection: Selection, sink: GradientSink): Pending {
    const original = this.copy(point);
    const pending = this.callGradients(point, selection, sink, 0);
    if (pending === undefined && !this.mustRepeat(point, original, selection)) return undefined;
    return this.repeat(pending, point, original, selection, this.callGradients.bind(this, point, selection, sink, 0));
  }

  /** Makes the calls again: at once, or if they turn out to have changed the point once they have settled. */
  private repeat(
    pending: Pending,
    point: number[],
    original: number[],
    selection: Selection,
    calls: () => Pending,
  ): Pending {
    if (pending === undefined) return calls();
    return pending.then(() => (this.mustRepeat(point, original, selection) ? calls() : undefined));
  }

  /** Calls that wait overlap, so each needs a copy of its own. */
  private copy(point: number[]): number[] {
    if (this.asynchronous) return point.slice();
    const { original } = this;
    for (let j = 0; j < point.length; j++) original[j] = point[j];
    return original;
  }

  /** Undoes any change to the point. One look after all the calls costs little, and tells whether to repeat them. */
  private mustRepeat(point: number[], original: number[], selection: Selection): boolean {
    let isSame = point.length === original.length;
    for (let j = 0; j < original.length && isSame; j++) isSame = point[j] === original[j];
    if (isSame) return false;
    point.length = original.length;
    for (let j = 0; j < original.length; j++) point[j] = original[j];
    this.handsOutCopies = true;
    return selection.count > 1 && !this.closed;
  }

  private callValues(point: number[], selection: Selection, values: Float64Array, first: number): Pending {
    const { indices, count } = selection;
    for (let k = first; k < count; k++) {
      const fn = this.functions[indices[k]];
      fn.valueCalls++;
      const value = fn.value?.call(fn.owner, this.handsOutCopies ? point.slice() : point);
      if (typeof value !== "number") return this.awaitValue(value, point, selection, values, k);
      values[indices[k]] = value;
    }
    return undefined;
  }

  private callGradients(point: number[], selection: Selection, sink: GradientSink, first: number): Pending {
    const { indices, count } = selection;
    for (let k = first; k < count; k++) {
      const fn = this.functions[indices[k]];
      fn.gradientCalls++;
      const returned = fn.gradient?.call(fn.owner, this.handsOutCopies ? point.slice() : point, this.out);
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
      return this.callValues(point, selection, values, k + 1);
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
      return this.callGradients(point, selection, sink, k + 1);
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

/** A promise in a synchronous solve. Only the runner knows which call to advise, so it ends the message. */
export class UnawaitedPromise extends ProblemError {}

/** The error for a promise in a synchronous solve. Nobody will wait for it, so its rejection must not go unhandled. */
export function needsAsync(label: string, promise: PromiseLike<unknown>): ProblemError {
  promise.then(undefined, () => undefined);
  return new UnawaitedPromise(`${label} returned a promise`);
}
