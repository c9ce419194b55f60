import type { Iterate } from "../evaluation/iterate.ts";
import type { Bounds } from "../input/bounds.ts";

/** Where f tends to 0, relative accuracy is out of reach, and it is measured against this share of its size. */
const NEAR_ZERO = 1e-3;

/** The problem's own units, as far as a solve has learnt them. A scaled step is a step over `variables`. */
export interface Sizes {
  /** The typical size of each variable. */
  readonly variables: Float64Array;
  /** How much each row changes over a step of scaled length 1, as last known; and the most that this has been. */
  readonly rows: Float64Array;
  readonly rowPeaks: Float64Array;
  /** The same for the objective: the most that it has been, and the first that was not zero. */
  readonly objectivePeak: number;
  readonly firstSlope: number;
  /** What counts as a change of order one in f. */
  readonly objectiveSize: number;
}

/** The gradients at a point. The Jacobian is known only by its products, so it may be dense or sparse. */
export interface FirstDerivatives {
  /** Of the objective to minimise. */
  readonly gradient: Float64Array;
  /** out += α · Σ multipliers[n + i] · ∇rowᵢ */
  addRows(alpha: number, multipliers: Float64Array, out: Float64Array): void;
  /** The relative error in the gradients. */
  readonly precision: number;
  /** Some of them come from differences. */
  readonly hasDifferences: boolean;
  /** Those are too coarse to vouch for a point, and the solver has finer ones. */
  readonly hasUnprovenDifferences: boolean;
  /** The index of a function whose gradient is not finite, or −1. */
  readonly failure: number;
}

/** What is known at one point. All is in the caller's units, and takes O(n + m) memory. */
export interface Evidence {
  point: Iterate;
  derivatives: FirstDerivatives;
  /** A proposal: the bounds, then the rows, positive at a lower side. Only those of the rows are read. */
  multipliers: Float64Array;
  bounds: Bounds;
  rowBounds: Bounds;
  sizes: Sizes;
}

/** The size against which a change in f is small or large. */
export function magnitude(f: number, { objectiveSize }: Pick<Sizes, "objectiveSize">): number {
  return Math.max(Math.abs(f), NEAR_ZERO * objectiveSize);
}
