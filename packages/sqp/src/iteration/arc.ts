import { Workspace } from "@karush/linalg/internal";
import type { Context } from "./context.ts";

/** A scaled shortfall that is only rounding. */
const NO_SHORTFALL = 1e-13;

/** A correction is refined only while each round leaves less than this share of the shortfall. */
const CONTRACTION = 0.5;

/** Step 6: the path x + σd + σ²dd of the search, where Maratos's correction dd bends it along the active rows. */
export class Arc {
  /** dd = J·correction */
  readonly correction: Float64Array;
  private readonly dd: Float64Array;
  private readonly nextCorrection: Float64Array;
  private readonly nextDd: Float64Array;
  private shortfall = 0;

  static room(n: number): number {
    return Workspace.room(4, n);
  }

  constructor(private readonly context: Context) {
    const { workspace, n } = context;
    this.correction = workspace.vector(n);
    this.dd = workspace.vector(n);
    this.nextCorrection = workspace.vector(n);
    this.nextDd = workspace.vector(n);
  }

  /** Puts the trial point on the path, projected on the bounds. Returns false if rounding leaves it at x. */
  place(stepSize: number, bent: boolean): boolean {
    const { box, current, trial, qp } = this.context;
    const { lower, upper } = qp.constraints;
    const { dd } = this;
    const d = qp.x;
    let moved = false;
    for (let j = 0; j < d.length; j++) {
      const step = bent ? stepSize * (d[j] + stepSize * dd[j]) : stepSize * d[j];
      // x + (bound − x) need not round to the bound.
      const reached = step !== 0 && (step === lower[j] || step === upper[j]);
      trial.x[j] = reached ? (step < 0 ? box.lower[j] : box.upper[j]) : box.project(j, current.x[j] + step);
      if (trial.x[j] !== current.x[j]) moved = true;
    }
    return moved;
  }

  /** The σ at which x + σd meets a bound. */
  reach(): number {
    const { box, current, qp } = this.context;
    const d = qp.x;
    let reach = Infinity;
    for (let j = 0; j < d.length; j++) {
      if (d[j] !== 0) reach = Math.min(reach, ((d[j] > 0 ? box.upper[j] : box.lower[j]) - current.x[j]) / d[j]);
    }
    return reach;
  }

  /**
   * Finds the least dd, in the metric of B, that cancels the active rows' departure from their linearisation at the
   * trial point. `bent` says that this point already lies on the bent path, and `again` that it is the last round's
   * own. Returns false, and changes nothing, if there is no use in it or the bend would be longer than the step.
   */
  bend(stepSize: number, bent: boolean, again: boolean): boolean {
    const { n, scaling, qp } = this.context;
    const { J, L, members, size } = qp.factor;
    const { correction, dd, nextCorrection, nextDd } = this;
    const shortfall = this.measureShortfall(stepSize);
    if (!(shortfall > NO_SHORTFALL) || (again && shortfall > CONTRACTION * this.shortfall)) return false;
    this.shortfall = shortfall;

    L.solveLower(size, nextCorrection);
    for (let k = 0; bent && k < size; k++) nextCorrection[k] += correction[k];
    for (let k = size; k < n; k++) nextCorrection[k] = 0;
    J.multiply(nextCorrection, nextDd);
    if (!(stepSize * scaling.length(nextDd) <= scaling.length(qp.x))) return false;
    for (let k = 0; k < n; k++) {
      correction[k] = nextCorrection[k];
      dd[k] = nextDd[k];
    }
    for (let k = 0; k < size; k++) if (members[k] < n) dd[members[k]] = 0;
    return true;
  }

  /** Leaves each active constraint's shortfall, over σ², in `nextCorrection`, and returns their scaled sum. */
  private measureShortfall(stepSize: number): number {
    const { n, problem, current, trial, scaling, qp } = this.context;
    const { members, size } = qp.factor;
    let sum = 0;
    for (let k = 0; k < size; k++) {
      const i = members[k] - n;
      this.nextCorrection[k] = 0;
      if (i < 0 || problem.rows[i].linear) continue;
      const shortfall = current.values[i] + stepSize * qp.constraints.target(n + i) - trial.values[i];
      this.nextCorrection[k] = shortfall / (stepSize * stepSize);
      sum += Math.abs(shortfall) / scaling.rows[i];
    }
    return sum;
  }
}
