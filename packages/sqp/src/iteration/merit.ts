import { Workspace } from "@karush/linalg/internal";
import { BELOW } from "@karush/qp/internal";
import type { Iterate } from "../evaluation/iterate.ts";
import type { Context } from "./context.ts";
import type { Direction } from "./direction.ts";
import { K } from "./knobs.ts";

/** Step 5: the merit function Φ = f + Σ wᵢ·missᵢ and its weights. It is the guide's Φ divided by s. */
export class Merit {
  readonly weights: Float64Array;
  /** Φ and its directional derivative at the current point. */
  value = 0;
  slope = 0;
  /** How much Φ can change by noise alone. */
  noise = 0;
  largestWeight = 0;
  /** CLOW and ETA: the weights may fall only after a progress of their product, so not for ever without progress. */
  decreases = 0;
  requiredProgress = 0;
  startF = 0;
  readonly startMisses: Float64Array;
  private readonly tentative: Float64Array;

  static room(m: number): number {
    return Workspace.room(3, m);
  }

  constructor(private readonly context: Context) {
    const { workspace, m } = context;
    this.weights = workspace.vector(m);
    this.tentative = workspace.vector(m);
    this.startMisses = workspace.vector(m);
  }

  /** Measures progress from the current point on. */
  restart(): void {
    const { current, m } = this.context;
    this.startF = current.f;
    for (let i = 0; i < m; i++) this.startMisses[i] = current.misses[i];
    this.decreases = 0;
    this.requiredProgress = 0;
  }

  /** Ψ */
  penalty(misses: Float64Array): number {
    const { weights } = this;
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * misses[i];
    return sum;
  }

  at(iterate: Iterate): number {
    return iterate.failure < 0 ? iterate.f + this.penalty(iterate.misses) : NaN;
  }

  /** Chooses weights for which d is a direction of descent. */
  updateWeights(direction: Direction): void {
    const { n, m, current, derivatives, scaling, settings, qp } = this.context;
    const { weights, tentative } = this;
    const { multipliers, slacks, d } = direction;
    const { weightFactor, weightFloor } = settings.tuning;
    const floor = weightFloor * scaling.objective;

    let progress = this.startF - current.f;
    let wantsToFall = false;
    for (let i = 0; i < m; i++) {
      tentative[i] = weightFactor * Math.abs(multipliers[n + i]) + floor / scaling.rows[i];
      progress += tentative[i] * (this.startMisses[i] - current.misses[i]);
      if (weightFactor * tentative[i] < weights[i]) wantsToFall = true;
    }
    const mayFall = wantsToFall && (progress >= this.decreases * this.requiredProgress || K.always === 1);
    if (mayFall) {
      this.decreases++;
      if (this.decreases === 1) this.requiredProgress = progress * (K.eta ?? 1e-3);
    }

    let slope = 0;
    let size = Math.abs(current.f);
    for (let j = 0; j < n; j++) slope += derivatives.gradient[j] * d[j];
    this.largestWeight = 0;
    for (let i = 0; i < m; i++) {
      // A row that the QP gave up may get worse along d, so it must weigh no more than it did in the QP.
      const givenUp = qp.constraints.state[n + i] >= BELOW;
      if (givenUp) weights[i] = Math.abs(multipliers[n + i]);
      else if (weights[i] < tentative[i]) weights[i] = tentative[i];
      else if (mayFall) weights[i] = (K.keep ?? 0) * weights[i] + (1 - (K.keep ?? 0)) * tentative[i];
      slope += weights[i] * ((givenUp ? slacks[i] : 0) - current.misses[i]);
      if (multipliers[n + i] !== 0) size += weights[i] * (Math.abs(current.values[i]) + scaling.rows[i]);
      this.largestWeight = Math.max(this.largestWeight, weights[i]);
    }
    this.slope = slope;
    this.value = this.at(current);
    this.noise = Math.max(settings.functionPrecision, Number.EPSILON) * size;
  }
}
