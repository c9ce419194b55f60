import type { RowDescription } from "../api/events.ts";
import type { ProblemInput } from "../api/problem-input.ts";

/** A problem in any of its forms. */
export type AnyProblem = ProblemInput<ArrayLike<number>, unknown>;

/** A registered symbol, so that a function from one bundle of the library is understood by another. */
const SCALAR = Symbol.for("karush.scalar");

/** For models: vouches that a function returns one number, which saves the solver the call that would show it. */
export function markScalar(value: object): void {
  Reflect.set(value, SCALAR, true);
}

/** Whether a function has that mark. */
export function isMarkedScalar(value: object): boolean {
  return SCALAR in value;
}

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
  /** The bounds as given, when either is an array, for a function that must then return one. */
  sidesOfEach: { lower: unknown; upper: unknown } | undefined = undefined;
  /** A model vouches that it returns a number, and not an array. */
  isScalar = false;
  /** The position among the rows of its group, where a function that returns an array takes several. */
  index: number;
  /** The position in that array, or −1. */
  component = -1;
  valueCalls = 0;
  gradientCalls = 0;

  constructor(
    readonly group: RowDescription["group"] | "objective",
    /** The position in the caller's list. */
    readonly entry: number,
  ) {
    this.index = entry;
  }

  /** Where it stands in the problem. */
  get field(): string {
    if (this.group === "objective") return this.group;
    return `${this.group}[${this.entry}]${this.component < 0 ? "" : `[${this.component}]`}`;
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
  /** Equalities, inequalities, constraints, then A. `openProblem` adds those that only a call reveals. */
  rows: CheckedFunction[];
  evaluate: AnyProblem["evaluate"];
}

/** The caller's name for variable j, or one such as `x[0]`. */
export function variableName(problem: CheckedVariables, j: number): string {
  return problem.variableNames?.[j] ?? `x[${j}]`;
}

/** The name of a constraint in the common numbering: the variables' bounds, then the rows. */
export function constraintName(problem: CheckedProblem, i: number): string {
  return i < problem.n ? variableName(problem, i) : problem.rows[i - problem.n].name;
}
