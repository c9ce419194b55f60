import type { Iterate } from "./step/iterate.ts";

/** A residual, or the gap, has fallen when it is below this share of the least that it has been. */
const REAL_DECREASE = 0.7;
/** Below this relative size a residual is rounding, and its ups and downs mean nothing. */
const ROUNDING = 1e-13;

/**
 * Counts the iterations in a row in which neither residual nor the gap has fallen. Multipliers that grow count as
 * progress too: they are on their way to large answers, or to a certificate.
 */
export class Progress {
  idleIterations = 0;
  private readonly least = [Infinity, Infinity, Infinity, Infinity];

  note({ primalInfeasibility, dualInfeasibility, gap, size, slope, objectiveSize }: Iterate): void {
    const floors = [size, slope, objectiveSize, 0];
    this.idleIterations++;
    for (const [k, residual] of [primalInfeasibility, dualInfeasibility, gap, 1 / slope].entries()) {
      if (!(residual < REAL_DECREASE * this.least[k])) continue;
      this.least[k] = residual > ROUNDING * floors[k] ? residual : 0;
      this.idleIterations = 0;
    }
  }
}
