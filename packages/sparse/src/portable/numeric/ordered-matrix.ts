import { accumulate, filledInts, greater, inverseOf, lesser } from "../arrays.ts";
import {
  freeSince,
  heapMark,
  type Int,
  type Ints,
  larger,
  newInts,
  newReals,
  powerOfTwoBelow,
  type Reals,
} from "../platform.ts";

/** Each of Ruiz's passes halves the logarithm of a row's imbalance, and pivoting needs no more than rough balance. */
const EQUILIBRATION_PASSES: Int = 2;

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
    this.scales = newReals(size);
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
    const values = this.values;
    const sources = this.sources;
    let poison: number = 0;
    given[this.entryCount] = 0;
    for (let p = 0, end = this.starts[this.size]; p < end; p++) {
      const value = given[sources[p]];
      values[p] = value;
      poison += 0 * value;
    }
    for (let j = 0; j < this.size; j++) {
      const value = given[this.diagonalSources[j]];
      this.diagonal[j] = value;
      this.scales[j] = 1;
      poison += 0 * value;
    }
    return poison === 0;
  }

  /** Scales the largest entry of each row towards 1, after Ruiz (2001). `largest` is scratch. */
  equilibrate(largest: Reals): void {
    for (let pass = 0; pass < EQUILIBRATION_PASSES; pass++) this.improveScales(largest);
    const starts = this.starts;
    const rows = this.rows;
    const values = this.values;
    const scales = this.scales;
    for (let j = 0, p = 0; j < this.size; j++) {
      const scale = scales[j];
      this.diagonal[j] = this.diagonal[j] * scale * scale;
      for (const end = starts[j + 1]; p < end; p++) values[p] = values[p] * scale * scales[rows[p]];
    }
  }

  private improveScales(largest: Reals): void {
    const starts = this.starts;
    const rows = this.rows;
    const values = this.values;
    const scales = this.scales;
    for (let j = 0; j < this.size; j++) largest[j] = Math.abs(this.diagonal[j]) * scales[j];
    for (let j = 0, p = 0; j < this.size; j++) {
      const scale = scales[j];
      let inRow = largest[j];
      for (const end = starts[j + 1]; p < end; p++) {
        const i = rows[p];
        const magnitude = Math.abs(values[p]);
        inRow = larger(inRow, magnitude * scales[i]);
        largest[i] = larger(largest[i], magnitude * scale);
      }
      // No later column reads this scale.
      if (inRow > 0) scales[j] = powerOfTwoBelow((Math.SQRT2 * Math.sqrt(scale)) / Math.sqrt(inRow));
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
