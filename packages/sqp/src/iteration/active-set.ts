import { Workspace } from "@karush/linalg/internal";
import { AT_LOWER, AT_UPPER, BELOW, INACTIVE } from "@karush/qp/internal";
import type { Context } from "./context.ts";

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

  static room(n: number): number {
    return Workspace.room(1, n);
  }

  constructor(private readonly context: Context) {
    this.entries = context.workspace.integers(context.n);
  }

  /** The first guess: the equalities, and the bounds on which x lies with the objective pressing outward. */
  guess(): void {
    const { n, box, current, derivatives, evaluator, qp } = this.context;
    const { rows, rowCount } = qp.constraints;
    const { entries } = this;
    let count = 0;
    for (let j = 0; j < n; j++) {
      const slope = derivatives.gradient[j];
      if (current.x[j] === box.lower[j] && (slope > 0 || box.lower[j] === box.upper[j])) entries[count++] = j;
      else if (current.x[j] === box.upper[j] && slope < 0) entries[count++] = ~j;
    }
    for (let k = 0; k < rowCount && count < n; k++) {
      if (evaluator.rowBounds.lower[rows[k]] === evaluator.rowBounds.upper[rows[k]]) entries[count++] = n + rows[k];
    }
    this.count = count;
  }

  /** Brings the factor up to date with the present gradients. */
  factor(): void {
    const { n, qp } = this.context;
    const { rows, rowCount, state } = qp.constraints;
    qp.truncate(this.linearPrefix());
    for (let k = 0; k < rowCount; k++) if (state[n + rows[k]] >= BELOW) qp.constraints.retire(n + rows[k], 0);
    this.hold(true);
    this.hold(false);
  }

  /** Notes the active constraints of the QP just solved. */
  remember(): void {
    const { factor, constraints, steps } = this.context.qp;
    this.steady = steps === 0 && factor.size === this.count;
    this.count = factor.size;
    this.bounds = 0;
    this.condition = 1;
    for (let k = 0; k < factor.size; k++) {
      const i = factor.members[k];
      if (i < this.context.n) this.bounds++;
      this.condition = Math.max(this.condition, factor.lengths[k] / Math.abs(factor.L.data[k * factor.L.stride + k]));
      this.entries[k] = constraints.state[i] === AT_UPPER ? ~i : i;
    }
  }

  private isLinear(i: number): boolean {
    const { n, problem } = this.context;
    return i < n || problem.rows[i - n].linear;
  }

  private linearPrefix(): number {
    const { members, size } = this.context.qp.factor;
    let k = 0;
    while (k < size && this.isLinear(members[k])) k++;
    return k;
  }

  private hold(linear: boolean): void {
    const { n, qp, derivatives, problem } = this.context;
    const { state, lower, upper } = qp.constraints;
    for (let k = 0; k < this.count; k++) {
      const entry = this.entries[k];
      const i = entry < 0 ? ~entry : entry;
      if (state[i] !== INACTIVE || this.isLinear(i) !== linear) continue;
      // A warm start may name a side, or a row, that this problem does not have in its QP.
      if (i >= n && (!derivatives.has(i - n) || problem.rows[i - n].isBound)) continue;
      if (!Number.isFinite(entry < 0 ? upper[i] : lower[i])) continue;
      qp.hold(i, entry < 0 ? AT_UPPER : AT_LOWER);
    }
  }
}
