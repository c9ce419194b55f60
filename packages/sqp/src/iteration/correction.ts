import { Workspace } from "@karush/linalg/internal";
import type { Iterate } from "../evaluation/iterate.ts";
import type { Context } from "./context.ts";
import { K } from "./knobs.ts";

/** Step 6: Maratos's second-order correction dd, which bends the search along the active nonlinear rows. */
export class Correction {
  readonly dd: Float64Array;
  /** dd = Jz */
  readonly z: Float64Array;

  static room(n: number): number {
    return Workspace.room(2, n);
  }

  constructor(private readonly context: Context) {
    this.dd = context.workspace.vector(context.n);
    this.z = context.workspace.vector(context.n);
  }

  /**
   * Finds the least dd, in the metric of B, that cancels the active rows' curvature as seen at trial = x + σd.
   * Returns false if there is none to cancel, or if dd is too long to be a correction of a step of that length.
   */
  compute(trial: Iterate, stepSize: number, stepLength: number): boolean {
    const { n, problem, current, scaling, qp } = this.context;
    const { J, L, members, size } = qp.factor;
    const { z, dd } = this;
    let curved = false;
    for (let k = 0; k < size; k++) {
      const i = members[k] - n;
      z[k] = 0;
      if (i < 0 || problem.rows[i].linear) continue;
      const predicted = current.values[i] + stepSize * qp.constraints.target(n + i);
      const error = predicted - trial.values[i];
      z[k] = error / (stepSize * stepSize);
      if (Math.abs(error) > 1e-13 * scaling.rows[i]) curved = true;
    }
    if (!curved) return false;
    for (let k = size; k < n; k++) z[k] = 0;
    L.solveLower(size, z);
    J.multiply(z, dd);
    for (let k = 0; k < size; k++) if (members[k] < n) dd[members[k]] = 0;
    return stepSize * stepSize * scaling.length(dd) <= (K.soc ?? 1) * stepLength;
  }
}
