import type { Allocator, DenseMatrix } from "@karush/linalg/internal";
import type { QpInput } from "../api/problem.ts";
import { checkLength, countRows, isList, readBounds, readMatrix, readVector, symmetrize } from "./arrays.ts";
import { describe } from "./describe.ts";
import { refuseForeignFields } from "./field-names.ts";
import { QpError } from "./qp-error.ts";

/** The dimensions of a problem. */
export interface Size {
  /** Variables. */
  readonly n: number;
  /** Rows of A. */
  readonly m: number;
}

/** The number of variables, after the checks that do not depend on the form of the matrices. */
export function countVariables(problem: Pick<QpInput, "c">): number {
  if (typeof problem !== "object" || problem === null) {
    throw new QpError(`the problem must be an object, not ${describe(problem)}`);
  }
  refuseForeignFields(problem);
  const { c } = problem;
  if (!isList(c)) throw new QpError(`c must be an array of numbers, not ${describe(c)}`);
  if (c.length < 1) throw new QpError("c is empty; a problem needs at least one variable");
  return c.length;
}

/** Reads the bounds of the variables, then those of the rows. */
export function readAllBounds(
  problem: Omit<QpInput, "H" | "A">,
  n: number,
  lower: Float64Array,
  upper: Float64Array,
): void {
  const m = lower.length - n;
  readBounds("lower", problem.lower, -Infinity, lower, 0, n);
  readBounds("upper", problem.upper, Infinity, upper, 0, n);
  readBounds("lowerA", problem.lowerA, -Infinity, lower, n, m);
  readBounds("upperA", problem.upperA, Infinity, upper, n, m);
  checkOrder(lower, upper, n);
}

function checkOrder(lower: Float64Array, upper: Float64Array, n: number): void {
  for (let i = 0; i < lower.length; i++) {
    if (lower[i] <= upper[i]) continue;
    const entry = i < n ? `[${i}]` : `A[${i - n}]`;
    throw new QpError(`lower${entry} = ${lower[i]} is above upper${entry} = ${upper[i]}`);
  }
}

/** Checks the shapes of a problem's matrices, without allocating. */
export function measure(problem: QpInput): Size {
  const n = countVariables(problem);
  const { H, A } = problem;
  const order = H === undefined || H === null ? n : countRows("H", H, n);
  if (order !== n) throw new QpError(`the number of rows of H is ${order}, but c has length ${n}`);
  return { n, m: A === undefined || A === null ? 0 : countRows("A", A, n) };
}

/** A checked copy of the caller's problem, in the caller's units. Constraints are numbered with the variables first. */
export class Program implements Size {
  readonly n: number;
  readonly m: number;
  readonly H: DenseMatrix;
  readonly A: DenseMatrix;
  readonly c: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;

  constructor(memory: Allocator, n: number, m: number) {
    this.n = n;
    this.m = m;
    this.H = memory.matrix(n, n);
    this.A = memory.matrix(m, n);
    this.c = memory.vector(n);
    this.lower = memory.vector(n + m);
    this.upper = memory.vector(n + m);
  }

  /** The problem must have passed `measure`. */
  read(problem: QpInput): void {
    if (problem.H) {
      readMatrix("H", problem.H, this.H);
      symmetrize(this.H);
    }
    if (problem.A) readMatrix("A", problem.A, this.A);
    readVector("c", problem.c, this.c);
    readAllBounds(problem, this.n, this.lower, this.upper);
  }

  /** Replaces the vectors that are given. They are read into `draft` first, so that an error changes nothing. */
  change(changes: Partial<Omit<QpInput, "H" | "A">>, draft: Pick<Program, "c" | "lower" | "upper">): void {
    const { n, m } = this;
    const { c, lower, upper } = draft;
    c.set(this.c);
    lower.set(this.lower);
    upper.set(this.upper);
    if (changes.c !== undefined) {
      checkLength("c", changes.c, n, "the number of variables is");
      readVector("c", changes.c, c);
    }
    if (changes.lower !== undefined) readBounds("lower", changes.lower, -Infinity, lower, 0, n);
    if (changes.upper !== undefined) readBounds("upper", changes.upper, Infinity, upper, 0, n);
    if (changes.lowerA !== undefined) readBounds("lowerA", changes.lowerA, -Infinity, lower, n, m);
    if (changes.upperA !== undefined) readBounds("upperA", changes.upperA, Infinity, upper, n, m);
    checkOrder(lower, upper, n);
    this.c.set(c);
    this.lower.set(lower);
    this.upper.set(upper);
  }

  /** values ← (x, Ax) */
  evaluate(x: Float64Array, values: Float64Array): void {
    for (let j = 0; j < this.n; j++) values[j] = x[j];
    this.A.multiply(x, values, this.n);
  }
}
