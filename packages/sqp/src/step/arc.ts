import type { Allocator } from "@karush/linalg/internal";
import type { Box, CheckedProblem } from "@karush/problem/internal";
import type { QpSequence } from "@karush/qp/internal";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Scaling } from "../scaling/scaling.ts";

/** A scaled shortfall that is only rounding. */
const NO_SHORTFALL = 1e-13;

/** A correction is refined only while each round leaves less than this share of the shortfall. */
const CONTRACTION = 0.5;

/** A correction that must end inside a row overshoots by this share of the violation, and this share of the row's size. */
const INSIDE = { violation: 0.1, size: 2 * NO_SHORTFALL };

interface Needs {
  qp: QpSequence;
  problem: Pick<CheckedProblem, "n" | "rows">;
  box: Box;
  iterates: Pick<Iterates, "current" | "trial">;
  scaling: Scaling;
}

/** Step 6: the path x + σd + σ²dd of the search, where Maratos's correction dd bends it along the active rows. */
export class Arc {
  /** dd = J·correction */
  private readonly correction: Float64Array;
  private readonly dd: Float64Array;
  private readonly nextCorrection: Float64Array;
  private readonly nextDd: Float64Array;
  private shortfall = 0;

  constructor(
    memory: Allocator,
    private readonly needs: Needs,
  ) {
    const { n } = needs.problem;
    this.correction = memory.vector(n);
    this.dd = memory.vector(n);
    this.nextCorrection = memory.vector(n);
    this.nextDd = memory.vector(n);
  }

  /** Puts the trial point on the path, projected on the bounds. Returns false if rounding leaves it at x. */
  moveTrial(stepSize: number, corrected: boolean): boolean {
    const { box, iterates, qp } = this.needs;
    const { current, trial } = iterates;
    const { dd } = this;
    const d = qp.x;
    for (let j = 0; j < d.length; j++) {
      trial.x[j] = box.advance(j, current.x[j], corrected ? stepSize * (d[j] + stepSize * dd[j]) : stepSize * d[j]);
    }
    return !trial.coincidesWith(current);
  }

  /** p ← the step to that point, in the coordinates of the Hessian's factor. */
  step(stepSize: number, corrected: boolean, p: Float64Array): void {
    const { z } = this.needs.qp;
    for (let k = 0; k < p.length; k++) {
      p[k] = corrected ? stepSize * (z[k] + stepSize * this.correction[k]) : stepSize * z[k];
    }
  }

  /** The σ at which x + σd meets a bound. */
  reach(): number {
    const { box, iterates, qp } = this.needs;
    const { current } = iterates;
    const d = qp.x;
    let reach = Infinity;
    for (let j = 0; j < d.length; j++) {
      if (d[j] !== 0) reach = Math.min(reach, ((d[j] > 0 ? box.upper[j] : box.lower[j]) - current.x[j]) / d[j]);
    }
    return reach;
  }

  /**
   * Finds the least dd, in the metric of B, that cancels the active rows' departure from their linearisation at the
   * trial point. `corrected` says that this point already lies on the corrected path, and `again` that it is the last
   * round's own. `inside` aims a little within the inequalities that the point violates. Returns false, and changes nothing, if there is no use in it or dd would be longer than the step.
   */
  correct(stepSize: number, corrected: boolean, again: boolean, inside: boolean = false): boolean {
    const { problem, scaling, qp } = this.needs;
    const { n } = problem;
    const size = qp.activeCount;
    const { correction, dd, nextCorrection, nextDd } = this;
    const shortfall = this.measureShortfall(stepSize, inside);
    if (!(shortfall > NO_SHORTFALL) || (again && shortfall > CONTRACTION * this.shortfall)) return false;
    this.shortfall = shortfall;

    qp.solveActive(nextCorrection);
    for (let k = 0; corrected && k < size; k++) nextCorrection[k] += correction[k];
    for (let k = size; k < n; k++) nextCorrection[k] = 0;
    qp.hessian.multiply(nextCorrection, nextDd);
    if (!(stepSize * scaling.length(nextDd) <= scaling.length(qp.x))) return false;
    for (let k = 0; k < n; k++) {
      correction[k] = nextCorrection[k];
      dd[k] = nextDd[k];
    }
    for (let k = 0; k < size; k++) if (qp.active(k) < n) dd[qp.active(k)] = 0;
    return true;
  }

  /** Leaves each active constraint's shortfall, over σ², in `nextCorrection`, and returns their scaled sum. */
  private measureShortfall(stepSize: number, inside: boolean): number {
    const { problem, iterates, scaling, qp } = this.needs;
    const { current, trial } = iterates;
    const { n } = problem;
    let sum = 0;
    for (let k = 0; k < qp.activeCount; k++) {
      const i = qp.active(k) - n;
      this.nextCorrection[k] = 0;
      if (i < 0 || (problem.rows[i].linear && !inside)) continue;
      let shortfall = current.values[i] + stepSize * qp.target(n + i) - trial.values[i];
      if (inside && problem.rows[i].lower < problem.rows[i].upper) {
        const depth =
          trial.violations[i] > 0 ? (1 + INSIDE.violation) * trial.violations[i] + INSIDE.size * scaling.rows[i] : 0;
        shortfall = qp.isAtUpper(n + i) ? -depth : depth;
      }
      this.nextCorrection[k] = shortfall / (stepSize * stepSize);
      sum += Math.abs(shortfall) / scaling.rows[i];
    }
    return sum;
  }
}
