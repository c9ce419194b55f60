import type { Iterate } from "@karush/problem/internal";
import { INACTIVE } from "@karush/qp/internal";
import type { Context } from "./context.ts";

/** δ in lengths of the last step: a row further away is unlikely to be reached by the next. */
const STEPS_AHEAD = 2;

/**
 * Step 1: the rows whose gradients are taken, and which enter the QP. Linear rows cost nothing more, so they are always
 * in; so is every row of a black box, whose gradients come all together.
 */
export class WorkingSet {
  /** δ */
  threshold: number;
  /** The rows that the last trial point violated from outside the set. They come last in the set. */
  hits = 0;

  constructor(private readonly context: Context) {
    this.threshold = context.settings.bindingThreshold;
  }

  /** δ follows the length of the steps, between DELMIN and DEL0. */
  narrow(stepLength: number): void {
    const { bindingThreshold, feasibilityTolerance } = this.context.settings;
    this.threshold = Math.min(bindingThreshold, Math.max(feasibilityTolerance, STEPS_AHEAD * stepLength));
  }

  /** Chooses the set at the current point, and requests the gradients that it lacks. */
  select(): void {
    const { n, m, problem, derivatives, scaling, evaluator, qp, current, setup } = this.context;
    const { rows, state } = qp.constraints;
    const { values } = current;
    let count = 0;
    derivatives.begin(current.point);
    derivatives.request(m);
    for (let i = 0; i < m; i++) {
      if (problem.rows[i].isBound) continue;
      const slack = Math.min(values[i] - evaluator.rowBounds.lower[i], evaluator.rowBounds.upper[i] - values[i]);
      const near = slack <= this.threshold * Math.max(1, scaling.rows[i]);
      const costsNothing = derivatives.has(i) || problem.rows[i].linear || setup.blackBox !== undefined;
      if (!(near || costsNothing || state[n + i] !== INACTIVE)) continue;
      rows[count++] = i;
      derivatives.request(i);
    }
    qp.constraints.rowCount = count;
  }

  /** Adds the rows outside the set that a trial point violates, and requests their gradients. False if none. */
  admitViolated(trial: Iterate): boolean {
    const { m, derivatives, current } = this.context;
    const { constraints } = this.context.qp;
    const before = constraints.rowCount;
    if (before === m || trial.violation === 0) return false;
    derivatives.begin(current.point);
    for (let i = 0; i < m; i++) {
      if (!(trial.violations[i] > 0) || derivatives.has(i)) continue;
      constraints.rows[constraints.rowCount++] = i;
      derivatives.request(i);
    }
    this.hits += constraints.rowCount - before;
    return constraints.rowCount > before;
  }
}
