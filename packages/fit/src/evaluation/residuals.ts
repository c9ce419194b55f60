import {
  type Budget,
  checkLength,
  describe,
  isRecord,
  isThenable,
  isVector,
  needsAsync,
  type Pending,
  ProblemError,
  refuse,
  type Task,
} from "@karush/problem/internal";
import type { AnyFit, Sigma } from "../input/check-fit.ts";

/** A sigma below this share of the median takes half the digits of the Jacobian. */
const DROWNING = 1e-8;

/** Calls the problem's residuals and Jacobian, checks what they return, and divides it by sigma. */
export class Residuals {
  constructor(
    private readonly problem: AnyFit,
    private readonly sigma: Sigma,
    private readonly budget: Budget,
    private readonly asynchronous: boolean,
  ) {}

  get hasJacobian(): boolean {
    return this.problem.jacobian !== undefined;
  }

  /** The residual, if any, whose weight is so great that its errors hide what the others say. */
  get overweight(): number | undefined {
    if (typeof this.sigma === "number") return undefined;
    const sorted = Float64Array.from(this.sigma).sort();
    return sorted[0] < DROWNING * sorted[sorted.length >> 1] ? this.sigma.indexOf(sorted[0]) : undefined;
  }

  /** The first call, which shows how many residuals there are. */
  *open(x: number[]): Task<Float64Array> {
    let out = new Float64Array(0);
    this.budget.spendPoint();
    yield this.receive("residuals", this.problem.residuals(x.slice()), (values) => {
      if (!isVector(values) || values.length === 0) refuse("what residuals returns", "an array of numbers", values);
      if (typeof this.sigma === "object") checkLength("sigma", this.sigma, values.length, "the residuals number");
      out = new Float64Array(values.length);
      this.copyValues(values, out);
    });
    return out;
  }

  evaluate(x: number[], out: Float64Array): Pending {
    this.budget.spendPoint();
    return this.receive("residuals", this.problem.residuals(x.slice()), (values) => this.copyValues(values, out));
  }

  differentiate(x: number[], columns: readonly Float64Array[]): Pending {
    return this.receive("jacobian", this.problem.jacobian?.(x.slice()), (matrix) => this.copyMatrix(matrix, columns));
  }

  /** The residuals as the caller's function gave them. */
  unweighted(residuals: Float64Array): number[] {
    const values: number[] = new Array(residuals.length);
    for (let i = 0; i < values.length; i++) values[i] = residuals[i] * this.sigmaOf(i);
    return values;
  }

  private sigmaOf(i: number): number {
    return typeof this.sigma === "number" ? this.sigma : this.sigma[i];
  }

  private receive(field: string, returned: unknown, take: (settled: unknown) => void): Pending {
    if (!isThenable(returned)) return void take(returned);
    if (this.asynchronous) return Promise.resolve(returned).then(take);
    throw needsAsync(field, returned);
  }

  private copyValues(values: unknown, out: Float64Array): void {
    if (!isVector(values) || values.length !== out.length) {
      throw new ProblemError(`residuals returned ${out.length} values at the start, but then ${describe(values)}`);
    }
    if (values instanceof Float64Array) out.set(values);
    else {
      for (let i = 0; i < out.length; i++) {
        const value = values[i];
        if (typeof value !== "number") refuse(`residual ${i}`, "a number", value);
        out[i] = value;
      }
    }
    if (this.sigma !== 1) for (let i = 0; i < out.length; i++) out[i] /= this.sigmaOf(i);
  }

  private copyMatrix(matrix: unknown, columns: readonly Float64Array[]): void {
    const [m, n] = [columns[0].length, columns.length];
    const copyRow = (i: number, entries: ArrayLike<unknown>, first: number): void => {
      for (let j = 0; j < n; j++) {
        const entry = entries[first + j];
        if (typeof entry !== "number") refuse(`the derivative of residual ${i} by x[${j}]`, "a number", entry);
        columns[j][i] = entry / this.sigmaOf(i);
      }
    };
    if (Array.isArray(matrix)) {
      if (matrix.length !== m)
        throw new ProblemError(`the Jacobian has ${matrix.length} rows, but the residuals number ${m}`);
      for (let i = 0; i < m; i++) {
        if (matrix[i]?.length !== n) checkLength(`row ${i} of the Jacobian`, matrix[i], n, "x0 has");
        copyRow(i, matrix[i], 0);
      }
    } else if (isRecord(matrix) && Array.isArray(matrix.shape)) {
      const { shape, data } = matrix;
      if (shape[0] !== m || shape[1] !== n) {
        throw new ProblemError(`the Jacobian's shape must be [${m}, ${n}], not [${shape.join(", ")}]`);
      }
      checkLength("the Jacobian's data", data, m * n, "its shape needs");
      for (let i = 0; i < m; i++) copyRow(i, data, i * n);
    } else refuse("what jacobian returns", "an array of rows or { shape, data }", matrix);
  }
}
