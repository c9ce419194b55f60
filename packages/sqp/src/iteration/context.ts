import { Workspace } from "@karush/linalg/internal";
import type { Settings } from "@karush/problem";
import {
  type Box,
  type CheckedProblem,
  type Evidence,
  Iterate,
  isFeasible,
  type Notices,
  type Setup,
} from "@karush/problem/internal";
import { DualActiveSet } from "@karush/qp/internal";
import { Derivatives } from "../evaluation/derivatives.ts";
import { Evaluator } from "../evaluation/evaluator.ts";
import { Scaling } from "../scaling/scaling.ts";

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
    const evaluation = Evaluator.room(n, m) + Derivatives.room(n, m) + Workspace.room(9, n + m + 1);
    return evaluation + Scaling.room(n, m) + DualActiveSet.room(n, m);
  }

  constructor(
    readonly workspace: Workspace,
    readonly setup: Setup<Settings>,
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

  /** What the verdict needs of the current point. */
  get evidence(): Evidence {
    return {
      point: this.current,
      derivatives: this.derivatives,
      multipliers: this.qp.constraints.multipliers,
      bounds: this.box,
      rowBounds: this.evaluator.rowBounds,
      sizes: this.scaling,
    };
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
    return isFeasible(iterate, this.scaling, this.settings);
  }
}
