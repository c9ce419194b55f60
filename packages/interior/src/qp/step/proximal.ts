import { maxNorm } from "../../kernels/vectors.ts";
import type { Iterate } from "./iterate.ts";
import type { Accuracy } from "./refinement.ts";

/** The proximal terms as a share of the problem's own curvature: at first, at least and at most. */
const FIRST_SHARE = 1e-12;
const LEAST_SHARE = 1e-16;
const MOST_SHARE = 1e-8;
const CHANGE = 100;

/**
 * The terms on the Newton system's diagonal that let it be factored without pivoting. They are centred on the iterate,
 * so they do not move the answer. Too small, they leave the factors unstable; too large, they shorten the steps.
 */
export class ProximalTerms {
  share: number = FIRST_SHARE;

  constructor(private readonly iterate: Iterate) {}

  get primal(): number {
    return this.share * this.iterate.curvature;
  }

  get dual(): number {
    return this.share / this.iterate.curvature;
  }

  /** Mends the cause of an error that refinement has left in a solution. Returns whether to factor again at once. */
  adapt(solution: Float64Array, accuracy: Accuracy, error: number): boolean {
    const { n } = this.iterate.program;
    const ownError = Math.max(
      (this.primal * maxNorm(solution.subarray(0, n))) / accuracy.dual,
      (this.dual * maxNorm(solution.subarray(n))) / accuracy.primal,
    );
    const before = this.share;
    this.share = ownError > error ? Math.max(before / CHANGE, LEAST_SHARE) : Math.min(before * CHANGE, MOST_SHARE);
    return this.share > 2 * before;
  }
}
