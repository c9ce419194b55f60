import type { CompressedColumns } from "@karush/sparse";
import { kernels } from "../../kernels/kernels.ts";
import type { Memory } from "../../kernels/memory.ts";
import { addScaled, dot, maxNorm, scale } from "../../kernels/vectors.ts";

/** Each step undoes about one spoilt pivot, or one small eigenvalue that a proximal term hides. */
const MAX_STEPS = 5;
/** A step after the first that leaves this share of the error is the last. */
const STALL = 0.9;
/** An equation always keeps this share of its right-hand side. */
const ROUNDING = 1e-14;

/** What a solution may leave of the right-hand side: in the variables' equations, and in the rows'. */
export interface Accuracy {
  readonly dual: number;
  readonly primal: number;
}

export interface Refined {
  /** A bound on the largest residual that is left, over its accuracy. */
  readonly error: number;
  readonly steps: number;
}

/** Iterative refinement by generalised conjugate residuals, which converges where the plain kind would crawl. */
export class Refinement {
  /** Each equation is divided by its accuracy. */
  private readonly weights: Float64Array;
  private readonly residual: Float64Array;
  private readonly scratch: Float64Array;
  /** Corrections, and their weighted images under the matrix, which are orthonormal. */
  private readonly corrections: Float64Array[] = [];
  private readonly images: Float64Array[] = [];

  /** `matrix` is a lower triangle whose leading entries `diagonal` replaces, and its first n rows are the variables'. */
  constructor(
    private readonly matrix: CompressedColumns,
    private readonly diagonal: Float64Array,
    private readonly n: number,
    private readonly solve: (b: Float64Array, solution: Float64Array) => void,
    private readonly memory: Memory,
  ) {
    this.weights = memory.vector(diagonal.length);
    this.residual = memory.vector(diagonal.length);
    this.scratch = memory.vector(diagonal.length);
  }

  improve(b: Float64Array, solution: Float64Array, { dual, primal }: Accuracy): Refined {
    const { weights, residual, n } = this;
    this.multiply(solution, residual);
    addScaled(b, -1, residual, residual);
    const exceeds = (from: number, to: number, accuracy: number): number =>
      kernels.exceeds(residual.subarray(from), ROUNDING, b.subarray(from), accuracy, to - from);
    if (exceeds(0, n, dual) + exceeds(n, b.length, primal) === 0) return { error: 1, steps: 0 };
    for (let i = 0; i < b.length; i++) {
      weights[i] = 1 / ((i < n ? dual : primal) + ROUNDING * Math.abs(b[i]));
      residual[i] *= weights[i];
    }
    let error = maxNorm(residual);
    let steps = 0;
    while (steps < MAX_STEPS && error > 1 && this.addCorrection(steps)) {
      const length = dot(residual, this.images[steps]);
      addScaled(solution, length, this.corrections[steps], solution);
      addScaled(residual, -length, this.images[steps], residual);
      const before = error;
      error = maxNorm(residual);
      if (++steps > 1 && !(error < STALL * before)) break;
    }
    return { error, steps };
  }

  /** Returns false if it adds nothing to the earlier ones. */
  private addCorrection(step: number): boolean {
    const { weights, residual, scratch, corrections, images } = this;
    corrections[step] ??= this.memory.vector(residual.length);
    images[step] ??= this.memory.vector(residual.length);
    const correction = corrections[step];
    const image = images[step];
    kernels.divide(residual, 1, weights, scratch, scratch.length);
    this.solve(scratch, correction);
    this.multiply(correction, image);
    kernels.multiply(image, 1, weights, image, image.length);
    const whole = dot(image, image);
    for (let k = 0; k < step; k++) {
      const overlap = dot(image, images[k]);
      addScaled(image, -overlap, images[k], image);
      addScaled(correction, -overlap, corrections[k], correction);
    }
    const left = dot(image, image);
    if (!(left > Number.EPSILON * whole)) return false;
    scale(1 / Math.sqrt(left), image);
    scale(1 / Math.sqrt(left), correction);
    return true;
  }

  private multiply(x: Float64Array, product: Float64Array): void {
    const { starts, rows, values } = this.matrix;
    kernels.addTriangleProduct(x, starts, rows, values, this.diagonal, product.fill(0), x.length);
  }
}
