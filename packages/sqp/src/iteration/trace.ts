import type { StepDetails } from "@karush/problem";
import {
  type CheckedProblem,
  constraintName,
  type DerivativeTable,
  type Sizes,
  toArray,
} from "@karush/problem/internal";
import type { QpSequence } from "@karush/qp/internal";
import type { Iterates } from "../evaluation/iterates.ts";
import type { Merit } from "../step/merit.ts";
import type { WorkingSet } from "../step/working-set.ts";

/** Matrices are shown only for problems up to this size. */
const SHOWN = { variables: 50, rows: 100 };

/** The inverse of a matrix, by Gauss-Jordan elimination with partial pivoting. */
function invert(matrix: number[][]): number[][] {
  const n = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => (i === j ? 1 : 0))]);
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i < n; i++) {
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    const pivot = rows[k].map((entry) => entry / rows[k][k]);
    for (let i = 0; i < n; i++) rows[i] = i === k ? pivot : rows[i].map((entry, j) => entry - rows[i][k] * pivot[j]);
  }
  return rows.map((row) => row.slice(n));
}

interface Needs {
  problem: CheckedProblem;
  iterates: Pick<Iterates, "current" | "trial">;
  derivatives: DerivativeTable;
  scaling: Pick<Sizes, "variables">;
  qp: QpSequence;
}

/** Gathers the details of each step for an observer that asks for them. It changes nothing. */
export class Trace {
  private held: StepDetails["held"] = [];
  private heldConstraints: number[] = [];
  private trials: StepDetails["trials"] = [];
  private details: StepDetails | undefined = undefined;

  constructor(private readonly needs: Needs) {}

  /** After the equality QP. */
  noteHeld(): void {
    const { problem, qp } = this.needs;
    this.heldConstraints = this.activeConstraints();
    this.held = this.heldConstraints.map((i) => ({
      name: constraintName(problem, i),
      multiplier: qp.multipliers[i],
    }));
  }

  noteTrial(stepSize: number, merit: number, corrected: boolean): void {
    this.trials.push({ stepSize, merit, infeasibility: this.needs.iterates.trial.infeasibility, corrected });
  }

  /** After the line search, before the move. */
  noteStep(merit: Merit, workingSet: WorkingSet): void {
    const { problem, iterates, derivatives, scaling, qp } = this.needs;
    const { current } = iterates;
    const { n } = problem;
    const m = problem.rows.length;
    const rows = Array.from(workingSet.rows.indices.subarray(0, workingSet.rows.count));
    const active = this.activeConstraints();
    const gradientOf = (i: number): number[] => Array.from({ length: n }, (_, j) => derivatives.get(i, j));
    const norm = (i: number): number => Math.sqrt(gradientOf(i).reduce((sum, entry) => sum + entry * entry, 0));
    this.details = {
      startF: problem.sense * merit.startF,
      startPenalty: merit.penalty(merit.startViolations),
      f: current.values[m],
      penalty: merit.penalty(current.violations),
      infeasibility: current.infeasibility,
      scaledX: Array.from(current.x, (value, j) => value / scaling.variables[j]),
      gradientNorm: norm(m),
      workingSet: rows.map((row) => ({ row, value: current.values[row], gradientNorm: norm(row) })),
      held: this.held,
      released: this.heldConstraints.filter((i) => !active.includes(i)).map((i) => constraintName(problem, i)),
      active: active.map((i, k) => ({
        name: constraintName(problem, i),
        diagonal: qp.pivot(k),
        multiplier: qp.multipliers[i],
      })),
      direction: toArray(qp.x),
      weights: toArray(merit.weights),
      requiredProgress: merit.requiredProgress,
      merit: merit.value,
      trials: this.trials,
      hit: rows.slice(rows.length - workingSet.hits),
    };
    if (n <= SHOWN.variables && m <= SHOWN.rows) {
      this.details.matrices = { gradient: gradientOf(m), jacobian: rows.map(gradientOf), hessian: this.hessian() };
    }
  }

  /** The details noted since the last call. */
  take(): StepDetails | undefined {
    const { details } = this;
    this.details = undefined;
    this.trials = [];
    return details;
  }

  private activeConstraints(): number[] {
    const { qp } = this.needs;
    return Array.from({ length: qp.activeCount }, (_, k) => qp.active(k));
  }

  /** B = J⁻ᵀJ⁻¹ */
  private hessian(): number[][] {
    const J = this.needs.qp.hessian;
    const length = J.order;
    const R = invert(Array.from({ length }, (_, i) => Array.from({ length }, (_, k) => J.get(i, k))));
    return R.map((_, i) => R.map((_, j) => R.reduce((sum, row) => sum + row[i] * row[j], 0)));
  }
}
