import type { Allocator } from "@karush/linalg/internal";
import type { Settings } from "@karush/problem";
import { type CheckedProblem, type Iterate, Selection, type Sizes } from "@karush/problem/internal";
import type { QpSequence } from "@karush/qp/internal";
import type { Derivatives } from "../evaluation/derivatives.ts";

/** δ in lengths of the last step: a row further away is unlikely to be reached by the next. */
const STEPS_AHEAD = 2;

interface Needs {
  problem: CheckedProblem;
  settings: Pick<Settings, "bindingThreshold" | "feasibilityTolerance">;
  derivatives: Pick<Derivatives, "begin" | "has" | "request">;
  scaling: Pick<Sizes, "rows">;
  qp: Pick<QpSequence, "isInactive">;
}

/**
 * Step 1: the rows whose gradients are taken, and which enter the QP. Linear rows cost nothing more, so they are always
 * in; so is every row of a black box, whose gradients come all together.
 */
export class WorkingSet {
  readonly rows: Selection;
  /** δ */
  threshold: number;
  /** The rows that the last trial point violated from outside the set. They come last in the set. */
  hits = 0;

  constructor(
    memory: Allocator,
    private readonly needs: Needs,
  ) {
    this.rows = new Selection(memory.integers(needs.problem.rows.length));
    this.threshold = needs.settings.bindingThreshold;
  }

  /** δ follows the length of the steps, between DELMIN and DEL0. */
  narrow(stepLength: number): void {
    const { bindingThreshold, feasibilityTolerance } = this.needs.settings;
    this.threshold = Math.min(bindingThreshold, Math.max(feasibilityTolerance, STEPS_AHEAD * stepLength));
  }

  /** Chooses the set at a point, and requests the gradients that it lacks. A row that the last QP held stays in. */
  select({ point, values, objectiveIndex }: Iterate): void {
    const { problem, derivatives, scaling, qp } = this.needs;
    this.rows.count = 0;
    derivatives.begin(point);
    derivatives.request(objectiveIndex);
    for (let i = 0; i < problem.rows.length; i++) {
      const row = problem.rows[i];
      if (row.isBound) continue;
      const slack = Math.min(values[i] - row.lower, row.upper - values[i]);
      const near = slack <= this.threshold * Math.max(1, scaling.rows[i]);
      const costsNothing = derivatives.has(i) || row.linear || problem.evaluate !== undefined;
      if (near || costsNothing || !qp.isInactive(problem.n + i)) this.add(i);
    }
  }

  /** Adds the rows outside the set that a trial point violates, and requests their gradients. False if none. */
  admitViolated(current: Iterate, { violation, violations }: Iterate): boolean {
    const { derivatives } = this.needs;
    const before = this.rows.count;
    if (before === violations.length || violation === 0) return false;
    derivatives.begin(current.point);
    for (let i = 0; i < violations.length; i++) if (violations[i] > 0 && !derivatives.has(i)) this.add(i);
    this.hits += this.rows.count - before;
    return this.rows.count > before;
  }

  private add(i: number): void {
    this.rows.add(i);
    this.needs.derivatives.request(i);
  }
}
