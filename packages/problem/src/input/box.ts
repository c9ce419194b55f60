import type { Bounds } from "./bounds.ts";
import type { CheckedFunction, CheckedProblem } from "./checked-problem.ts";

/** A row a·x[variable] + b that acts as a bound. */
export interface RowAsBound {
  row: CheckedFunction;
  variable: number;
  coefficient: number;
  lower: number;
  upper: number;
}

/** The one variable with a nonzero coefficient, or −1 if there are none or several. */
export function soleVariable(coefficients: ArrayLike<number>): number {
  let sole = -1;
  for (let j = 0; j < coefficients.length; j++) {
    if (coefficients[j] === 0) continue;
    if (sole >= 0) return -1;
    sole = j;
  }
  return sole;
}

/** The bounds that hold at every point: the caller's, tightened by the rows that are linear in one variable. */
export class Box implements Bounds {
  lower: number[];
  upper: number[];
  readonly rows: RowAsBound[] = [];

  constructor(problem: CheckedProblem) {
    this.lower = problem.lower;
    this.upper = problem.upper;
    for (const row of problem.rows) {
      if (row.coefficients === undefined) continue;
      const j = soleVariable(row.coefficients);
      if (j >= 0) this.absorb(row, j, row.coefficients[j], 0);
    }
  }

  /** Takes in the row coefficient·x[variable] + offset. One that contradicts the bounds stays a row, to be named. */
  absorb(row: CheckedFunction, variable: number, coefficient: number, offset: number): void {
    const first = (row.lower - offset) / coefficient;
    const second = (row.upper - offset) / coefficient;
    const lower = Math.min(first, second);
    const upper = Math.max(first, second);
    if (!(lower <= this.upper[variable] && upper >= this.lower[variable])) return;
    if (this.rows.length === 0) [this.lower, this.upper] = [this.lower.slice(), this.upper.slice()];
    this.lower[variable] = Math.max(this.lower[variable], lower);
    this.upper[variable] = Math.min(this.upper[variable], upper);
    this.rows.push({ row, variable, coefficient, lower, upper });
    row.isBound = true;
  }

  /** x + step, within the bounds of variable j. A step to a bound ends on it, though x + (bound − x) may round off it. */
  advance(j: number, x: number, step: number): number {
    if (step < 0 && step === this.lower[j] - x) return this.lower[j];
    if (step > 0 && step === this.upper[j] - x) return this.upper[j];
    return this.project(j, x + step);
  }

  project(j: number, value: number): number {
    if (value < this.lower[j]) return this.lower[j];
    if (value > this.upper[j]) return this.upper[j];
    return value;
  }
}
