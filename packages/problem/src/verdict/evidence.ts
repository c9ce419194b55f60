import type { Iterate } from "../evaluation/iterate.ts";
import type { Bounds } from "../input/bounds.ts";
import type { Remainder } from "./remainder.ts";

/** In the terms of a row, a variable at 0 counts as this share of its typical size. */
const SIZE_AT_ZERO = 1e-5;

/** Where f tends to 0, relative accuracy is out of reach, and it is measured against this share of its size. */
const NEAR_ZERO = 1e-3;

/** The problem's own units, as far as a solve has learnt them. A scaled step is a step over `variables`. */
export interface Sizes {
  /** The typical size of each variable. */
  readonly variables: Float64Array;
  /** How much each row changes over a step of scaled length 1, as last known; and the most that this has been. */
  readonly rows: Float64Array;
  readonly rowPeaks: Float64Array;
  /** The first of those, if the solver keeps it. No pole or far point on the way can inflate it. */
  readonly firstRows?: Float64Array;
  /** Σ |∂row/∂xⱼ| · `termSize(xⱼ)`: the size of the terms that the row's value is made of. */
  termsOf(row: number, x: Float64Array): number;
  /** The standard deviation of the noise in each row, or 0 where it has not been measured. */
  readonly rowNoise: Float64Array;
  /** How much the objective changes over such a step: the most that was seen, and the first that was not zero. */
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
  /** The error in the gradient of function i, over a scaled step, if that gradient has the scaled length `slope`. */
  errorOf(i: number, slope: number): number;
  /** They come from differences that have not been put to the test here, and so vouch for nothing. */
  readonly hasUnprovenDifferences: boolean;
  /** The index of a function whose gradient is not finite, or −1. */
  readonly failure: number;
}

/** What the solver's model of the problem says of its next step. */
export interface Prediction extends Omit<Remainder, "f" | "range"> {
  basis: Basis;
}

/**
 * What a prediction rests on: curvature that updates have only guessed; curvature that is exact or was measured here,
 * and is positive or else `indefinite`; or the hull of the gradients around a kink.
 */
export type Basis = "guess" | "curvature" | "indefinite" | "hull";

/** What is known at one point. All is in the caller's units, and takes O(n + m) memory. */
export interface Evidence {
  point: Iterate;
  derivatives: FirstDerivatives;
  /** A proposal: the bounds, then the rows, positive at a lower side. Only those of the rows are read. */
  multipliers: Float64Array;
  bounds: Bounds;
  rowBounds: Bounds;
  sizes: Sizes;
  /** Without one, a point is feasible at best. */
  prediction: Prediction | undefined;
}

/** How large a variable counts in a row's terms. One that tends to 0 keeps a little of its typical size. */
export function termSize(x: number, typical: number): number {
  return Math.abs(x) + SIZE_AT_ZERO * typical;
}

/** The size against which a change in f is small or large. */
export function magnitude(f: number, { objectiveSize }: Pick<Sizes, "objectiveSize">): number {
  return Math.max(Math.abs(f), NEAR_ZERO * objectiveSize);
}
