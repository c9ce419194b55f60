import type { Allocator } from "@karush/linalg/internal";
import type { Tuning } from "@karush/problem";
import { type Bounds, guessSize, type Iterate, magnitude, type Sizes, termSize } from "@karush/problem/internal";
import type { Derivatives } from "../evaluation/derivatives.ts";

/** A large variable that passes through zero keeps this share of its first size. */
const KEPT_SIZE = 0.01;

/** A variable is tiny at this share of the size that it was given. Its best difference step is about this share of it. */
const TINY = { share: 1e-4, step: 1e-5 };

/** Sizes that depend on the variables' are measured again when one of those has changed by this factor. */
const DRIFT = 4;

/**
 * The units in which the solver measures. Nothing is ever transformed: x, the functions and the multipliers stay as
 * the caller has them, and these sizes enter only norms, first guesses and tolerances. So they can change at any time.
 */
export class Scaling implements Sizes {
  /** The typical size of each variable. */
  readonly variables: Float64Array;
  /** How much each row changes over a step of scaled length 1, as last known; and the most that this has been. */
  readonly rows: Float64Array;
  readonly rowPeaks: Float64Array;
  readonly firstRows: Float64Array;
  readonly rowNoise: Float64Array;
  /** The same for the objective. The first is 1 / s. */
  objective = 1;
  objectivePeak = 0;
  /** The first of those that was not zero. */
  firstSlope = 0;
  /** What counts as a change of order one in f. */
  objectiveSize = 1;
  /** The share of a row's size that its terms count as at least. It rises once restoration has done what it can. */
  leastTerms = 0;
  /** The least size of each variable, and its size when `follow` last reported a drift. */
  private readonly floors: Float64Array;
  private readonly anchors: Float64Array;
  private shrunk: Set<number> | undefined = undefined;

  constructor(
    memory: Allocator,
    private readonly derivatives: Pick<Derivatives, "jacobian" | "noise">,
    private readonly given: number[] | undefined,
    private readonly tuning: Tuning,
  ) {
    const { rows: m, columns: n } = derivatives.jacobian;
    this.rowNoise = derivatives.noise.levels;
    this.variables = memory.vector(n);
    this.floors = memory.vector(n);
    this.anchors = memory.vector(n);
    this.rows = memory.vector(m);
    this.firstRows = memory.vector(m);
    this.rowPeaks = memory.vector(m);
    for (let i = 0; i < m; i++) this.rows[i] = 1;
  }

  /** The variables' sizes as the caller gave them, or else a first guess. */
  guessVariables(x: Float64Array, { lower, upper }: Bounds): void {
    for (let j = 0; j < x.length; j++) this.resize(j, this.given?.[j] ?? guessSize(x[j], lower[j], upper[j]));
  }

  resize(j: number, size: number): void {
    this.variables[j] = size;
    this.anchors[j] = size;
    this.floors[j] = Math.max(Math.min(size, 1), KEPT_SIZE * size);
  }

  /**
   * Unless the caller gave them, the sizes grow with x, and shrink with it down to a floor. Returns whether one has
   * drifted far since this last returned true.
   */
  follow(x: Float64Array): boolean {
    const { variables, floors, anchors } = this;
    if (this.given !== undefined) return false;
    let drifted = false;
    for (let j = 0; j < x.length; j++) {
      const size = Math.max(Math.abs(x[j]), floors[j]);
      variables[j] = size;
      if (size > DRIFT * anchors[j] || size * DRIFT < anchors[j]) drifted = true;
    }
    if (drifted) anchors.set(variables);
    return drifted;
  }

  /** Takes |x| as the size of each tiny variable that differences resolve only by tiny steps. Returns whether any is. */
  shrink(x: Float64Array, steps: Float64Array): boolean {
    let isAny = false;
    for (let j = 0; j < x.length; j++) {
      const size = Math.max(Math.abs(x[j]), steps[j] / TINY.step);
      // A variable that tends to 0 would otherwise be followed for ever.
      if (!(steps[j] > 0 && size < TINY.share * this.variables[j]) || this.shrunk?.has(j)) continue;
      this.shrunk = (this.shrunk ?? new Set()).add(j);
      this.resize(j, size);
      isAny = true;
    }
    return isAny;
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
    if (sum > 0 && sum < Infinity) return Math.sqrt(sum);
    // The squares may have left the range of numbers; the largest entry has not.
    let largest = 0;
    for (let j = 0; j < variables.length; j++) largest = Math.max(largest, Math.abs(g[first + j] * variables[j]));
    return largest;
  }

  termsOf(i: number, x: Float64Array): number {
    const { data, stride } = this.derivatives.jacobian;
    let sum = 0;
    for (let j = 0; j < x.length; j++) sum += Math.abs(data[i * stride + j]) * termSize(x[j], this.variables[j]);
    return Math.max(sum, this.leastTerms * this.rows[i]);
  }

  measureRow(i: number, { jacobian }: Pick<Derivatives, "jacobian">): void {
    const slope = this.slope(jacobian.data, i * jacobian.stride);
    if (slope > 0) this.rows[i] = slope;
    if (this.firstRows[i] === 0) this.firstRows[i] = slope;
    this.rowPeaks[i] = Math.max(this.rowPeaks[i], slope);
  }

  measureObjective({ gradient }: Pick<Derivatives, "gradient">, at: Iterate): void {
    const slope = this.slope(gradient, 0);
    if (this.objectivePeak === 0) this.firstSlope = slope;
    this.objectivePeak = Math.max(this.objectivePeak, slope);
    if (this.objectivePeak === 0) return;
    // An objective that has never shown a slope of order one is in small units, and its steepest slope is no measure
    // of how flat it is near the answer: the smaller the peak, the less of it counts.
    const peak = this.objectivePeak;
    const tiny = Math.max(peak * peak, Math.min(peak, Math.abs(at.f)));
    this.objectiveSize = Math.min(peak, tiny, Math.max(1, Math.abs(at.f)));
    const range = this.tuning.maxObjectiveScale;
    const most = Math.max(this.objectiveSize, this.firstSlope) * range;
    this.objective = Math.min(Math.max(slope, this.objectiveSize / range), most);
  }

  /** The size against which a change in f is small or large. */
  magnitude(f: number): number {
    return magnitude(f, this);
  }
}
