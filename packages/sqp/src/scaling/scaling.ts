import { Workspace } from "@karush/linalg/internal";
import type { Tuning } from "../api/options.ts";
import type { Derivatives } from "../evaluation/derivatives.ts";
import type { Iterate } from "../evaluation/iterate.ts";
import type { Box } from "../input/box.ts";

/** A large variable that passes through zero keeps this share of its first size. */
const KEPT_SIZE = 0.01;

/** The least share of its steepest slope that counts as the size of a tiny objective. */
const TINY_SHARE = 1e-3;

/** Where f tends to 0, relative accuracy is out of reach, and it is measured against this share of its size. */
const NEAR_ZERO = 1e-3;

/**
 * The units in which the solver measures. Nothing is ever transformed: x, the functions and the multipliers stay as
 * the caller has them, and these sizes enter only norms, first guesses and tolerances. So they can change at any time.
 */
export class Scaling {
  /** The typical size of each variable. */
  readonly variables: Float64Array;
  /** How much each row changes over a step of scaled length 1, as last known; and the most that this has been. */
  readonly rows: Float64Array;
  readonly rowPeaks: Float64Array;
  /** The same for the objective. The first is 1 / s. */
  objective = 1;
  objectivePeak = 0;
  /** What counts as a change of order one in f. */
  objectiveSize = 1;
  private readonly floors: Float64Array;

  static room(n: number, m: number): number {
    return Workspace.room(2, n) + Workspace.room(2, m);
  }

  constructor(
    workspace: Workspace,
    n: number,
    m: number,
    private readonly given: number[] | undefined,
    private readonly tuning: Tuning,
  ) {
    this.variables = workspace.vector(n);
    this.floors = workspace.vector(n);
    this.rows = workspace.vector(m);
    this.rowPeaks = workspace.vector(m);
    for (let i = 0; i < m; i++) this.rows[i] = 1;
  }

  /** A first guess at the variables' sizes: the start, but at least 1 unless the bounds rule that out. */
  guessVariables(x: Float64Array, { lower, upper }: Box): void {
    for (let j = 0; j < x.length; j++) {
      const reach = Math.max(Math.abs(lower[j]), Math.abs(upper[j]));
      this.resize(j, this.given?.[j] ?? Math.max(Math.abs(x[j]), reach > 0 && reach < 1 ? reach : 1));
    }
  }

  resize(j: number, size: number): void {
    this.variables[j] = size;
    this.floors[j] = Math.max(Math.min(size, 1), KEPT_SIZE * size);
  }

  /** Unless the caller gave them, the sizes grow with x, and shrink with it down to a floor. */
  follow(x: Float64Array): void {
    const { variables, floors } = this;
    if (this.given !== undefined) return;
    for (let j = 0; j < x.length; j++) variables[j] = Math.max(Math.abs(x[j]), floors[j]);
  }

  /** ‖v / scale‖ */
  length(v: Float64Array): number {
    const { variables } = this;
    let sum = 0;
    for (let j = 0; j < v.length; j++) sum += (v[j] / variables[j]) ** 2;
    return Math.sqrt(sum);
  }

  /** ‖scale · g‖, for the gradient that starts at `first`. */
  slope(g: Float64Array, first: number): number {
    const { variables } = this;
    let sum = 0;
    for (let j = 0; j < variables.length; j++) sum += (g[first + j] * variables[j]) ** 2;
    return Math.sqrt(sum);
  }

  measureRow(i: number, { jacobian }: Derivatives): void {
    const slope = this.slope(jacobian.data, i * jacobian.stride);
    if (slope > 0) this.rows[i] = slope;
    this.rowPeaks[i] = Math.max(this.rowPeaks[i], slope);
  }

  measureObjective({ gradient }: Derivatives, at: Iterate): void {
    const slope = this.slope(gradient, 0);
    this.objectivePeak = Math.max(this.objectivePeak, slope);
    if (this.objectivePeak === 0) return;
    // An objective that has never shown a slope of order one is in small units, and its steepest slope is no measure
    // of how flat it is near the answer: the smaller the peak, the less of it counts.
    const peak = this.objectivePeak;
    const tiny = Math.max(peak * Math.max(peak, TINY_SHARE), Math.min(peak, Math.abs(at.f)));
    this.objectiveSize = Math.min(peak, tiny, Math.max(1, Math.abs(at.f)));
    const range = this.tuning.maxObjectiveScale;
    this.objective = Math.min(Math.max(slope, this.objectiveSize / range), this.objectiveSize * range);
  }

  /** The size against which a change in f is small or large. */
  magnitude(f: number): number {
    return Math.max(Math.abs(f), NEAR_ZERO * this.objectiveSize);
  }
}
