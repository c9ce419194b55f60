import { type Allocator, addressOf, type DenseMatrix } from "@karush/linalg/internal";
import {
  Caller,
  type Iterate,
  type Pending,
  Sampling,
  Selection,
  type Setup,
  type Task,
  toArray,
} from "@karush/problem/internal";

/** Fills in an iterate's values. A function's index is its row number; the objective's is m. */
export class Evaluator {
  readonly caller: Caller;
  /** The rows of A are constant; `Derivatives` fills in the others. */
  readonly jacobian: DenseMatrix;
  readonly rowBounds: { readonly lower: Float64Array; readonly upper: Float64Array };
  private readonly everyFunction: Selection;
  /** The rows from here on are those of A. */
  private readonly firstOfA: number;

  constructor(
    memory: Allocator,
    private readonly setup: Setup,
  ) {
    const { problem, asynchronous } = setup;
    const { n, rows } = problem;
    const m = rows.length;
    this.jacobian = memory.matrix(m, n);
    this.rowBounds = { lower: memory.vector(m), upper: memory.vector(m) };
    this.everyFunction = new Selection(memory.integers(m + 1));
    this.everyFunction.add(m);
    const { data, stride } = this.jacobian;
    for (let i = 0; i < m; i++) {
      const row = rows[i];
      this.rowBounds.lower[i] = row.lower;
      this.rowBounds.upper[i] = row.upper;
      if (row.coefficients === undefined) this.everyFunction.add(i);
      else for (let j = 0; j < n; j++) data[i * stride + j] = row.coefficients[j];
    }
    this.firstOfA = this.everyFunction.count - 1;
    this.caller = new Caller(problem, asynchronous);
  }

  /** Evaluates every function at the iterate's x, as a new point. */
  evaluate(iterate: Iterate): Pending {
    const { x } = iterate;
    for (let j = 0; j < x.length; j++) {
      if (Number.isFinite(x[j])) continue;
      // Overflow inside the solver is no point to hand to the caller.
      iterate.failure = iterate.objectiveIndex;
      return undefined;
    }
    this.setup.budget.spendPoint();
    return this.evaluateAs(toArray(iterate.x), iterate);
  }

  /** The same, for a point that is already counted. */
  evaluateAs(point: number[], iterate: Iterate): Pending {
    iterate.point = point;
    const pending = this.caller.values(point, this.everyFunction, iterate.values);
    if (pending) return this.summariseLater(pending, iterate);
    this.summarise(iterate);
    return undefined;
  }

  /** Evaluates independent points, in waves. `move(k)` sets the iterate's x, and `read(k)` finds its values there. */
  sample(iterate: Iterate, count: number, move: (k: number) => void, read: (k: number) => void): Task {
    const pointAt = (k: number): number[] => {
      move(k);
      return toArray(iterate.x);
    };
    return new Sampling(this.setup, this.caller).evaluate(count, pointAt, this.everyFunction, (k, values) => {
      iterate.point = pointAt(k);
      iterate.values.set(values);
      this.summarise(iterate);
      read(k);
    });
  }

  private summariseLater(pending: PromiseLike<unknown>, iterate: Iterate): Pending {
    return pending.then(() => this.caller.closed || this.summarise(iterate));
  }

  private summarise(iterate: Iterate): void {
    const { jacobian, firstOfA } = this;
    const { x, values } = iterate;
    const m = jacobian.rows;
    if (firstOfA < m) {
      const A = jacobian.addressOf(firstOfA, 0);
      jacobian.kernels.multiply(
        A,
        jacobian.pitch,
        m - firstOfA,
        x.length,
        addressOf(x),
        addressOf(values) + 8 * firstOfA,
      );
    }
    iterate.summarise(this.rowBounds, this.setup.problem.sense);
  }
}
