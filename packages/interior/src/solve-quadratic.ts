import type { InteriorSettings } from "@karush/problem";
import {
  Assessment,
  type Budget,
  Code,
  gradeOf,
  HEAP,
  Interrupt,
  Iterate,
  type RowPattern,
  type Task,
} from "@karush/problem/internal";
import type { QpResult } from "@karush/qp";
import { type CompressedColumns, transpose } from "@karush/sparse";
import { addTransposed, maxNorm, sumNorm } from "./kernels/vectors.ts";
import type { Journal } from "./model/journal.ts";
import type { SparseProgram } from "./model/program.ts";
import type { Outcome } from "./model/report.ts";
import type { QpProgress } from "./qp/budget.ts";
import type { Program } from "./qp/program/program.ts";
import { programTask } from "./qp/solve-sparse-qp.ts";

/** The QP solver's measures are relative to larger terms than the verdict's, so it is asked for this much more. */
const STRICTER = 1e-3;

const CODES = { optimal: Code.kkt, infeasible: Code.infeasibleStationary, unbounded: Code.unbounded } as const;

function byColumns({ starts, indices }: RowPattern, values: Float64Array, n: number): CompressedColumns {
  return transpose({ shape: [n, starts.length - 1], starts, rows: indices, values });
}

/** Both triangles, without zeros. The rows of the lower one are the columns of the upper. */
function symmetric(lower: RowPattern, entries: Float64Array, n: number): CompressedColumns {
  const below = byColumns(lower, entries, n);
  const starts = new Int32Array(n + 1);
  const [rows, values] = [new Int32Array(2 * entries.length), new Float64Array(2 * entries.length)];
  let count = 0;
  const add = (i: number, value: number): void => {
    if (value === 0) return;
    rows[count] = i;
    values[count++] = value;
  };
  for (let j = 0; j < n; starts[++j] = count) {
    for (let k = lower.starts[j]; k < lower.starts[j + 1]; k++) add(lower.indices[k], entries[k]);
    for (let k = below.starts[j]; k < below.starts[j + 1]; k++) {
      if (below.rows[k] > j) add(below.rows[k], below.values[k]);
    }
  }
  return { shape: [n, n], starts, rows: rows.subarray(0, count), values: values.subarray(0, count) };
}

/** The bounds of the variables, and then those of the rows less their values at the origin. */
function joined(ofVariables: ArrayLike<number>, ofRows: ArrayLike<number>, offsets: Float64Array): Float64Array {
  const bounds = new Float64Array(ofVariables.length + ofRows.length);
  bounds.set(ofVariables);
  for (let i = 0; i < ofRows.length; i++) bounds[ofVariables.length + i] = ofRows[i] - offsets[i];
  return bounds;
}

/** A model as a QP, from its values and derivatives at the origin. */
class QuadraticModel {
  /** Absent if a sum was lifted, which would make H dense, or if a coefficient is not finite. */
  readonly problem: Program | undefined;
  /** f at the origin, as written. */
  readonly constant: number;
  private readonly jacobian: Float64Array;

  constructor(private readonly program: SparseProgram) {
    const { n, m, sense, lower, upper, rowLower, rowUpper, functions } = program;
    const { jacobianPattern } = functions;
    const [origin, gradient, offsets] = [new Float64Array(n), new Float64Array(n), new Float64Array(m)];
    this.jacobian = new Float64Array(jacobianPattern.indices.length);
    const hessian = functions.objectiveDegree === 2 ? functions.hessian() : undefined;
    const entries = new Float64Array(hessian?.pattern.indices.length ?? 0);
    this.constant = functions.evaluate(origin, offsets);
    if (hessian && hessian.lifted.starts.length > 1) return;
    functions.differentiate(origin, gradient, this.jacobian);
    hessian?.evaluate(sense, new Float64Array(m), entries, new Float64Array(0));
    if (![gradient, offsets, this.jacobian, entries].every((data) => Number.isFinite(sumNorm(data)))) return;
    this.problem = {
      n,
      m,
      H: symmetric(hessian?.pattern ?? { starts: new Int32Array(n + 1), indices: new Int32Array(0) }, entries, n),
      A: byColumns(jacobianPattern, this.jacobian, n),
      c: gradient.map((slope) => sense * slope),
      lower: joined(lower, rowLower, offsets),
      upper: joined(upper, rowUpper, offsets),
    };
  }

  /** Measures the QP solver's answer by the model's own functions. */
  assess({ x, multipliers, success }: QpResult, settings: InteriorSettings): Outcome["incumbent"] {
    const { n, m, sense, rowLower, rowUpper, functions } = this.program;
    const [iterate, best] = [new Iterate(HEAP, n, m), new Assessment(HEAP, n, m)];
    const { residual } = best;
    iterate.x.set(x);
    iterate.values[m] = functions.evaluate(iterate.x, iterate.values.subarray(0, m));
    iterate.summarise({ lower: rowLower, upper: rowUpper }, sense);
    best.multipliers.set(multipliers.bounds);
    best.multipliers.set(multipliers.A, n);
    functions.differentiate(iterate.x, residual, this.jacobian);
    const slope = maxNorm(residual);
    for (let j = 0; j < n; j++) residual[j] = best.multipliers[j] - sense * residual[j];
    addTransposed(functions.jacobianPattern, this.jacobian, best.multipliers.subarray(n), residual);
    best.optimality = maxNorm(residual) / Math.max(1, slope);
    best.grade = gradeOf(
      iterate.violation <= settings.feasibilityTolerance,
      best.optimality,
      success,
      settings.tolerance,
    );
    return { iterate, best };
  }
}

function hasInequality(lower: ArrayLike<number>, upper: ArrayLike<number>): boolean {
  for (let j = 0; j < lower.length; j++) {
    if (lower[j] < upper[j] && (lower[j] > -Infinity || upper[j] < Infinity)) return true;
  }
  return false;
}

/** With fewer entries than this, the QP solver's setting up costs a QP more than its fewer steps save. */
const LARGE_QP = 1e5;

/** Whether the model is an LP or a large QP, with an inequality. Without one, a single Newton step is quicker. */
export function suitsQpSolver({ functions, lower, upper, rowLower, rowUpper }: SparseProgram): boolean {
  const { objectiveDegree, linearRows, jacobianPattern } = functions;
  if (objectiveDegree > 2 || linearRows.includes(0)) return false;
  const entries = (): number => jacobianPattern.indices.length + functions.hessian().pattern.indices.length;
  return (
    (objectiveDegree < 2 || entries() >= LARGE_QP) && (hasInequality(lower, upper) || hasInequality(rowLower, rowUpper))
  );
}

/** Solves an LP or a convex QP with the sparse QP solver. Returns nothing if that cannot settle it. */
export function* solveQuadratic(
  program: SparseProgram,
  settings: InteriorSettings,
  budget: Budget,
  journal: Journal,
): Task<Outcome | undefined> {
  const model = new QuadraticModel(program);
  if (model.problem === undefined) return undefined;
  const record = (progress: QpProgress): void =>
    journal.record(progress.x(), () => ({
      f: program.sense * progress.f + model.constant,
      violation: progress.violation,
      optimality: progress.error,
      phase: 0,
      barrierParameter: NaN,
      regularisation: 0,
      stepSize: NaN,
      searchEvaluations: 0,
    }));
  const options = {
    tolerance: Math.max(STRICTER * Math.min(settings.tolerance, 10 * settings.feasibilityTolerance), 1e-12),
    maxIterations: settings.maxIterations,
    maxSeconds: Math.max(0, settings.maxSeconds - budget.seconds),
  };
  const task = programTask(options, model.problem, journal.hasAudience ? record : undefined);

  let stop: Code | undefined;
  let step = task.next();
  try {
    for (; !step.done; step = stop === undefined ? task.next() : task.throw(new Interrupt(stop))) {
      try {
        yield journal.pending;
        stop = journal.reasonToStop;
      } catch (thrown) {
        if (!(thrown instanceof Interrupt)) throw thrown;
        stop = thrown.code;
      }
    }
  } finally {
    if (!step.done) task.return(undefined as never);
  }
  const { status, iterations } = step.value;
  journal.steps = iterations;
  if (status === "nonconvex" || status === "failed") return undefined;
  budget.points++;
  budget.gradientPoints++;
  const incumbent = model.assess(step.value, settings);
  if (status === "optimal" && incumbent.iterate.violation > settings.feasibilityTolerance) return undefined;
  const limit = stop ?? (iterations >= settings.maxIterations ? Code.iterationLimit : Code.timeLimit);
  const code = status === "limit" ? limit : CODES[status];
  return { code, infeasible: status === "infeasible", incumbent, gradientFailure: -1 };
}
