import type { Workspace } from "@karush/linalg/internal";
import { DualActiveSet } from "@karush/qp/internal";
import type { Settings } from "../api/options.ts";
import type { BlackBox } from "../evaluation/black-box.ts";
import type { Budget } from "../evaluation/budget.ts";
import { Derivatives } from "../evaluation/derivatives.ts";
import { Evaluator } from "../evaluation/evaluator.ts";
import { Iterate } from "../evaluation/iterate.ts";
import type { Box } from "../input/box.ts";
import type { CheckedProblem } from "../input/checked-problem.ts";
import type { Notices } from "../outcome/notices.ts";
import { Scaling } from "../scaling/scaling.ts";

/** What is settled before the workspace exists. */
export interface Setup {
  problem: CheckedProblem;
  settings: Settings;
  box: Box;
  budget: Budget;
  blackBox: BlackBox | undefined;
  asynchronous: boolean;
  concurrency: number;
  /** Absent without an observer, so that `notices?.send(…)` does not even build its message. */
  notices: Notices | undefined;
}

/** What all steps of the iteration share: the problem, the point, its derivatives, and the QP with its factors. */
export class Context {
  readonly n: number;
  readonly m: number;
  readonly problem: CheckedProblem;
  readonly settings: Settings;
  readonly box: Box;
  readonly notices: Notices | undefined;
  readonly evaluator: Evaluator;
  readonly derivatives: Derivatives;
  readonly scaling: Scaling;
  readonly qp: DualActiveSet;
  current: Iterate;
  /** Where new points are tried. Just after a move, it is the point that was left. */
  trial: Iterate;
  /** Holds a good trial point while another is tried. */
  spare: Iterate;

  static room(n: number, m: number): number {
    const evaluation = Evaluator.room(n, m) + Derivatives.room(n, m) + 3 * Iterate.room(n, m);
    return evaluation + Scaling.room(n, m) + DualActiveSet.room(n, m);
  }

  constructor(
    readonly workspace: Workspace,
    readonly setup: Setup,
  ) {
    const { problem, settings } = setup;
    const { n } = problem;
    const m = problem.rows.length;
    this.n = n;
    this.m = m;
    this.problem = problem;
    this.settings = settings;
    this.box = setup.box;
    this.notices = setup.notices;
    this.evaluator = new Evaluator(workspace, problem, setup.budget, setup.asynchronous);
    this.derivatives = new Derivatives(workspace, setup, this.evaluator);
    this.scaling = new Scaling(workspace, n, m, problem.scale, settings.tuning);
    this.qp = new DualActiveSet(workspace, this.evaluator.jacobian);
    this.current = new Iterate(workspace, n, m);
    this.trial = new Iterate(workspace, n, m);
    this.spare = new Iterate(workspace, n, m);
  }

  /** Makes the trial point current. Doing it again takes the move back. */
  move(): void {
    const { current } = this;
    this.current = this.trial;
    this.trial = current;
  }

  swapSpare(): void {
    const { trial } = this;
    this.trial = this.spare;
    this.spare = trial;
  }

  /** Once ψ is within `maxViolation`, no move may take it out again. */
  respectsMaxViolation(next: Iterate): boolean {
    const { maxViolation } = this.settings;
    return next.infeasibility <= maxViolation || !(this.current.infeasibility <= maxViolation);
  }

  /** Whether an iterate meets the rows within tolerance: in the caller's units, and for tiny rows in their own. */
  isFeasible(iterate: Iterate): boolean {
    const tolerance = this.settings.feasibilityTolerance;
    if (iterate.violation === 0) return true;
    if (!(iterate.violation <= tolerance)) return false;
    const { rowPeaks } = this.scaling;
    const { misses, values } = iterate;
    for (let i = 0; i < this.m; i++) {
      if (misses[i] > tolerance * Math.max(rowPeaks[i] > 0 ? rowPeaks[i] : 1, Math.abs(values[i]))) return false;
    }
    return true;
  }
}
