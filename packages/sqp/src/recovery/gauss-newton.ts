import { addressOf, type DenseMatrix, foldRow, invertTransposed, Workspace } from "@karush/linalg/internal";
import type { Iterate } from "@karush/problem/internal";
import type { Iteration } from "../iteration/iteration.ts";
import { ResidualCurvature } from "./residual-curvature.ts";

/** Rows that a step would newly violate join the model, and it is solved again, at most this often. */
const PASSES = 4;

/** A variable within this share of its size from a bound can gain nothing more by going there. */
const AT_BOUND = 1e-6;

/** A bend is worth an evaluation, and can be trusted, between these shares of the step. */
const BEND = { slightest: 1e-6, sharpest: 0.5 };

/** A variable on which the rows hardly depend is damped as if its column had this share of the largest. */
const LEAST_COLUMN = 0.03;

/** The Levenberg-Marquardt model of θ = ½ Σ (missᵢ / unitᵢ)², minimised within the bounds. */
export class GaussNewton {
  readonly units: Float64Array;
  readonly curvature: ResidualCurvature;
  /** Whether the model includes that curvature. */
  isCurved = false;
  /** The damping acts on each variable in proportion to this: the largest that its column's norm has been. */
  readonly columnNorms: Float64Array;
  /** The largest cosine between the violations and a column of the Jacobian along which x may move. */
  stationarity = 0;
  /** Row j is column j of the weighted Jacobian, then of the curvature's factor and of the damping. */
  private readonly stack: DenseMatrix;
  /** The change in each row that the model aims at; NaN for a row that is not in it. */
  private readonly targets: Float64Array;
  private readonly changes: Float64Array;

  static room(n: number, m: number): number {
    return ResidualCurvature.room(n, m) + Workspace.room(n, m + 2 * n) + Workspace.room(3, m) + Workspace.room(1, n);
  }

  constructor(private readonly iteration: Iteration) {
    const { workspace, n, m } = iteration.context;
    this.stack = workspace.matrix(n, m + 2 * n);
    this.curvature = new ResidualCurvature(iteration.context);
    this.units = workspace.vector(m);
    this.targets = workspace.vector(m);
    this.changes = workspace.vector(m);
    this.columnNorms = workspace.vector(n);
  }

  /** θ */
  measure({ violations, failure }: Iterate): number {
    let sum = 0;
    for (let i = 0; i < violations.length; i++) sum += (violations[i] / this.units[i]) ** 2;
    return failure < 0 ? sum / 2 : NaN;
  }

  /** Leaves the step in the QP's x, and returns the fall in θ that the model predicts. */
  solve(damping: number): number {
    const { context, direction } = this.iteration;
    const { n, current, qp } = context;
    const { lower, upper, rows, rowCount } = qp.constraints;
    const { targets } = this;
    direction.subproblem.linearise(0);
    for (let k = 0; k < rowCount; k++) {
      const i = rows[k];
      qp.constraints.retire(n + i, 0);
      const isEquality = lower[n + i] === upper[n + i];
      targets[i] = lower[n + i] > 0 || isEquality ? lower[n + i] : upper[n + i] < 0 ? upper[n + i] : NaN;
    }
    for (let pass = 1; ; pass++) {
      this.factor(damping, pass === 1);
      this.solveWithinBounds();
      qp.constraints.A.multiplyRows(rows, rowCount, qp.x, this.changes);
      let fall = this.isCurved ? -this.curvature.along(qp.x) : 0;
      let joined = false;
      for (let k = 0; k < rowCount; k++) {
        const i = rows[k];
        const change = this.changes[k];
        const miss = Math.max(lower[n + i] - change, change - upper[n + i], 0);
        fall += ((current.violations[i] - miss) * (current.violations[i] + miss)) / (2 * this.units[i] ** 2);
        if (miss === 0 || !Number.isNaN(targets[i])) continue;
        targets[i] = change < lower[n + i] ? lower[n + i] : upper[n + i];
        joined = true;
      }
      if (!joined || pass === PASSES) return fall;
    }
  }

  /** Bends the step along the rows' curvature, as seen at trial = x + d. Returns false if the bend is too sharp. */
  bend(trial: Iterate): boolean {
    const { n, current, scaling, qp } = this.iteration.context;
    const { A, rows, rowCount } = qp.constraints;
    const length = scaling.length(qp.x);
    for (let k = 0; k < rowCount; k++) {
      const i = rows[k];
      if (Number.isNaN(this.targets[i])) continue;
      const curvature = trial.values[i] - current.values[i] - this.changes[k];
      A.kernels.axpy(curvature / this.units[i] ** 2, A.addressOf(i, 0), addressOf(qp.c), n);
    }
    this.solveWithinBounds();
    let sum = 0;
    for (let j = 0; j < n; j++) sum += ((current.x[j] + qp.x[j] - trial.x[j]) / scaling.variables[j]) ** 2;
    return Math.sqrt(sum) <= BEND.sharpest * length && sum > (BEND.slightest * length) ** 2;
  }

  private solveWithinBounds(): void {
    const { qp } = this.iteration.context;
    const { rowCount } = qp.constraints;
    qp.constraints.rowCount = 0;
    qp.solveEqualities();
    this.iteration.direction.subproblem.finish();
    qp.constraints.rowCount = rowCount;
  }

  /** Gives the QP the model's gradient, and its Hessian by the QR factorisation of the stack. */
  private factor(damping: number, first: boolean): void {
    const { n, qp, scaling } = this.iteration.context;
    const { A, rows, rowCount } = qp.constraints;
    const { stack, targets, units, columnNorms } = this;
    stack.data.fill(0);
    qp.c.fill(0);
    let count = 0;
    for (let k = 0; k < rowCount; k++) {
      const i = rows[k];
      if (Number.isNaN(targets[i])) continue;
      for (let j = 0; j < n; j++) stack.data[j * stack.stride + count] = A.data[i * A.stride + j] / units[i];
      A.kernels.axpy(-targets[i] / units[i] ** 2, A.addressOf(i, 0), addressOf(qp.c), n);
      count++;
    }
    if (first) this.measureColumns(count);
    if (this.isCurved) {
      const { data, stride } = this.curvature.C;
      for (let j = 0; j < n; j++) stack.data.set(data.subarray(j * stride, j * stride + n), j * stack.stride + count);
      count += n;
    }
    let largest = 0;
    for (let j = 0; j < n; j++) largest = Math.max(largest, columnNorms[j] * scaling.variables[j]);
    for (let j = 0; j < n; j++) {
      const size = Math.max(columnNorms[j], (LEAST_COLUMN * (largest || 1)) / scaling.variables[j]);
      stack.data[j * stack.stride + count + j] = Math.sqrt(damping) * size;
    }
    for (let j = 0; j < n; j++) foldRow(stack, j);
    qp.truncate(0);
    invertTransposed(stack, qp.factor.J);
  }

  private measureColumns(count: number): void {
    const { n, current, scaling, qp } = this.iteration.context;
    const { lower, upper } = qp.constraints;
    const { stack } = this;
    const length = Math.sqrt(2 * this.measure(current));
    this.stationarity = 0;
    for (let j = 0; j < n; j++) {
      const norm = Math.sqrt(stack.kernels.dot(stack.addressOf(j, 0), stack.addressOf(j, 0), count));
      this.columnNorms[j] = Math.max(this.columnNorms[j], norm);
      const blocked = Math.abs(qp.c[j] > 0 ? lower[j] : upper[j]) <= AT_BOUND * scaling.variables[j];
      if (norm > 0 && !blocked) this.stationarity = Math.max(this.stationarity, Math.abs(qp.c[j]) / (norm * length));
    }
  }
}
