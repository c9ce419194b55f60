import { accumulate, filledInts, greater, inverseOf, lesser } from "../arrays.ts";
import { clear, gather } from "../dense.ts";
import {
  exponentOf,
  freeSince,
  heapMark,
  type Int,
  type Ints,
  larger,
  newInts,
  newReals,
  powerOfTwo,
  type Reals,
} from "../platform.ts";

/** Scales stay between these powers of two, so that their products are finite. */
const WIDEST_EXPONENT: Int = 500;

/** The scale that brings a row's largest entry to about 1, if `squared` meets it twice and `linear` once. */
function scaleFor(squared: number, linear: number): number {
  const exponent = greater(exponentOf(squared) >> 1, exponentOf(linear));
  return exponent < -WIDEST_EXPONENT ? 1 : powerOfTwo(-lesser(exponent, WIDEST_EXPONENT));
}

/** SPAPᵀS, for the analysed order P and a diagonal scaling S: its diagonal, and sorted columns of what lies below. */
export class OrderedMatrix {
  readonly starts: Ints;
  readonly rows: Ints;
  readonly values: Reals;
  readonly diagonal: Reals;
  /** Powers of two, so that scaling rounds nothing. */
  readonly scales: Reals;
  /** Where the caller has each entry. A missing diagonal entry is just past the caller's last. */
  private readonly sources: Ints;
  private readonly diagonalSources: Ints;

  constructor(
    readonly size: Int,
    readonly entryCount: Int,
    readonly order: Ints,
  ) {
    this.starts = newInts(size + 1);
    this.rows = newInts(entryCount);
    this.values = newReals(entryCount);
    this.diagonal = newReals(size);
    const scales = newReals(size);
    for (let j = 0; j < size; j++) scales[j] = 1;
    this.scales = scales;
    this.sources = newInts(entryCount);
    this.diagonalSources = filledInts(size, entryCount);
  }

  /** Takes the caller's pattern. It goes by way of the rows of the ordered triangle, which sorts the columns. */
  arrange(givenStarts: Ints, givenRows: Ints): void {
    const mark = heapMark();
    const size = this.size;
    const starts = this.starts;
    const place = inverseOf(this.order, size);
    const rowStarts = newInts(size + 1);
    const columns = newInts(this.entryCount);
    const sources = newInts(this.entryCount);
    for (let pass = 0; pass < 2; pass++) {
      for (let given = 0; given < size; given++) {
        for (let p = givenStarts[given]; p < givenStarts[given + 1]; p++) {
          const i = greater(place[given], place[givenRows[p]]);
          const j = lesser(place[given], place[givenRows[p]]);
          if (i === j) this.diagonalSources[j] = p;
          else if (pass === 0) {
            rowStarts[i] += 1;
            starts[j] += 1;
          } else {
            rowStarts[i] -= 1;
            columns[rowStarts[i]] = j;
            sources[rowStarts[i]] = p;
          }
        }
      }
      accumulate(pass === 0 ? rowStarts : starts, size);
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let p = rowStarts[i]; p < rowStarts[i + 1]; p++) {
        const at = starts[columns[p]] - 1;
        starts[columns[p]] = at;
        this.rows[at] = i;
        this.sources[at] = sources[p];
      }
    }
    freeSince(mark);
  }

  /** Takes the caller's values, which have room for one more. Returns whether all are finite. */
  load(given: Reals): boolean {
    given[this.entryCount] = 0;
    const areFinite = gather(given, this.sources, this.values, this.starts[this.size]);
    return gather(given, this.diagonalSources, this.diagonal, this.size) && areFinite;
  }

  /**
   * Scales the largest entry of each row to about 1, in two sweeps. As in Bunch's method (1971), a row allows for the
   * scales already chosen. `earlier` is scratch.
   */
  equilibrate(earlier: Reals): void {
    clear(earlier, 0, this.size);
    this.boundScales(earlier);
    const starts = this.starts;
    const rows = this.rows;
    const values = this.values;
    const scales = this.scales;
    const diagonal = this.diagonal;
    for (let j = this.size - 1, end = starts[j + 1]; j >= 0; j--) {
      const first = starts[j];
      let largest = earlier[j];
      for (let p = first; p < end; p++) {
        const value = values[p] * scales[rows[p]];
        values[p] = value;
        largest = larger(largest, Math.abs(value));
      }
      const scale = scaleFor(Math.abs(diagonal[j]), largest);
      scales[j] = scale;
      diagonal[j] *= scale * scale;
      while (end > first) {
        end--;
        values[end] *= scale;
      }
    }
  }

  /**
   * The first sweep, in which a row takes on only half of the scaling of an entry that it shares with a later row.
   * Finds each row's largest entry in the earlier columns, times their scales.
   */
  private boundScales(earlier: Reals): void {
    const starts = this.starts;
    const rows = this.rows;
    const values = this.values;
    for (let j = 0, p = 0, size = this.size; j < size; j++) {
      const end = starts[j + 1];
      let largest = Math.abs(this.diagonal[j]);
      for (let q = p; q < end; q++) largest = larger(largest, Math.abs(values[q]));
      const scale = scaleFor(largest, earlier[j]);
      for (; p < end; p++) {
        const i = rows[p];
        earlier[i] = larger(earlier[i], scale * Math.abs(values[p]));
      }
    }
  }

  /**
   * Writes b − Ax to `residual`, and returns the largest share that an entry of it has of |b| + |A|(|x| + floor).
   * `bounds` is scratch.
   */
  backwardError(b: Reals, x: Reals, floor: number, residual: Reals, bounds: Reals): number {
    const starts = this.starts;
    const rows = this.rows;
    const values = this.values;
    let error: number = 0;
    for (let j = 0; j < this.size; j++) {
      residual[j] = b[j];
      bounds[j] = Math.abs(b[j]);
    }
    for (let j = 0, p = 0; j < this.size; j++) {
      const own = x[j];
      const ownSize = Math.abs(own) + floor;
      let rest = residual[j] - this.diagonal[j] * own;
      let bound = bounds[j] + Math.abs(this.diagonal[j]) * ownSize;
      for (const end = starts[j + 1]; p < end; p++) {
        const i = rows[p];
        const value = values[p];
        rest -= value * x[i];
        bound += Math.abs(value) * (Math.abs(x[i]) + floor);
        residual[i] -= value * own;
        bounds[i] += Math.abs(value) * ownSize;
      }
      residual[j] = rest;
      if (Math.abs(rest) <= error * bound || rest === 0) continue;
      error = Math.abs(rest) < Infinity ? larger(error, Math.abs(rest) / bound) : Infinity;
    }
    return error;
  }
}
