import type { Allocator } from "@karush/linalg/internal";
import type { Bounds, CheckedProblem, Notices, Selection } from "@karush/problem/internal";
import type { QpSequence } from "@karush/qp/internal";
import type { Derivatives } from "../evaluation/derivatives.ts";
import { stepsPerSlice } from "./slices.ts";

interface Needs {
  qp: QpSequence;
  problem: Pick<CheckedProblem, "n" | "rows">;
  box: Bounds;
  derivatives: Pick<Derivatives, "gradient" | "has">;
}

/**
 * Step 2: carries the active constraints from one QP to the next. The factor of a linear row or a bound stays valid
 * from point to point, so those come first, and only what follows them is factored again.
 */
export class ActiveSet {
  /** The last QP's active constraints, in order: i for one at its lower bound, ~i for one at its upper. */
  readonly entries: Int32Array;
  count = 0;
  /** The last QP ended with the same active constraints as the one before. */
  steady = false;
  /** How many of them are bounds. */
  bounds = 0;
  /** The diagonal's estimate of the condition of their gradients, each of length 1 in the metric of B. */
  condition = 1;
  /** How far the two passes over the entries have come. */
  private next = 0;
  private reported: Set<number> | undefined = undefined;

  constructor(
    memory: Allocator,
    private readonly needs: Needs,
  ) {
    this.entries = memory.integers(needs.problem.n);
  }

  /** The first guess: the equalities among `rows`, and the bounds on which x lies with the objective pressing outward. */
  guess(x: Float64Array, rows: Selection): void {
    const { problem, box, derivatives } = this.needs;
    const { n } = problem;
    const { entries } = this;
    let count = 0;
    for (let j = 0; j < n; j++) {
      const slope = derivatives.gradient[j];
      if (x[j] === box.lower[j] && (slope > 0 || box.lower[j] === box.upper[j])) entries[count++] = j;
      else if (x[j] === box.upper[j] && slope < 0) entries[count++] = ~j;
    }
    for (let k = 0; k < rows.count && count < n; k++) {
      const { lower, upper } = problem.rows[rows.indices[k]];
      if (lower === upper) entries[count++] = n + rows.indices[k];
    }
    this.count = count;
  }

  /** Begins to bring the factor up to date with the present gradients. `holdSome` does the rest. */
  release(): void {
    const { qp } = this.needs;
    let linearPrefix = 0;
    while (linearPrefix < qp.activeCount && this.isLinear(qp.active(linearPrefix))) linearPrefix++;
    qp.keepActive(linearPrefix);
    this.next = 0;
  }

  /** Factors a slice of the constraints, the linear ones first. Returns whether all are done. */
  holdSome(): boolean {
    const { qp, problem } = this.needs;
    const { count } = this;
    const end = qp.activeCount + stepsPerSlice(problem.n, problem.n);
    for (; this.next < 2 * count && qp.activeCount < end; this.next++) {
      this.hold(this.next < count ? this.next : this.next - count, this.next < count);
    }
    return this.next === 2 * count;
  }

  /** Notes the active constraints of the QP just solved. */
  remember(): void {
    const { qp, problem } = this.needs;
    this.steady = qp.steps === 0 && qp.activeCount === this.count;
    this.count = qp.activeCount;
    this.bounds = 0;
    this.condition = 1;
    for (let k = 0; k < this.count; k++) {
      const i = qp.active(k);
      if (i < problem.n) this.bounds++;
      this.condition = Math.max(this.condition, qp.normalLength(k) / Math.abs(qp.pivot(k)));
      this.entries[k] = qp.isAtUpper(i) ? ~i : i;
    }
  }

  /** Tells the observer, once for each, of the equalities that the QP met without holding them. */
  reportDependent(notices: Notices): void {
    const { qp, problem } = this.needs;
    this.reported ??= new Set();
    for (const [i, { lower, upper, isBound, label }] of problem.rows.entries()) {
      if (lower !== upper || isBound || !qp.isInactive(problem.n + i) || this.reported.has(i)) continue;
      this.reported.add(i);
      const message = `the gradient of ${label} depends on those of the other active constraints, so it is left out`;
      notices.send("singular-step", message, "dependent row");
    }
  }

  private isLinear(i: number): boolean {
    const { n, rows } = this.needs.problem;
    return i < n || rows[i - n].linear;
  }

  private hold(k: number, linear: boolean): void {
    const { qp, problem, derivatives } = this.needs;
    const { n, rows } = problem;
    const atUpper = this.entries[k] < 0;
    const i = atUpper ? ~this.entries[k] : this.entries[k];
    if (!qp.isInactive(i) || this.isLinear(i) !== linear) return;
    // A warm start may name a side, or a row, that this problem does not have in its QP.
    if (i >= n && (!derivatives.has(i - n) || rows[i - n].isBound)) return;
    if (Number.isFinite(atUpper ? qp.upper(i) : qp.lower(i))) qp.hold(i, atUpper);
  }
}
