// The interface of the npm package quadprog, whose arrays start at index 1.
import type { QpStatus } from "./api/result.ts";
import { QpError, solveQp } from "./index.ts";
import { describe } from "./input/describe.ts";

/** An array whose entry 0 is ignored. */
export type OneBased<T> = ArrayLike<T | null | undefined>;

/** As in quadprog, every array starts at index 1, and arguments of mismatched sizes give only a `message`. */
export interface QuadprogResult {
  solution: number[];
  /** The size of each constraint's multiplier. */
  Lagrangian: number[];
  /** Entry 1 is the objective at the solution. */
  value: number[];
  /** D⁻¹d; NaN if a singular D leaves no unconstrained minimum. */
  unconstrained_solution: number[];
  /** Entry 1 is one more than the constraints that entered, and entry 2 counts those that left. */
  iterations: number[];
  /** The active constraints in rising order, then zeros. */
  iact: number[];
  /** Empty on success. */
  message: string;
}

const NOT_DEFINITE = "matrix D in quadratic function is not positive definite!";

/** Programs compare these with quadprog's own. */
const MESSAGES: Record<QpStatus, string> = {
  optimal: "",
  infeasible: "constraints are inconsistent, no solution!",
  nonconvex: NOT_DEFINITE,
  unbounded: NOT_DEFINITE,
  limit: "too many iterations, no solution!",
  failed: "rounding errors are too large, no solution!",
};

function list<T>(length: number, entry: (index: number) => T): T[] {
  const entries: T[] = [];
  for (let k = 0; k < length; k++) entries.push(entry(k));
  return entries;
}

function oneBased(values: number[]): number[] {
  const shifted: number[] = [];
  for (let k = 0; k < values.length; k++) shifted[k + 1] = values[k];
  return shifted;
}

/** The entry at 0-based `column` of a vector, or of 0-based `row` of a matrix. */
function read(name: string, source: OneBased<number> | null | undefined, column: number, row: number = -1): number {
  const value = source?.[column + 1];
  if (Number.isFinite(value) || (value === -Infinity && name === "bvec")) return value as number;
  const entry = `${name}${row < 0 ? "" : `[${row + 1}]`}[${column + 1}]`;
  throw new QpError(`${entry} is ${describe(value)}; it must be a finite number`);
}

/** RᵀR, from the upper triangle of R⁻¹. */
function hessianOfInverseFactor(inverse: number[][]): number[][] {
  const n = inverse.length;
  const columns = list(n, (j) => {
    if (inverse[j][j] === 0) throw new QpError(`Dmat[${j + 1}][${j + 1}] is 0, so Dmat is no inverse factor`);
    const column = list(n, (i): number => (i === j ? 1 : 0));
    for (let i = j; i >= 0; i--) {
      for (let k = i + 1; k <= j; k++) column[i] -= inverse[i][k] * column[k];
      column[i] /= inverse[i][i];
    }
    return column;
  });
  return columns.map((a) => columns.map((b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0)));
}

/**
 * Minimises ½xᵀDx − dᵀx subject to Aᵀx ≥ b, of which the first `meq` are equalities. It stands in for quadprog's
 * function of this name, but also takes a semidefinite D, and changes none of its arguments.
 *
 * @param Dmat Only the upper triangle is read.
 * @param Amat One column for each constraint.
 * @param bvec Zeros, if left out.
 * @param factorized `[0, 1]` or `true` when Dmat holds R⁻¹, where D = RᵀR.
 * @throws {QpError} for an entry that is no finite number.
 */
export function solveQP(
  Dmat: OneBased<OneBased<number>>,
  dvec: OneBased<number>,
  Amat: OneBased<OneBased<number>>,
  bvec?: OneBased<number> | null,
  meq: number = 0,
  factorized: OneBased<number> | boolean = false,
): QuadprogResult {
  const n = Dmat.length - 1;
  const m = Math.max(0, (Amat[1]?.length ?? 0) - 1);
  let message = "";
  if (Dmat[1]?.length !== n + 1) message = "Dmat is not symmetric!";
  if (dvec.length !== n + 1) message = "Dmat and dvec are incompatible!";
  if (Amat.length !== n + 1) message = "Amat and dvec are incompatible!";
  if (bvec && Math.max(0, bvec.length - 1) !== m) message = "Amat and bvec are incompatible!";
  if (!(meq >= 0 && meq <= m)) message = "Value of meq is invalid!";
  // Programs written for quadprog read the other fields without a test, so the type does not call them optional.
  if (message !== "") return { message } as QuadprogResult;

  const D = list(n, (i) => list(n, (j) => read("Dmat", Dmat[Math.min(i, j) + 1], Math.max(i, j), Math.min(i, j))));
  const isFactorized = typeof factorized === "object" ? factorized?.[1] : factorized;
  const H = isFactorized ? hessianOfInverseFactor(D) : D;
  const c = list(n, (j) => -read("dvec", dvec, j));
  const A = list(m, (i) => list(n, (j) => read("Amat", Amat[j + 1], i, j)));
  const lowerA = list(m, (i) => (bvec ? read("bvec", bvec, i) : 0));
  const upperA = lowerA.map((bound, i) => (i < meq ? bound : Infinity));
  const { status, x, f, multipliers, iterations } = solveQp({ H, c, A, lowerA, upperA });
  const free = solveQp({ H, c });

  const active = list(m, (i) => i + 1).filter((k) => k <= meq || multipliers.A[k - 1] !== 0);
  const left = Math.max(0, (iterations + meq - active.length) >> 1);
  return {
    solution: oneBased(x),
    Lagrangian: oneBased(multipliers.A.map(Math.abs)),
    value: oneBased([f]),
    unconstrained_solution: oneBased(free.success ? free.x : free.x.fill(Number.NaN)),
    iterations: oneBased([active.length + left + 1, left]),
    iact: oneBased(list(m, (k) => active[k] ?? 0)),
    message: MESSAGES[status],
  };
}

/** For `import qp from "quadprog"`. */
const quadprog: { solveQP: typeof solveQP } = { solveQP };
export default quadprog;
