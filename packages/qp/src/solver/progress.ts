import { AIM, type Iterate } from "./iterate.ts";

/** An attempt ends after this many rounds in a row that neither halve the error nor lower the objective. */
const IDLE_ROUNDS = 6;
/** The objective has fallen when it has done so by more than this share, which is above its rounding. */
const REAL_DECREASE = 1e-14;
/** Dependent rows add up the violations of others, so when one persists, the engine's tolerances shrink by this. */
const TIGHTENING = 10;
/** Each round but the last few changes the face, so this many, and one for each constraint, is generous. */
const BASE_ROUNDS = 100;
/** Constraints that stop x this far short of H's own minimum make the problem nearly linear, and H's units useless. */
const LEAST_REACH = 1e-6;

/** Decides when the rounds of one attempt are over. */
export class Progress {
  /** The share of the aim that the engine may leave unmended. */
  strictness = 0.5;
  private readonly isDamped: boolean;
  private rounds = 0;
  private idleRounds = 0;
  private leastError = Infinity;
  private leastMerit = Infinity;
  private wasFeasible = true;

  constructor(isDamped: boolean) {
    this.isDamped = isDamped;
  }

  /** Optimal at the aim, or within the tolerance once rounds no longer help; `undefined` to go on. */
  judge({ reach, primalError, dualError, dataError, f, penalty, y }: Iterate): "optimal" | "failed" | undefined {
    const error = Math.max(primalError, dualError);
    if (!this.isDamped && reach > 0 && reach < LEAST_REACH) return "failed";
    if (error <= AIM) return "optimal";

    const merit = f + penalty;
    const isConverging = error < this.leastError / 2;
    const isDescending = dataError === 0 && merit < this.leastMerit - REAL_DECREASE * Math.abs(merit);
    // The first point may owe a low merit to its violations.
    if (isDescending && this.rounds > 0) this.leastMerit = merit;
    this.leastError = Math.min(this.leastError, error);
    this.idleRounds = isConverging || isDescending ? 0 : this.idleRounds + 1;
    if (primalError > 1 && !this.wasFeasible) this.strictness /= TIGHTENING;
    this.wasFeasible = primalError <= 1;

    const isLast = ++this.rounds >= BASE_ROUNDS + y.length;
    if (error <= 1 && (this.idleRounds > 0 || isLast)) return "optimal";
    return isLast || this.idleRounds >= IDLE_ROUNDS || Number.isNaN(error) ? "failed" : undefined;
  }
}
