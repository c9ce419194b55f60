import type { CompressedColumns } from "@karush/sparse";
import { addScaled, dot, largest } from "../program/vectors.ts";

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
  ) {
    this.weights = new Float64Array(diagonal.length);
    this.residual = new Float64Array(diagonal.length);
    this.scratch = new Float64Array(diagonal.length);
  }

  improve(b: Float64Array, solution: Float64Array, { dual, primal }: Accuracy): Refined {
    const { weights, residual, n } = this;
    this.multiply(solution, residual);
    if (isWithin(residual, b, dual, 0, n) && isWithin(residual, b, primal, n, b.length)) return { error: 1, steps: 0 };
    for (let i = 0; i < b.length; i++) {
      weights[i] = 1 / ((i < n ? dual : primal) + ROUNDING * Math.abs(b[i]));
      residual[i] = weights[i] * (b[i] - residual[i]);
    }
    let error = largest(residual);
    let steps = 0;
    while (steps < MAX_STEPS && error > 1 && this.addCorrection(steps)) {
      const length = dot(residual, this.images[steps]);
      addScaled(solution, length, this.corrections[steps]);
      addScaled(residual, -length, this.images[steps]);
      const before = error;
      error = largest(residual);
      if (++steps > 1 && !(error < STALL * before)) break;
    }
    return { error, steps };
  }

  /** Returns false if it adds nothing to the earlier ones. */
  private addCorrection(step: number): boolean {
    const { weights, residual, scratch, corrections, images } = this;
    corrections[step] ??= new Float64Array(residual.length);
    images[step] ??= new Float64Array(residual.length);
    const correction = corrections[step];
    const image = images[step];
    for (let i = 0; i < residual.length; i++) scratch[i] = residual[i] / weights[i];
    this.solve(scratch, correction);
    this.multiply(correction, image);
    for (let i = 0; i < image.length; i++) image[i] *= weights[i];
    const whole = dot(image, image);
    for (let k = 0; k < step; k++) {
      const overlap = dot(image, images[k]);
      addScaled(image, -overlap, images[k]);
      addScaled(correction, -overlap, corrections[k]);
    }
    const left = dot(image, image);
    if (!(left > Number.EPSILON * whole)) return false;
    const factor = 1 / Math.sqrt(left);
    for (let i = 0; i < image.length; i++) {
      image[i] *= factor;
      correction[i] *= factor;
    }
    return true;
  }

  private multiply(x: Float64Array, product: Float64Array): void {
    const { diagonal } = this;
    const { starts, rows, values } = this.matrix;
    product.fill(0);
    for (let j = 0; j < x.length; j++) {
      const xj = x[j];
      let sum = product[j] + diagonal[j] * xj;
      for (let k = starts[j] + 1, end = starts[j + 1]; k < end; k++) {
        const i = rows[k];
        const entry = values[k];
        sum += entry * x[i];
        product[i] += entry * xj;
      }
      product[j] = sum;
    }
  }
}

function isWithin(product: Float64Array, b: Float64Array, accuracy: number, from: number, to: number): boolean {
  for (let i = from; i < to; i++)
    if (!(Math.abs(b[i] - product[i]) <= accuracy + ROUNDING * Math.abs(b[i]))) return false;
  return true;
}
