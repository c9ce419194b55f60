import type { StepDetails } from "@karush/problem";
import { constraintName, toArray } from "@karush/problem/internal";
import type { Context } from "../iteration/context.ts";
import type { Merit } from "../iteration/merit.ts";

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

/** Gathers the details of each step for an observer that asks for them. It changes nothing. */
export class Trace {
  private held: StepDetails["held"] = [];
  private heldConstraints: number[] = [];
  private trials: StepDetails["trials"] = [];
  private details: StepDetails | undefined = undefined;

  constructor(private readonly context: Context) {}

  /** After the equality QP. */
  noteHeld(): void {
    const { problem, qp } = this.context;
    this.heldConstraints = Array.from(qp.factor.members.subarray(0, qp.factor.size));
    this.held = this.heldConstraints.map((i) => ({
      name: constraintName(problem, i),
      multiplier: qp.constraints.multipliers[i],
    }));
  }

  noteTrial(stepSize: number, merit: number, corrected: boolean): void {
    this.trials.push({ stepSize, merit, infeasibility: this.context.trial.infeasibility, corrected });
  }

  /** After the line search, before the move. */
  noteStep(merit: Merit, hits: number): void {
    const { n, m, problem, current, derivatives, scaling, qp } = this.context;
    const { L, members, size } = qp.factor;
    const rows = Array.from(qp.constraints.rows.subarray(0, qp.constraints.rowCount));
    const active = Array.from(members.subarray(0, size));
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
        diagonal: L.data[k * L.stride + k],
        multiplier: qp.constraints.multipliers[i],
      })),
      direction: toArray(qp.x),
      weights: toArray(merit.weights),
      requiredProgress: merit.requiredProgress,
      merit: merit.value,
      trials: this.trials,
      hit: rows.slice(rows.length - hits),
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

  /** B = J⁻ᵀJ⁻¹ */
  private hessian(): number[][] {
    const { n } = this.context;
    const { data, stride } = this.context.qp.factor.J;
    const R = invert(Array.from({ length: n }, (_, i) => Array.from(data.subarray(i * stride, i * stride + n))));
    return R.map((_, i) => R.map((_, j) => R.reduce((sum, row) => sum + row[i] * row[j], 0)));
  }
}
