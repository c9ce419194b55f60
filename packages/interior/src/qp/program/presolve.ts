import { type CompressedColumns, transpose } from "@karush/sparse";
import { boundFor, clamp, origin, type PrimalDual, Products, type Program } from "./program.ts";
import type { ScaledProgram } from "./scaling.ts";

/** A bound and a sum this close, as a share of the sum's terms, differ by rounding. */
const ROUNDING = 1e-14;
/** Each pass takes what the last one uncovered. Nearly all is found in the first few. */
const MAX_PASSES = 8;

/** A removed row's bound, which became a bound on one of its variables. */
interface Tightening {
  readonly row: number;
  readonly variable: number;
  readonly entry: number;
  /** 1 for the variable's lower bound, −1 for its upper one. */
  readonly side: number;
}

/**
 * Removes fixed variables, and the rows that are redundant, that bound one variable, or that force all of theirs to a
 * bound (Andersen and Andersen). The last kind leaves no interior, and multipliers without limit. Whether a row that
 * cannot hold does so by more than rounding is for the checks to say.
 */
export class Presolve {
  readonly reduced: Program;
  private readonly byRow: CompressedColumns;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** Each constraint's number in the reduced program, or −1. */
  private readonly positions: Int32Array;
  private readonly tightenings: Tightening[] = [];
  /** The row that falls shortest of a bound, and by how much: positive for its lower bound. */
  private worst = { row: 0, weight: 0 };

  constructor(readonly program: ScaledProgram) {
    const { n, m } = program;
    this.byRow = transpose(program.A);
    this.lower = program.lower.slice();
    this.upper = program.upper.slice();
    this.positions = new Int32Array(n + m);
    for (let pass = 0, known = -1; pass < MAX_PASSES && known < this.tightenings.length; pass++) {
      known = this.tightenings.length;
      for (let i = 0; i < m; i++) if (this.positions[n + i] === 0 && this.absorb(i)) this.positions[n + i] = -1;
    }
    this.reduced = this.reduce();
  }

  /** The entries of a vector over the variables that belong to those that stay. */
  select(vector: Float64Array): Float64Array {
    return vector.subarray(0, this.program.n).filter((_, j) => this.positions[j] >= 0);
  }

  /** The point of the whole program that a point of the reduced one stands for, with x within its bounds. */
  restore(point: PrimalDual): PrimalDual {
    const { program, positions, reduced } = this;
    const { n, c } = program;
    const whole = origin(program);
    const { x, y } = whole;
    for (let j = 0; j < n; j++)
      x[j] = positions[j] < 0 ? this.lower[j] : clamp(reduced, positions[j], point.x[positions[j]]);
    for (let i = 0; i < y.length; i++) if (positions[i] >= 0) y[i] = point.y[positions[i]];
    if (reduced.n < n) {
      const { Hx, normals } = new Products(program).at(whole);
      for (let j = 0; j < n; j++) if (positions[j] < 0) y[j] = Hx[j] + c[j] - normals[j];
    }
    this.passMultipliersToRows(y);
    // What is left on a bound that a fixed variable is not at is rounding.
    for (let j = 0; j < n; j++) if (positions[j] < 0 && x[j] !== boundFor(program, j, y[j])) y[j] = 0;
    return whole;
  }

  /** If some row cannot reach its bound, weights that may prove the whole program infeasible. */
  conflict(): PrimalDual | undefined {
    if (this.worst.weight === 0) return undefined;
    const { x, y } = this.restore(origin(this.reduced));
    this.addToRow(y.fill(0), this.worst.row, this.worst.weight);
    this.passMultipliersToRows(y);
    return { x, y };
  }

  /** Last first, each row takes over the multipliers of the bounds that it gave. */
  private passMultipliersToRows(y: Float64Array): void {
    for (const { row, variable, entry, side } of this.tightenings.toReversed()) {
      if (!(side * y[variable] > 0)) continue;
      this.addToRow(y, row, y[variable] / entry);
      y[variable] = 0;
    }
  }

  /** Adds to a row's multiplier, and keeps the weighted sum of the normals as it is. */
  private addToRow(y: Float64Array, row: number, change: number): void {
    const { starts, rows: columns, values } = this.byRow;
    y[this.program.n + row] += change;
    for (let k = starts[row]; k < starts[row + 1]; k++) y[columns[k]] -= change * values[k];
  }

  /** Returns whether the bounds on the variables, tightened if need be, now imply row i. */
  private absorb(i: number): boolean {
    const { lower, upper } = this;
    const { starts, rows: columns, values } = this.byRow;
    const { n } = this.program;
    let fixed = 0;
    let least = 0;
    let most = 0;
    let terms = 0;
    let count = 0;
    let last = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const j = columns[k];
      const entry = values[k];
      if (lower[j] === upper[j]) {
        fixed += entry * lower[j];
        terms += Math.abs(entry * lower[j]);
      } else if (entry !== 0) {
        least += entry * (entry > 0 ? lower[j] : upper[j]);
        most += entry * (entry > 0 ? upper[j] : lower[j]);
        count++;
        last = k;
      }
    }
    const from = lower[n + i] - fixed;
    const to = upper[n + i] - fixed;
    const meets = (sum: number, bound: number): boolean =>
      Number.isFinite(sum) && Math.abs(sum - bound) <= ROUNDING * (terms + Math.abs(sum));
    if (from <= least && most <= to) return true;
    const forced = meets(least, to) ? -1 : meets(most, from) ? 1 : 0;
    if (forced !== 0) {
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        const j = columns[k];
        const side = forced * Math.sign(values[k]);
        if (side !== 0) this.tighten(i, k, side, side > 0 ? upper[j] : lower[j]);
      }
      return true;
    }
    const shortfall = Math.max(least - to, from - most);
    if (shortfall > Math.abs(this.worst.weight)) this.worst = { row: i, weight: least > to ? -shortfall : shortfall };
    if (count !== 1) return count === 0;
    const side = Math.sign(values[last]);
    this.tighten(i, last, side, from / values[last]);
    this.tighten(i, last, -side, to / values[last]);
    return true;
  }

  /** Moves a bound of the variable of entry k inwards, at most to its other bound. */
  private tighten(row: number, k: number, side: number, bound: number): void {
    const { lower, upper } = this;
    const variable = this.byRow.rows[k];
    const tighter = Math.min(Math.max(bound, lower[variable]), upper[variable]);
    const bounds = side > 0 ? lower : upper;
    if (tighter === bounds[variable]) return;
    bounds[variable] = tighter;
    this.tightenings.push({ row, variable, entry: this.byRow.values[k], side });
  }

  private reduce(): Program {
    const { program, positions } = this;
    const fixed = origin(program);
    let n = 0;
    for (let j = 0; j < program.n; j++) {
      positions[j] = this.lower[j] === this.upper[j] ? -1 : n++;
      if (positions[j] < 0) fixed.x[j] = this.lower[j];
    }
    let count = n;
    for (let i = program.n; i < positions.length; i++) if (positions[i] === 0) positions[i] = count++;
    if (count === positions.length) return program;

    const { values, Hx } = new Products(program).at(fixed);
    const c = new Float64Array(n);
    const lower = new Float64Array(count);
    const upper = new Float64Array(count);
    for (let i = 0; i < positions.length; i++) {
      const at = positions[i];
      if (at < 0) continue;
      if (at < n) c[at] = program.c[i] + Hx[i];
      lower[at] = this.lower[i] - values[i];
      upper[at] = this.upper[i] - values[i];
    }
    const m = count - n;
    const H = this.submatrix(program.H, [n, n], positions, 0);
    const A = this.submatrix(program.A, [m, n], positions.subarray(program.n), n);
    return { n, m, H, A, c, lower, upper };
  }

  /** The columns that stay, with the rows whose positions are `first` or more. */
  private submatrix(
    matrix: CompressedColumns,
    shape: [number, number],
    positions: Int32Array,
    first: number,
  ): CompressedColumns {
    const starts = new Int32Array(shape[1] + 1);
    const rows = new Int32Array(matrix.rows.length);
    const values = new Float64Array(matrix.rows.length);
    let count = 0;
    for (let j = 0; j < this.program.n; j++) {
      if (this.positions[j] < 0) continue;
      for (let k = matrix.starts[j]; k < matrix.starts[j + 1]; k++) {
        if (positions[matrix.rows[k]] < 0) continue;
        rows[count] = positions[matrix.rows[k]] - first;
        values[count++] = matrix.values[k];
      }
      starts[this.positions[j] + 1] = count;
    }
    return { shape, starts, rows: rows.subarray(0, count), values: values.subarray(0, count) };
  }
}
