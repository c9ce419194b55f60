import { type Allocator, choleskyInPlace, type DenseMatrix } from "@karush/linalg/internal";
import type { Box, Task } from "@karush/problem/internal";
import type { InverseFactor } from "@karush/qp/internal";
import type { Derivatives } from "../evaluation/derivatives.ts";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Scaling } from "../scaling/scaling.ts";
import type { Gradients } from "../step/gradients.ts";
import type { Hessian } from "../step/hessian.ts";

/** The scaled step of a difference of gradients is this times the root of their precision, as for a forward one. */
const STEP_FACTOR = 0.1;

/** M is made definite by adding to each diagonal entry a share of it: first none, then from the first to the last. */
const SHIFT = { first: 1e-10, growth: 10, last: 1e20 };

/** A shift up to this is within the measurement's own error. */
const HARMLESS_SHIFT = 1e-2;

/** With differences, the step is this many of theirs. */
const DIFFERENCE_STEPS = 3;

/** A diagonal entry near zero is shifted as if it had this share of the largest, or of the 1 that B expected. */
const LEAST_DIAGONAL = 1e-3;

/** A pivot below this share of its diagonal entry is noise. */
const LEAST_PIVOT = 1e-9;

interface Needs {
  /** At least n × n, and free to overwrite. */
  scratch: DenseMatrix;
  box: Box;
  iterates: Iterates;
  derivatives: Derivatives;
  scaling: Scaling;
  gradients: Pick<Gradients, "refresh">;
  factor: InverseFactor;
  hessian: Pick<Hessian, "isGuess" | "basis">;
}

/**
 * Replaces what the updates have guessed about the curvature along the active constraints by a measurement: differences
 * of ∇L along the free columns Z of J give M = Zᵀ∇²L Z, and Z ← Z M^(−1/2) makes the next step Newton's. The better B
 * was, the nearer M is to the identity, so the measurement stays accurate where ∇²L itself is very ill-conditioned.
 */
export class MeasuredCurvature {
  private readonly M: DenseMatrix;
  private readonly diagonal: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly base: Float64Array;
  private readonly change: Float64Array;
  private readonly column: Float64Array;

  constructor(
    memory: Allocator,
    private readonly needs: Needs,
  ) {
    const { rows: m, columns: n } = needs.derivatives.jacobian;
    this.M = needs.scratch;
    this.diagonal = memory.vector(n);
    this.multipliers = memory.vector(n + m);
    this.base = memory.vector(n);
    this.change = memory.vector(n);
    this.column = memory.vector(n);
  }

  /** Needs the last QP's factor and multipliers. */
  *measure(multipliers: Float64Array): Task {
    const { derivatives, gradients, factor, hessian } = this.needs;
    const active = factor.activeCount;
    const free = factor.order - active;
    this.multipliers.set(multipliers);
    this.lagrangianGradient(this.base);
    const restore = derivatives.save();
    let complete = true;
    for (let k = 0; k < free && complete; k++) complete = yield* this.measureColumn(active, k);
    restore();
    yield* gradients.refresh();
    if (!complete) return;

    const shift = this.factorWithShift(free);
    if (shift === Infinity) return;
    factor.setReducedCholesky(this.M);
    hessian.isGuess = false;
    hessian.basis = shift <= HARMLESS_SHIFT ? "curvature" : "indefinite";
  }

  private lagrangianGradient(out: Float64Array): void {
    const { derivatives } = this.needs;
    out.set(derivatives.gradient);
    derivatives.addRows(-1, this.multipliers, out);
  }

  private stepAlong(column: Float64Array): number {
    const { iterates, derivatives, scaling } = this.needs;
    const { differences } = derivatives;
    if (!derivatives.calibration || !differences)
      return (STEP_FACTOR * Math.sqrt(derivatives.precision)) / scaling.length(column);
    const inSteps = column.map(
      (entry, j) => entry / differences.stepOf(j, iterates.current.x[j], scaling.variables[j]),
    );
    return DIFFERENCE_STEPS / Math.hypot(...inSteps);
  }

  /** Fills row k of M. */
  private *measureColumn(active: number, k: number): Task<boolean> {
    const { box, iterates, derivatives, gradients, factor: J } = this.needs;
    const { current, trial } = iterates;
    const n = J.order;
    const { column, change, M } = this;
    for (let j = 0; j < n; j++) column[j] = J.get(j, active + k);
    const length = this.stepAlong(column);
    const fits = (h: number): boolean =>
      current.x.every((x, j) => box.project(j, x + h * column[j]) === x + h * column[j]);
    let step = 0;
    for (step of fits(length) ? [length, -length] : [-length, length]) {
      for (let j = 0; j < n; j++) trial.x[j] = box.project(j, current.x[j] + step * column[j]);
      yield iterates.evaluateTrial();
      if (trial.failure < 0) break;
    }
    if (trial.failure >= 0) return false;

    iterates.move();
    try {
      yield* gradients.refresh();
    } finally {
      iterates.move();
    }
    this.lagrangianGradient(change);
    for (let j = 0; j < n; j++) change[j] = (change[j] - this.base[j]) / step;
    J.multiplyTransposed(change, column);
    for (let l = active; l < n; l++) M.data[k * M.stride + l - active] = column[l];
    return derivatives.failure < 0;
  }

  /** Leaves in M the Cholesky factor of its symmetric part, with the diagonal raised until there is one. */
  private factorWithShift(size: number): number {
    const { M, diagonal } = this;
    const { data, stride } = M;
    for (let k = 0; k < size; k++) {
      diagonal[k] = data[k * stride + k];
      for (let l = 0; l < k; l++) data[l * stride + k] = (data[l * stride + k] + data[k * stride + l]) / 2;
    }
    const least =
      LEAST_DIAGONAL *
      Math.min(1, diagonal.subarray(0, size).reduce((most, entry) => Math.max(most, Math.abs(entry)), 0) || 1);
    for (let shift = 0; shift < SHIFT.last; shift = Math.max(SHIFT.growth * shift, SHIFT.first)) {
      for (let k = 0; k < size; k++) {
        for (let l = 0; l < k; l++) data[k * stride + l] = data[l * stride + k];
        data[k * stride + k] = diagonal[k] + shift * Math.max(Math.abs(diagonal[k]), least);
      }
      if (choleskyInPlace(M, size, LEAST_PIVOT) === size) return shift;
    }
    return Infinity;
  }
}
