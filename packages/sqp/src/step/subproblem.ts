import { type Allocator, addressOf, type DenseMatrix } from "@karush/linalg/internal";
import type { Settings } from "@karush/problem";
import {
  type Bounds,
  type Budget,
  type Iterate,
  isBinding,
  ROW_NOISE_MARGIN,
  type Selection,
  type Task,
} from "@karush/problem/internal";
import type { QpSequence } from "@karush/qp/internal";
import type { Derivatives } from "../evaluation/derivatives.ts";
import type { Scaling } from "../scaling/scaling.ts";
import { pause, stepsPerSlice } from "./slices.ts";

/** In scaled units, the QP may violate a constraint by this much: a few hundred roundings. */
const ROUNDING = 1e-13;

/** The first solution of the equalities may be far longer than the QP's; tolerances grow with it only this far. */
const LONGEST_STEP = 1e3;

/** A part of a gradient within this many times its error is no evidence of independence. */
const NOISE_MARGIN = 10;

/** However large a row is, the QP's own violation stays this many times below `feasibilityTolerance`. */
const FEASIBILITY_MARGIN = 10;

/** A QP takes a few steps for each constraint. One that takes this many is going round in rounding errors. */
const MOST_STEPS = { base: 20, perConstraint: 10 };

interface Needs {
  qp: QpSequence;
  /** The QP's rows, which `qp` was given; and those of them that take part. */
  jacobian: DenseMatrix;
  rows: Selection;
  box: Bounds;
  rowBounds: Bounds;
  derivatives: Pick<Derivatives, "gradient" | "precision">;
  scaling: Scaling;
  settings: Settings;
  budget: Pick<Budget, "checkLimits">;
}

/** The QP for a step from a point: min ∇fᵀd + ½dᵀBd, within the bounds and the linearised rows. */
export class Subproblem {
  readonly d: Float64Array;
  /** The bounds, then the rows. */
  readonly multipliers: Float64Array;
  /** How far each row's linearisation stays outside its bounds at x + d. */
  readonly slacks: Float64Array;
  slackNorm = 0;
  /** Rounding did not keep the last QP from its solution. */
  isSolved = false;
  /** How many rows the QP left violated, since to meet them would cost more than their penalty. */
  relaxedRows = 0;

  constructor(
    memory: Allocator,
    private readonly needs: Needs,
  ) {
    this.d = needs.qp.x;
    this.multipliers = needs.qp.multipliers;
    this.slacks = memory.vector(needs.jacobian.rows);
  }

  /** Sets the bounds on d and on the rows' changes, and the gradient, times `share`. */
  linearise({ x, values }: Iterate, share: number): void {
    const { qp, rows, box, rowBounds, derivatives, scaling, settings } = this.needs;
    const n = x.length;
    qp.setRankTolerance(Math.max(settings.tuning.rankTolerance, NOISE_MARGIN * derivatives.precision));
    qp.useRows(rows.indices, rows.count);
    for (let j = 0; j < n; j++) {
      qp.c[j] = share * derivatives.gradient[j];
      qp.setBounds(j, box.lower[j] - x[j], box.upper[j] - x[j]);
      qp.setPriority(j, 1 / scaling.variables[j]);
    }
    for (let k = 0; k < rows.count; k++) {
      const i = rows.indices[k];
      // A row whose noise exceeds the tolerance is aimed at from that far inside.
      const noise = scaling.rowNoise[i] > settings.feasibilityTolerance ? scaling.rowNoise[i] : 0;
      const margin = Math.min(noise, (rowBounds.upper[i] - rowBounds.lower[i]) / 2);
      qp.setBounds(n + i, rowBounds.lower[i] - values[i] + margin, rowBounds.upper[i] - values[i] - margin);
      qp.setPriority(n + i, 1 / scaling.rows[i]);
    }
  }

  /** Gives every row the same penalty in scaled units. */
  setPenalties(scaledPenalty: number): void {
    const { qp, rows, scaling } = this.needs;
    for (let k = 0; k < rows.count; k++) {
      const i = rows.indices[k];
      qp.setPenalty(this.d.length + i, (scaledPenalty * scaling.objective) / scaling.rows[i]);
    }
  }

  /** Solves the QP from the present active set. Returns what is left to do, which for a small one is nothing. */
  solve(): Task | undefined {
    this.needs.qp.solveEqualities();
    return this.finish();
  }

  /** The same, from the solution of its equalities. */
  finish(): Task | undefined {
    const { qp, rows, derivatives, scaling, settings } = this.needs;
    const n = this.d.length;
    const length = Math.min(scaling.length(this.d), LONGEST_STEP);
    const linearisationError = derivatives.precision * length;
    const mostViolation = settings.feasibilityTolerance / FEASIBILITY_MARGIN;
    for (let j = 0; j < n; j++) qp.setTolerance(j, ROUNDING * (1 + length) * scaling.variables[j]);
    for (let k = 0; k < rows.count; k++) {
      const size = scaling.rows[rows.indices[k]];
      const rounding = ROUNDING * size + ROW_NOISE_MARGIN * scaling.rowNoise[rows.indices[k]];
      qp.setTolerance(n + rows.indices[k], Math.min(rounding, mostViolation) + linearisationError * size);
    }
    const maxSteps = MOST_STEPS.perConstraint * (n + rows.count) + MOST_STEPS.base;
    const slice = stepsPerSlice(n + rows.count, n);
    if (slice < maxSteps) return this.finishInSlices(maxSteps, slice);
    this.isSolved = qp.finish(maxSteps);
    this.measureSlacks();
    return undefined;
  }

  private *finishInSlices(maxSteps: number, slice: number): Task {
    const slices = this.needs.qp.finishInSlices(maxSteps, slice);
    let next = slices.next();
    for (; !next.done; next = slices.next()) yield* pause(this.needs.budget);
    this.isSolved = next.value;
    this.measureSlacks();
  }

  /**
   * Projects −∇f on the cone of feasible directions, whose multipliers are those that make ∇L least in the
   * metric of B.
   */
  *projectGradient(at: Iterate): Task {
    const { qp, rows, box, rowBounds } = this.needs;
    const n = this.d.length;
    const keepIfBinding = (i: number, least: number, most: number): void => {
      qp.setBounds(i, isBinding(-qp.lower(i), least) ? 0 : -Infinity, isBinding(qp.upper(i), most) ? 0 : Infinity);
      qp.setPenalty(i, Infinity);
    };
    this.linearise(at, 1);
    qp.keepActive(0);
    for (let j = 0; j < n; j++) keepIfBinding(j, box.lower[j], box.upper[j]);
    for (const i of rows.indices.subarray(0, rows.count)) keepIfBinding(n + i, rowBounds.lower[i], rowBounds.upper[i]);
    yield* this.solve() ?? [];
  }

  isRelaxed(row: number): boolean {
    return this.needs.qp.isRelaxed(this.d.length + row);
  }

  /** The sum of the working set's violations or slacks, in scaled units. */
  scaledSum(violations: Float64Array): number {
    const { rows, scaling } = this.needs;
    let sum = 0;
    for (let k = 0; k < rows.count; k++) sum += violations[rows.indices[k]] / scaling.rows[rows.indices[k]];
    return sum;
  }

  private measureSlacks(): void {
    const { qp, jacobian, rows } = this.needs;
    const n = this.d.length;
    this.relaxedRows = 0;
    this.slackNorm = 0;
    for (let k = 0; k < rows.count; k++) {
      const i = rows.indices[k];
      this.slacks[i] = 0;
      if (!this.isRelaxed(i)) continue;
      const change = jacobian.kernels.dot(jacobian.addressOf(i, 0), addressOf(this.d), n);
      this.slacks[i] = Math.max(qp.lower(n + i) - change, change - qp.upper(n + i), 0);
      this.slackNorm += this.slacks[i];
      this.relaxedRows++;
    }
  }
}
