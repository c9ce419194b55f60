import { type Sizes, termSize } from "@karush/problem/internal";
import { kernels } from "../../kernels/kernels.ts";
import type { Point } from "../form/point.ts";
import type { StandardForm } from "../form/standard-form.ts";

/** The problem's own units, from the points at which it was graded. A fixed variable has the size 0. */
export class MeasuredSizes implements Sizes {
  readonly variables: Float64Array;
  readonly rows: Float64Array;
  readonly rowPeaks: Float64Array;
  /** A model's functions have no noise but rounding. */
  readonly rowNoise: Float64Array;
  objectivePeak = 0;
  firstSlope = 0;
  objectiveSize = 1;

  constructor(private readonly form: StandardForm) {
    const { n, m, memory } = form;
    this.variables = memory.vector(n);
    this.rows = memory.vector(m).fill(1);
    this.rowPeaks = memory.vector(m);
    this.rowNoise = memory.vector(m);
  }

  /** The form's derivatives must be those of the point. */
  measure({ x, objective }: Point): void {
    const { variables, rows, rowPeaks } = this;
    const { n, m, lower, upper, rowScales, jacobian, jacobianPattern, gradient, objectiveScale } = this.form;
    kernels.measureVariables(x, lower, upper, variables, n);
    kernels.measureRows(
      jacobianPattern.starts,
      jacobianPattern.indices,
      jacobian,
      rowScales,
      variables,
      rows,
      rowPeaks,
      m,
    );
    const slope = Math.min(kernels.weightedLength(variables, gradient, n) / Math.abs(objectiveScale), Number.MAX_VALUE);
    if (this.objectivePeak === 0) this.firstSlope = slope;
    const peak = Math.max(this.objectivePeak, slope);
    const size = Math.abs(objective);
    this.objectivePeak = peak;
    if (peak > 0) this.objectiveSize = Math.min(peak, Math.max(peak * peak, size), Math.max(1, size));
  }

  termsOf(i: number, x: Float64Array): number {
    return this.weighRow(i, (j) => termSize(x[j], this.variables[j]));
  }

  /** The terms of each row as they are, with no allowance for a variable at 0. */
  bareTerms(x: Float64Array): Float64Array {
    return this.rows.map((_, i) => this.weighRow(i, (j) => Math.abs(x[j])));
  }

  /** Σ |∂rowᵢ/∂xⱼ| · size(j) */
  private weighRow(i: number, size: (j: number) => number): number {
    const { rowScales, jacobian } = this.form;
    const { starts, indices } = this.form.jacobianPattern;
    let sum = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) sum += Math.abs(jacobian[k]) * size(indices[k]) || 0;
    return sum === 0 ? 0 : sum / rowScales[i];
  }
}
