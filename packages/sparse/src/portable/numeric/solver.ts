import { largestMagnitude } from "../dense.ts";
import { type Int, newReals, type Reals } from "../platform.ts";
import type { Factor } from "./factor.ts";
import { type Multifrontal, NOT_FINITE } from "./multifrontal.ts";
import type { OrderedMatrix } from "./ordered-matrix.ts";
import type { Pivots } from "./pivots.ts";

/**
 * In the backward error, each entry of x counts as at least this share of the largest. Otherwise a row whose terms all
 * vanish at the solution could never be met (Arioli, Demmel and Duff, 1989).
 */
const SMALLEST_SHARE: number = 1e-4;

/** Factors and solves in the caller's order and units. */
export class Solver {
  private readonly rightSide: Reals;
  private solution: Reals;
  private trial: Reals;
  private readonly scratch: Reals;

  constructor(
    private readonly matrix: OrderedMatrix,
    private readonly pivots: Pivots,
    readonly factor: Factor,
    private readonly multifrontal: Multifrontal,
  ) {
    this.rightSide = newReals(matrix.size);
    this.solution = newReals(matrix.size);
    this.trial = newReals(matrix.size);
    // The SIMD loops may overrun.
    this.scratch = newReals(matrix.size + 4);
  }

  /** Factors the values that the caller has put in the factor's entries, and writes the counts to `report`. */
  factorise(tolerance: number, mostNegative: Int, report: Reals): Int {
    const pivots = this.pivots;
    if (!this.matrix.load(this.factor.entries)) return NOT_FINITE;
    if (!pivots.isStatic) this.matrix.equilibrate(this.scratch);

    const outcome = this.multifrontal.run(tolerance, mostNegative);
    report[0] = pivots.taken - pivots.negative - pivots.zero;
    report[1] = pivots.negative;
    report[2] = pivots.zero;
    report[3] = pivots.replaced;
    report[4] = this.multifrontal.delays.total;

    return outcome;
  }

  /** Overwrites b with the solution. */
  solve(b: Reals): void {
    this.takeRightSide(b, this.solution);
    this.factor.solve(this.solution, this.scratch);
    this.giveSolution(b);
  }

  /** Overwrites b with the solution, refined while that halves the backward error, which it returns. */
  refine(b: Reals, tolerance: number, mostSteps: Int): number {
    const size = this.matrix.size;
    const residual = b;
    this.takeRightSide(b, this.rightSide);
    for (let i = 0; i < size; i++) this.solution[i] = this.rightSide[i];
    this.factor.solve(this.solution, this.scratch);
    let error = this.backwardError(this.solution, residual);
    for (let step = 0; step < mostSteps && error > tolerance; step++) {
      const trial = this.trial;
      const last = error;
      this.factor.solve(residual, this.scratch);
      for (let i = 0; i < size; i++) trial[i] = this.solution[i] + residual[i];
      const reached = this.backwardError(trial, residual);
      if (reached < last) {
        this.trial = this.solution;
        this.solution = trial;
        error = reached;
      }
      if (!(reached < 0.5 * last)) break;
    }
    this.giveSolution(b);
    return error;
  }

  private backwardError(x: Reals, residual: Reals): number {
    const floor = SMALLEST_SHARE * largestMagnitude(x, 0, this.matrix.size);
    return this.matrix.backwardError(this.rightSide, x, floor, residual, this.scratch);
  }

  private takeRightSide(b: Reals, ordered: Reals): void {
    const order = this.matrix.order;
    const scales = this.matrix.scales;
    for (let j = 0, size = this.matrix.size; j < size; j++) ordered[j] = scales[j] * b[order[j]];
  }

  private giveSolution(x: Reals): void {
    const order = this.matrix.order;
    const scales = this.matrix.scales;
    const solution = this.solution;
    for (let j = 0, size = this.matrix.size; j < size; j++) x[order[j]] = scales[j] * solution[j];
  }
}
