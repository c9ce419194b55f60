import type { RowDescription } from "../api/events.ts";
import type { AsyncProblem } from "../api/problem.ts";

/** The objective or a row, in the one form that the solver uses. */
export class CheckedFunction {
  /** What the caller's functions get as `this`. */
  owner: unknown = undefined;
  /** Absent for a row of A, which has `coefficients` instead. */
  value: ((x: number[]) => unknown) | undefined = undefined;
  gradient: ((x: number[], out: Float64Array) => unknown) | undefined = undefined;
  coefficients: number[] | undefined = undefined;
  linear = false;
  /** The row is enforced by the box, and takes no part in the QP. */
  isBound = false;
  lower: number = -Infinity;
  upper: number = Infinity;
  givenName: string | undefined = undefined;
  valueCalls = 0;
  gradientCalls = 0;

  constructor(
    readonly group: RowDescription["group"] | "objective",
    readonly index: number,
  ) {}

  /** Where it stands in the problem. */
  get field(): string {
    return this.group === "objective" ? this.group : `${this.group}[${this.index}]`;
  }

  get name(): string {
    return this.givenName ?? this.field;
  }

  /** For messages: the place, and the name if it has one. */
  get label(): string {
    return this.givenName === undefined ? this.field : `${this.field} (${JSON.stringify(this.givenName)})`;
  }
}

/** A problem known to be well formed, and copied for one solve. */
export interface CheckedProblem {
  n: number;
  x0: number[];
  lower: number[];
  upper: number[];
  objective: CheckedFunction;
  /** Equalities, inequalities, constraints, then A. With `evaluate`, the first two join after its first call. */
  rows: CheckedFunction[];
  evaluate: AsyncProblem["evaluate"];
  /** −1 for maximising: the solver minimises sense · f. */
  sense: number;
  name: string | undefined;
  variableNames: readonly string[] | undefined;
  scale: number[] | undefined;
}

/** The caller's name for variable j, or one such as `x[0]`. */
export function variableName(problem: CheckedProblem, j: number): string {
  return problem.variableNames?.[j] ?? `x[${j}]`;
}

/** The name of a constraint in the QP's numbering: the variables' bounds, then the rows. */
export function constraintName(problem: CheckedProblem, i: number): string {
  return i < problem.n ? variableName(problem, i) : problem.rows[i - problem.n].name;
}
