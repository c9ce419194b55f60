import type { Step } from "./subproblem.ts";

/** A step fills the region when its length is within this share of the radius. */
const SLACK = 0.1;

/** Constraints put kinks in the length, on which secants can crawl, so every third try halves the bracket on λ. */
const BISECTION_PERIOD = 3;
const MOST_TRIES = 8 * BISECTION_PERIOD;

/** The ratio of two tries of λ while its bracket is open at one end. */
const DESCENT = 1e-3;

/**
 * Shares of the predicted reduction: a step is taken above the first, is poor below the second, and good above the
 * third.
 */
export const RATIO = { sufficient: 1e-4, poor: 0.25, good: 0.75 };

/** The factors on the length of the last step that give the next radius. */
const SHRINK = { poor: 0.5, failed: 0.25 };
const GROW = 3;

/**
 * The region ‖Dp‖ ≤ radius within which the model is believed, with Moré's scaling D and his search for the damping.
 */
export class TrustRegion {
  radius = 0;
  /** λ of the last step. */
  damping = 0;
  /** The greatest length that each column has had. A parameter whose effect fades must not be set free to run off. */
  private peaks: number[] = [];

  /** D, where `fallback` serves for a column that has always been zero. */
  rescale(norms: readonly number[], fallback: (j: number) => number): number[] {
    this.peaks = norms.map((norm, j) => Math.max(norm, this.peaks[j] ?? 0));
    return this.peaks.map((peak, j) => peak || fallback(j));
  }

  /** Forgets the radius and the scaling. */
  reset(): void {
    this.radius = 0;
    this.peaks = [];
  }

  /**
   * The undamped step if it lies inside, or else the damped one that reaches the edge. `solve` gives the step for a λ,
   * if there is one, and `slope` is ‖D⁻¹g‖. The last call of `solve` is for the step returned.
   */
  step(solve: (damping: number) => Step | undefined, slope: number): Step | undefined {
    const { radius } = this;
    let step = solve(0);
    if (step && step.length <= (1 + SLACK) * radius) {
      this.damping = 0;
      return step;
    }
    let [lower, upper] = [0, Infinity];
    let last = { damping: 0, inverse: step ? 1 / step.length : NaN };
    let damping = this.damping || (DESCENT * slope) / radius;
    for (let tries = 1; ; tries++) {
      step = solve(damping);
      const length = step?.length ?? NaN;
      if (Math.abs(length - radius) <= SLACK * radius || tries > MOST_TRIES) break;
      if (length < radius) upper = damping;
      else lower = damping;
      // 1 / ‖Dp‖ is nearly linear in λ, so the secant method needs few tries.
      const secant = damping + ((1 / radius - 1 / length) * (damping - last.damping)) / (1 / length - last.inverse);
      last = { damping, inverse: 1 / length };
      if (secant > lower && secant < upper && tries % BISECTION_PERIOD !== 0) damping = secant;
      else if (upper === Infinity) damping = Math.max(lower / DESCENT, slope / radius);
      else damping = tries < MOST_TRIES ? Math.sqrt(lower * upper) || DESCENT * upper : upper;
    }
    this.damping = damping;
    return step;
  }

  /** `ratio` is the share of its predicted reduction that a step achieved; NaN outside the domain. */
  update(ratio: number, length: number): void {
    if (ratio > RATIO.good) this.radius = Math.max(this.radius, GROW * length);
    else if (!(ratio >= RATIO.poor))
      this.radius = (ratio > 0 ? SHRINK.poor : SHRINK.failed) * Math.min(this.radius, length);
  }
}
