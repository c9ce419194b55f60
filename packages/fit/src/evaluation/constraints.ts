import { Stencil } from "@karush/numdiff/internal";
import { Caller, type CheckedFunction, Selection, type Task, toArray } from "@karush/problem/internal";
import type { Setup } from "../input/setup.ts";
import { dot, zeros } from "../vectors.ts";

/** The rows of the problem, linear or not: their values at any point, and their gradients at the current one. */
export class Constraints {
  readonly rows: readonly CheckedFunction[];
  /** One for each row. */
  gradients: number[][];
  readonly caller: Caller;
  private readonly called: Selection;
  private readonly given: Selection;
  private readonly differenced: Selection;
  private readonly buffer: Float64Array;

  constructor(private readonly setup: Setup) {
    const { n, problem, asynchronous } = setup;
    const { rows } = problem;
    const select = (wanted: (row: CheckedFunction) => boolean): Selection =>
      Selection.of([...rows.keys()].filter((i) => rows[i].coefficients === undefined && wanted(rows[i])));
    this.rows = rows;
    this.gradients = rows.map((row) => row.coefficients ?? zeros(n));
    this.caller = new Caller(problem, asynchronous);
    this.called = select(() => true);
    this.given = select((row) => row.gradient !== undefined);
    this.differenced = select((row) => row.gradient === undefined);
    this.buffer = new Float64Array(rows.length);
  }

  *values(x: readonly number[]): Task<number[]> {
    if (this.called.count > 0) yield this.caller.values(x.slice(), this.called, this.buffer);
    return this.rows.map(({ coefficients }, i) => (coefficients ? dot(coefficients, x) : this.buffer[i]));
  }

  /** `values` are those at x, and `lengthOf` gives a large change in each variable. */
  *differentiate(x: readonly number[], values: readonly number[], lengthOf: (j: number) => number): Task {
    if (this.called.count === 0) return;
    const { box, precision } = this.setup;
    const { differenced, buffer } = this;
    const gradients = this.rows.map((row) => row.coefficients ?? zeros(x.length));
    yield this.caller.gradients(x.slice(), this.given, {
      receive(i: number, gradient: Float64Array): void {
        gradients[i] = toArray(gradient);
        gradient.fill(0);
      },
    });
    const { indices } = differenced;
    const stencil = new Stencil("central", precision);
    for (let j = 0; j < x.length && indices.length > 0; j++) {
      const step = Math.cbrt(precision) * Math.max(lengthOf(j), Math.cbrt(precision) * Math.abs(x[j]));
      // The domain of a row may end where no bound says so.
      for (const [lower, upper] of [
        [box.lower[j], box.upper[j]],
        [x[j], box.upper[j]],
        [box.lower[j], x[j]],
      ]) {
        stencil.place(x[j], step, lower, upper);
        for (const i of indices) gradients[i][j] = 0;
        for (let k = 0; k < stencil.count; k++) {
          yield this.caller.values(x.with(j, stencil.nodes[k]), differenced, buffer);
          for (const i of indices) gradients[i][j] += stencil.weights[k] * (buffer[i] - values[i]);
        }
        if (indices.every((i) => Number.isFinite(gradients[i][j]))) break;
      }
    }
    this.gradients = gradients;
  }

  /** How far row i is outside its bounds. */
  violationOf(i: number, value: number): number {
    return Math.max(this.rows[i].lower - value, value - this.rows[i].upper, 0);
  }

  /** The size of the terms of row i near x, to which its rounding is relative. */
  termsOf(i: number, x: readonly number[], value: number): number {
    return this.gradients[i].reduce((sum, slope, j) => sum + Math.abs(slope * x[j]), Math.abs(value));
  }

  /** v − ½ Σ λᵢ∇cᵢ, which makes half the gradient of f that of the Lagrangian. */
  subtractFrom(v: readonly number[], multipliers: readonly number[]): number[] {
    const n = v.length;
    return v.map((entry, j) => this.gradients.reduce((sum, row, i) => sum - (multipliers[n + i] * row[j]) / 2, entry));
  }
}
