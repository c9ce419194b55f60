import { type Allocator, addressOf, type DenseMatrix, reflectRow } from "@karush/linalg/internal";
import type { Settings } from "@karush/problem";
import { type Bounds, type Budget, type Iterate, Selection, type Task } from "@karush/problem/internal";
import { QpSequence } from "@karush/qp/internal";
import type { Derivatives } from "../evaluation/derivatives.ts";
import type { Scaling } from "../scaling/scaling.ts";
import { pause, stepsPerSlice } from "../step/slices.ts";
import { Subproblem } from "../step/subproblem.ts";
import { ResidualCurvature } from "./residual-curvature.ts";

/** Rows that a step would newly violate join the model, and it is solved again, at most this often. */
const PASSES = 4;

/** A variable within this share of its size from a bound can gain nothing more by going there. */
const AT_BOUND = 1e-6;

/** A second-order correction is worth an evaluation, and can be trusted, between these shares of the step. */
const CORRECTION = { least: 1e-6, most: 0.5 };

/** A variable on which the rows hardly depend is damped as if its column had this share of the largest. */
const LEAST_COLUMN = 0.03;

interface Needs {
  /** The SQP's own QP, which has no active constraint while this model is used. */
  qp: QpSequence;
  /** n × (m + 2n), and free to overwrite. */
  scratch: DenseMatrix;
  rows: Selection;
  box: Bounds;
  rowBounds: Bounds;
  derivatives: Derivatives;
  scaling: Scaling;
  settings: Settings;
  budget: Pick<Budget, "checkLimits">;
}

/** The Levenberg-Marquardt model of θ = ½ Σ (violationᵢ / unitᵢ)², minimised within the bounds. */
export class GaussNewton {
  readonly d: Float64Array;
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
  /** The step within the bounds. It has a factor of its own, so the Hessian's outlives a restoration. */
  private readonly qp: QpSequence;
  private readonly subproblem: Subproblem;

  constructor(
    memory: Allocator,
    private readonly needs: Needs,
  ) {
    const { box, rowBounds, derivatives, scaling, settings, budget } = needs;
    const { rows: m, columns: n } = derivatives.jacobian;
    const jacobian = memory.matrix(0, n);
    const rows = new Selection(memory.integers(0));
    const qp = new QpSequence(memory, jacobian, needs.qp);
    this.qp = qp;
    this.subproblem = new Subproblem(memory, {
      qp,
      jacobian,
      rows,
      box,
      rowBounds,
      derivatives,
      scaling,
      settings,
      budget,
    });
    this.d = qp.x;
    this.stack = needs.scratch;
    this.curvature = new ResidualCurvature(memory, { rowBounds, derivatives, scaling });
    this.units = memory.vector(m);
    this.targets = memory.vector(m);
    this.changes = memory.vector(m);
    this.columnNorms = memory.vector(n);
  }

  /** θ */
  measure({ violations, failure }: Iterate): number {
    let sum = 0;
    for (let i = 0; i < violations.length; i++) sum += (violations[i] / this.units[i]) ** 2;
    return failure < 0 ? sum / 2 : NaN;
  }

  /** Finds d from a point, and returns the fall in θ that the model predicts. */
  *solve(current: Iterate, damping: number): Task<number> {
    const { rowBounds, derivatives, budget } = this.needs;
    const { indices, count } = this.needs.rows;
    const { d, targets, stack } = this;
    const slice = stepsPerSlice(stack.rows, stack.columns);
    const lower = (i: number): number => rowBounds.lower[i] - current.values[i];
    const upper = (i: number): number => rowBounds.upper[i] - current.values[i];
    this.subproblem.linearise(current, 0);
    for (let k = 0; k < count; k++) {
      const i = indices[k];
      targets[i] = lower(i) > 0 || lower(i) === upper(i) ? lower(i) : upper(i) < 0 ? upper(i) : NaN;
    }
    for (let pass = 1; ; pass++) {
      const rows = this.stackRows();
      if (pass === 1) this.measureColumns(current, rows);
      this.completeStack(rows, damping);
      // The QR factorisation of the stack gives the QP its Hessian.
      for (let j = 0; j < stack.rows; j++) {
        reflectRow(stack, j);
        if ((j + 1) % slice === 0) yield* pause(budget);
      }
      this.qp.hessian.setCholesky(stack);
      const solving = this.subproblem.solve();
      if (solving) yield* solving;
      derivatives.jacobian.multiplyRows(indices, count, d, this.changes);
      let fall = this.isCurved ? -this.curvature.along(d) : 0;
      let joined = false;
      for (let k = 0; k < count; k++) {
        const i = indices[k];
        const change = this.changes[k];
        const left = Math.max(lower(i) - change, change - upper(i), 0);
        fall += ((current.violations[i] - left) * (current.violations[i] + left)) / (2 * this.units[i] ** 2);
        if (left === 0 || !Number.isNaN(targets[i])) continue;
        targets[i] = change < lower(i) ? lower(i) : upper(i);
        joined = true;
      }
      if (!joined || pass === PASSES) return fall;
    }
  }

  /** Corrects d for the rows' curvature, as seen at trial = x + d. Returns whether the correction is of use. */
  *correct(current: Iterate, trial: Iterate): Task<boolean> {
    const { rows, derivatives, scaling } = this.needs;
    const { d, qp } = this;
    const A = derivatives.jacobian;
    const length = scaling.length(d);
    for (let k = 0; k < rows.count; k++) {
      const i = rows.indices[k];
      if (Number.isNaN(this.targets[i])) continue;
      const curvature = trial.values[i] - current.values[i] - this.changes[k];
      A.kernels.axpy(curvature / this.units[i] ** 2, A.addressOf(i, 0), addressOf(qp.c), d.length);
    }
    yield* this.subproblem.solve() ?? [];
    let sum = 0;
    for (let j = 0; j < d.length; j++) sum += ((current.x[j] + d[j] - trial.x[j]) / scaling.variables[j]) ** 2;
    return Math.sqrt(sum) <= CORRECTION.most * length && sum > (CORRECTION.least * length) ** 2;
  }

  /** Gives the QP the model's gradient, and puts the weighted rows in the stack. Returns how many there are. */
  private stackRows(): number {
    const { rows, derivatives } = this.needs;
    const A = derivatives.jacobian;
    const n = A.columns;
    const { stack, targets, units, qp } = this;
    stack.data.fill(0);
    qp.c.fill(0);
    let count = 0;
    for (let k = 0; k < rows.count; k++) {
      const i = rows.indices[k];
      if (Number.isNaN(targets[i])) continue;
      for (let j = 0; j < n; j++) stack.data[j * stack.stride + count] = A.data[i * A.stride + j] / units[i];
      A.kernels.axpy(-targets[i] / units[i] ** 2, A.addressOf(i, 0), addressOf(qp.c), n);
      count++;
    }
    return count;
  }

  /** Adds the curvature and the damping to the stack. */
  private completeStack(stacked: number, damping: number): void {
    const { scaling } = this.needs;
    const { stack, columnNorms } = this;
    const n = stack.rows;
    let count = stacked;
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
  }

  private measureColumns(current: Iterate, count: number): void {
    const { scaling } = this.needs;
    const { stack, qp } = this;
    const n = stack.rows;
    const length = Math.sqrt(2 * this.measure(current));
    this.stationarity = 0;
    for (let j = 0; j < n; j++) {
      const norm = Math.sqrt(stack.kernels.dot(stack.addressOf(j, 0), stack.addressOf(j, 0), count));
      this.columnNorms[j] = Math.max(this.columnNorms[j], norm);
      const blocked = Math.abs(qp.c[j] > 0 ? qp.lower(j) : qp.upper(j)) <= AT_BOUND * scaling.variables[j];
      if (norm > 0 && !blocked) this.stationarity = Math.max(this.stationarity, Math.abs(qp.c[j]) / (norm * length));
    }
  }
}
