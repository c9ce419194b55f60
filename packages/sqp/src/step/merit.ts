import type { Allocator } from "@karush/linalg/internal";
import type { Settings } from "@karush/problem";
import { type Iterate, valuePrecision } from "@karush/problem/internal";
import type { Scaling } from "../scaling/scaling.ts";
import type { Subproblem } from "./subproblem.ts";

/** ETA is this share of the progress made when the weights first fall. */
const PROGRESS_SHARE = 1e-3;

/** The limit on a row's violation shrinks at least by the first factor, but must still let steps follow a curved row. */
const VIOLATION_LIMIT = { shrink: 0.1, least: 1e-4 };

/** What the merit function reads of the subproblem's solution. */
type Solution = Pick<Subproblem, "d" | "multipliers" | "slacks" | "isRelaxed">;

/** Step 5: the merit function Φ = f + Σ wᵢ·violationᵢ and its weights. It is the guide's Φ divided by s. */
export class Merit {
  readonly weights: Float64Array;
  /** Φ and its directional derivative at the current point. */
  value = 0;
  slope = 0;
  /** The relative noise in the values, and how much it can change Φ. */
  readonly precision: number;
  noise = 0;
  largestWeight = 0;
  /** How far a step may take a row outside its bounds, in scaled units. */
  private violationLimit = 1;
  /** CLOW and ETA: the weights may fall only after a progress of their product, so they cannot cycle. */
  decreases = 0;
  requiredProgress = 0;
  startF = 0;
  readonly startViolations: Float64Array;
  private readonly tentative: Float64Array;

  constructor(
    memory: Allocator,
    private readonly m: number,
    private readonly scaling: Scaling,
    private readonly settings: Settings,
  ) {
    this.weights = memory.vector(m);
    this.tentative = memory.vector(m);
    this.startViolations = memory.vector(m);
    this.precision = valuePrecision(settings);
  }

  /** Measures progress from the current point on. */
  restart(current: Iterate): void {
    const { m } = this;
    this.startF = current.f;
    for (let i = 0; i < m; i++) this.startViolations[i] = current.violations[i];
    this.decreases = 0;
    this.requiredProgress = 0;
  }

  /** Ψ */
  penalty(violations: Float64Array): number {
    const { weights } = this;
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * violations[i];
    return sum;
  }

  /** Φ, or NaN outside a function's domain. */
  at(iterate: Iterate): number {
    return iterate.failure < 0 ? iterate.f + this.penalty(iterate.violations) : NaN;
  }

  /** Far from the feasible set Φ may fall without limit, so a point that strays there is refused whatever its Φ. */
  exceedsViolationLimit({ violations }: Iterate, current: Iterate): boolean {
    const { scaling } = this;
    for (let i = 0; i < violations.length; i++) {
      const allowed = this.violationLimit * Math.max(scaling.rowPeaks[i], scaling.rows[i]);
      if (violations[i] > allowed && violations[i] > current.violations[i]) return true;
    }
    return false;
  }

  /** Lowers the limit, so that no step goes as far from the feasible set as the current point is. */
  tightenViolationLimit(current: Iterate): void {
    const { m, scaling } = this;
    let worst = 0;
    for (let i = 0; i < m; i++) {
      worst = Math.max(worst, current.violations[i] / Math.max(scaling.rowPeaks[i], scaling.rows[i]));
    }
    this.violationLimit = Math.max(
      VIOLATION_LIMIT.least,
      Math.min(VIOLATION_LIMIT.shrink * this.violationLimit, worst / 2),
    );
  }

  /** Chooses weights for which d is a direction of descent, and finds Φ and its slope with them. */
  updateWeights(current: Iterate, gradient: Float64Array, solution: Solution): void {
    const { m, scaling, weights, tentative } = this;
    const { d, multipliers, slacks } = solution;
    const n = d.length;
    const mayFall = this.proposeWeights(current, multipliers);
    let slope = 0;
    let size = Math.abs(current.f);
    let measuredNoise = scaling.rowNoise[m];
    let largest = 0;
    for (let j = 0; j < n; j++) slope += gradient[j] * d[j];
    for (let i = 0; i < m; i++) {
      // A row that the QP relaxed may get worse along d, so it must weigh just what it did in the QP.
      const isRelaxed = solution.isRelaxed(i);
      if (isRelaxed) weights[i] = Math.abs(multipliers[n + i]);
      else if (mayFall || weights[i] < tentative[i]) weights[i] = tentative[i];
      slope += weights[i] * ((isRelaxed ? slacks[i] : 0) - current.violations[i]);
      if (multipliers[n + i] !== 0) size += weights[i] * (Math.abs(current.values[i]) + scaling.rows[i]);
      if (multipliers[n + i] !== 0 || current.violations[i] > 0) measuredNoise += weights[i] * scaling.rowNoise[i];
      largest = Math.max(largest, weights[i]);
    }
    this.slope = slope;
    this.largestWeight = largest;
    this.value = this.at(current);
    this.noise = Math.max(this.precision * size, measuredNoise);
  }

  /** Sets the tentative weights, NY·|λ| + TAU, and returns whether the weights should fall to them. */
  private proposeWeights(current: Iterate, multipliers: Float64Array): boolean {
    const { m, scaling, settings, weights, tentative } = this;
    const n = current.x.length;
    const { weightFactor, weightFloor } = settings.tuning;
    let progress = this.startF - current.f;
    let tooHigh = false;
    for (let i = 0; i < m; i++) {
      tentative[i] = weightFactor * Math.abs(multipliers[n + i]) + (weightFloor * scaling.objective) / scaling.rows[i];
      progress += tentative[i] * (this.startViolations[i] - current.violations[i]);
      if (weights[i] > weightFactor * tentative[i]) tooHigh = true;
    }
    if (!(tooHigh && progress >= this.decreases * this.requiredProgress)) return false;
    if (++this.decreases === 1) this.requiredProgress = PROGRESS_SHARE * progress;
    return true;
  }
}
