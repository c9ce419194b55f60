import type { RowDescription } from "../api/events.ts";
import type { AsyncProblem } from "../api/problem.ts";

/** The objective or a row, in the one form that the solvers use. */
export class CheckedFunction {
  /** What the caller's functions get as `this`. */
  owner: unknown = undefined;
  /** Absent for a row of A, which has `coefficients` instead. */
  value: ((x: number[]) => unknown) | undefined = undefined;
  gradient: ((x: number[], out: Float64Array) => unknown) | undefined = undefined;
  coefficients: number[] | undefined = undefined;
  linear = false;
  /** The row is enforced by the box, and the solver sees it only there. */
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

/** The part of a checked problem that has nothing to do with its functions. */
export interface CheckedVariables {
  n: number;
  x0: number[];
  lower: number[];
  upper: number[];
  /** −1 for maximising: the solver minimises sense · f. */
  sense: number;
  name: string | undefined;
  variableNames: readonly string[] | undefined;
  scale: number[] | undefined;
}

/** A problem known to be well formed, and copied for one solve. */
export interface CheckedProblem extends CheckedVariables {
  objective: CheckedFunction;
  /** Equalities, inequalities, constraints, then A. With `evaluate`, the first two join after its first call. */
  rows: CheckedFunction[];
  evaluate: AsyncProblem["evaluate"];
}

/** The caller's name for variable j, or one such as `x[0]`. */
export function variableName(problem: CheckedVariables, j: number): string {
  return problem.variableNames?.[j] ?? `x[${j}]`;
}

/** The name of a constraint in the common numbering: the variables' bounds, then the rows. */
export function constraintName(problem: CheckedProblem, i: number): string {
  return i < problem.n ? variableName(problem, i) : problem.rows[i - problem.n].name;
}
