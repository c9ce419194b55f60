import { AIM, type Iterate } from "./iterate.ts";

/** An attempt ends after this many rounds in a row that neither halve the error nor lower the objective. */
const IDLE_ROUNDS = 6;
/** The objective has fallen when it has done so by more than this share, which is above its rounding. */
const REAL_DECREASE = 1e-14;
/** Dependent rows add up the misses of others, so when a miss persists, the engine's tolerances shrink by this. */
const TIGHTENING = 10;

/** Decides when the rounds of one attempt are over. */
export class Progress {
  /** The share of the aim that the engine may leave unmended. */
  strictness = 0.5;
  private leastError = Infinity;
  private leastMerit = Infinity;
  private idleRounds = 0;
  private wasFeasible = true;

  /** Optimal at the aim, or within the tolerance once rounds no longer help; `undefined` to go on. */
  judge({ primalError, dualError, f, penalty }: Iterate): "optimal" | "failed" | undefined {
    const error = Math.max(primalError, dualError);
    const isConverging = error < this.leastError / 2;
    if (error <= AIM || (error <= 1 && !isConverging)) return "optimal";

    const isFeasible = primalError <= 1;
    const merit = f + penalty;
    const isDescending = merit < this.leastMerit - REAL_DECREASE * Math.abs(merit);
    // The first point may owe a low merit to its misses.
    if (isDescending && this.leastError < Infinity) this.leastMerit = merit;
    if (!isFeasible && !this.wasFeasible) this.strictness /= TIGHTENING;
    this.wasFeasible = isFeasible;
    this.leastError = Math.min(this.leastError, error);
    this.idleRounds = isConverging || isDescending ? 0 : this.idleRounds + 1;
    return this.idleRounds >= IDLE_ROUNDS || Number.isNaN(error) ? "failed" : undefined;
  }
}
