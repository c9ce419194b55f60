import type { Loss } from "../api/problem.ts";

/** A loss as a function of z = (r / scale)². Each is z near zero. */
interface Shape {
  /** ρ(z) */
  value(z: number): number;
  /** ρ′(z), the weight of the residual in the gradient. */
  weight(z: number): number;
  /** ρ′ + 2zρ″, its weight in the Hessian. */
  curvature(z: number): number;
}

/** Every loss but the sum of squares itself. */
export const ROBUST_LOSSES: Record<Exclude<Loss, "squares">, Shape> = {
  huber: {
    value: (z) => (z <= 1 ? z : 2 * Math.sqrt(z) - 1),
    weight: (z) => (z <= 1 ? 1 : 1 / Math.sqrt(z)),
    curvature: (z) => (z <= 1 ? 1 : 0),
  },
  "soft-l1": {
    // 2(√(1 + z) − 1), without its cancellation.
    value: (z) => (2 * z) / (Math.sqrt(1 + z) + 1),
    weight: (z) => 1 / Math.sqrt(1 + z),
    curvature: (z) => 1 / ((1 + z) * Math.sqrt(1 + z)),
  },
  cauchy: {
    value: (z) => Math.log1p(z),
    weight: (z) => 1 / (1 + z),
    curvature: (z) => (1 - z) / (1 + z) ** 2,
  },
};

/** A residual is gross beyond this many times the typical one. */
const GROSS = 1e3;

/** A widened scale comes down by this factor at a time. */
const NARROWING = 4;

/** What one residual r adds to f, with half its first and second derivatives. */
export class LossFunction {
  private readonly shape: Shape | undefined;
  /** The scale that steps are taken for. Only `total` always uses the true one. */
  private scale: number;

  constructor(
    private readonly name: Loss,
    private readonly trueScale: number,
  ) {
    this.shape = name === "squares" ? undefined : ROBUST_LOSSES[name];
    this.scale = trueScale;
  }

  get isRobust(): boolean {
    return this.shape !== undefined;
  }

  withScaleOfAtLeast(least: number): LossFunction {
    return least > this.trueScale ? new LossFunction(this.name, least) : this;
  }

  /**
   * Where most residuals are far beyond the scale, the loss is all kinks, and steps are tiny. So the fit begins with a
   * scale that suits the residuals, and comes down to the true one.
   */
  widen(residuals: Float64Array): void {
    if (this.shape) this.scale = Infinity;
    this.follow(residuals);
  }

  /** Lets a widened scale fall with the residuals. */
  follow(residuals: Float64Array): void {
    if (this.isWidened) this.setScale(Math.min(this.scale, this.typical(residuals)));
  }

  narrow(): void {
    this.setScale(this.scale / NARROWING);
  }

  get isWidened(): boolean {
    return this.scale > this.trueScale;
  }

  value(r: number, scale: number = this.scale): number {
    return this.shape ? scale ** 2 * this.shape.value((r / scale) ** 2) : r * r;
  }

  /** ψ(r), the influence of the residual. */
  influence(r: number): number {
    return this.weight(r) * r;
  }

  /** ψ(r) / r */
  weight(r: number): number {
    return this.shape ? this.shape.weight((r / this.scale) ** 2) : 1;
  }

  /** ψ′(r) */
  curvature(r: number): number {
    return this.shape ? this.shape.curvature((r / this.scale) ** 2) : 1;
  }

  /**
   * How much each residual counts in choosing difference steps: 1, or less for a gross outlier, whose rounding would
   * otherwise pass for the noise of all. A plain fit must follow its outliers, so there all count alike.
   */
  emphasize(residuals: Float64Array, emphasis: Float64Array): void {
    const gross = GROSS * this.typical(residuals);
    for (let i = 0; i < residuals.length; i++) emphasis[i] = Math.min(1, gross / Math.abs(residuals[i]));
  }

  /** f */
  total(residuals: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < residuals.length; i++) sum += this.value(residuals[i], this.trueScale);
    return sum;
  }

  /** The fall in f, summed term by term so that the rounding of two long sums does not hide it. */
  reduction(from: Float64Array, to: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < from.length; i++) sum += this.value(from[i]) - this.value(to[i]);
    return sum;
  }

  /** The geometric mean, which outliers hardly move, of the residuals or the scale, whichever is larger. */
  private typical(residuals: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < residuals.length; i++) sum += Math.log(Math.max(Math.abs(residuals[i]), this.trueScale));
    return Math.exp(sum / residuals.length);
  }

  private setScale(scale: number): void {
    this.scale = scale > NARROWING * this.trueScale ? scale : this.trueScale;
  }
}
