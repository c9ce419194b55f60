import { addressOf, type DenseMatrix, Workspace } from "@karush/linalg/internal";
import type { CheckedFunction, CheckedProblem } from "../input/checked-problem.ts";
import { toArray } from "../input/vectors.ts";
import type { Budget } from "./budget.ts";
import { Caller, Selection } from "./caller.ts";
import type { Iterate } from "./iterate.ts";
import type { Pending } from "./pending.ts";

/** Fills in an iterate's values. A function's place is its row number; the objective's is m. */
export class Evaluator {
  readonly caller: Caller;
  /** The rows of A are constant; `Derivatives` fills in the others. */
  readonly jacobian: DenseMatrix;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  private readonly everyFunction: Selection;
  private readonly sense: number;
  /** The rows from here on are those of A. */
  private readonly firstOfA: number;

  static room(n: number, m: number): number {
    return Workspace.room(m, n) + Workspace.room(3, m + 1);
  }

  constructor(
    workspace: Workspace,
    problem: CheckedProblem,
    private readonly budget: Budget,
    asynchronous: boolean,
  ) {
    const { n, rows } = problem;
    const m = rows.length;
    const functions: CheckedFunction[] = new Array(m + 1);
    this.jacobian = workspace.matrix(m, n);
    this.rowLower = workspace.vector(m);
    this.rowUpper = workspace.vector(m);
    this.everyFunction = new Selection(workspace.integers(m + 1));
    this.everyFunction.add(m);
    functions[m] = problem.objective;
    for (let i = 0; i < m; i++) {
      const row = rows[i];
      functions[i] = row;
      this.rowLower[i] = row.lower;
      this.rowUpper[i] = row.upper;
      if (row.coefficients === undefined) this.everyFunction.add(i);
      else this.jacobian.data.set(row.coefficients, i * this.jacobian.stride);
    }
    this.firstOfA = this.everyFunction.count - 1;
    this.sense = problem.sense;
    this.caller = new Caller(functions, n, asynchronous);
  }

  /** Evaluates every function at the iterate's x, as a new point. */
  evaluate(iterate: Iterate): Pending {
    const { x } = iterate;
    for (let j = 0; j < x.length; j++) {
      if (Number.isFinite(x[j])) continue;
      // Overflow inside the solver is no point to hand to the caller.
      iterate.failure = iterate.objectivePlace;
      return undefined;
    }
    this.budget.spendPoint();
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

  private summariseLater(pending: PromiseLike<unknown>, iterate: Iterate): Pending {
    return pending.then(() => this.caller.closed || this.summarise(iterate));
  }

  private summarise(iterate: Iterate): void {
    const { jacobian, rowLower, rowUpper, firstOfA } = this;
    const { x, values, misses } = iterate;
    const m = misses.length;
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
    let infeasibility = 0;
    let violation = 0;
    let failure = Number.isFinite(values[m]) ? -1 : m;
    for (let i = 0; i < m; i++) {
      const value = values[i];
      misses[i] = 0;
      if (!Number.isFinite(value) && failure < 0) failure = i;
      if (value >= rowLower[i] && value <= rowUpper[i]) continue;
      const bound = value < rowLower[i] ? rowLower[i] : rowUpper[i];
      misses[i] = Math.abs(value - bound);
      infeasibility += misses[i];
      violation = Math.max(violation, misses[i] / Math.max(1, Math.abs(bound)));
    }
    iterate.f = this.sense * values[m];
    iterate.infeasibility = infeasibility;
    iterate.violation = violation;
    iterate.failure = failure;
  }
}
