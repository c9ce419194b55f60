import { type Int, type Ints, larger, newInts, newReals, type Reals } from "../platform.ts";

const EPSILON: number = 2.220446049250313e-16;
/** The rounding error of a sum, as a share of the magnitudes that went into it. */
const ROUNDING: number = 16 * EPSILON;
/** A replaced pivot keeps half the digits of its row: far above rounding, and little for refinement to undo. */
const REPLACEMENT: number = 1.5e-8;

/** What may serve as a pivot, and the record of those that did. */
export class Pivots {
  taken: Int = 0;
  negative: Int = 0;
  zero: Int = 0;
  replaced: Int = 0;
  /** The sum of the magnitudes that went into each diagonal entry, which tells a small pivot from a cancelled one. */
  readonly magnitudes: Reals;
  /** Of each 2×2 pivot, the two rows, and the three entries of the inverse. */
  private readonly pairRows: Ints;
  private readonly pairInverses: Reals;
  private pairCount: Int = 0;

  constructor(
    private readonly size: Int,
    /** Whether the pivots are taken in order, with these signs. */
    readonly isStatic: boolean,
    private readonly signs: Ints,
    private readonly order: Ints,
  ) {
    const mostPairs = isStatic ? 0 : size >> 1;
    this.magnitudes = newReals(size);
    this.pairRows = newInts(2 * mostPairs);
    this.pairInverses = newReals(3 * mostPairs);
  }

  reset(diagonal: Reals): void {
    for (let j = 0; j < this.size; j++) this.magnitudes[j] = Math.abs(diagonal[j]);
    this.taken = 0;
    this.negative = 0;
    this.zero = 0;
    this.replaced = 0;
    this.pairCount = 0;
  }

  /** The static pivot of a row: the diagonal entry, unless that has the wrong sign or no digit left. */
  withSign(row: Int, diagonal: number): number {
    const sign: number = this.signs[this.order[row]];
    const magnitude = this.magnitudes[row];
    if (sign * diagonal > EPSILON * magnitude) return diagonal;
    this.replaced++;
    return sign * (magnitude > 0 ? larger(Math.abs(diagonal), REPLACEMENT * magnitude) : REPLACEMENT);
  }

  /** Whether a column of the equilibrated matrix holds nothing but rounding errors, or their squares. */
  isNegligible(row: Int, diagonal: number, largest: number): boolean {
    const magnitude = this.magnitudes[row];
    return Math.abs(diagonal) <= ROUNDING * (magnitude + ROUNDING) && largest <= ROUNDING * (magnitude + 1);
  }

  /** Counts a 1×1 pivot, and returns its inverse. That of zero is zero, which leaves the row out of every solve. */
  accept(pivot: number): number {
    this.taken++;
    this.negative += pivot < 0 ? 1 : 0;
    if (pivot !== 0) return 1 / pivot;
    this.zero++;
    return 0;
  }

  /** Counts a 2×2 pivot, given by its inverse [a, b; b, c]. */
  acceptPair(first: Int, second: Int, a: number, b: number, c: number): void {
    const k = this.pairCount++;
    this.pairRows[2 * k] = first;
    this.pairRows[2 * k + 1] = second;
    this.pairInverses[3 * k] = a;
    this.pairInverses[3 * k + 1] = b;
    this.pairInverses[3 * k + 2] = c;
    this.taken += 2;
    this.negative += a * c < b * b ? 1 : a < 0 ? 2 : 0;
  }

  /** Divides x by the 2×2 pivots. */
  solvePairs(x: Reals): void {
    const inverses = this.pairInverses;
    for (let k = 0; k < this.pairCount; k++) {
      const first = this.pairRows[2 * k];
      const second = this.pairRows[2 * k + 1];
      const upper = x[first];
      const lower = x[second];
      x[first] = inverses[3 * k] * upper + inverses[3 * k + 1] * lower;
      x[second] = inverses[3 * k + 1] * upper + inverses[3 * k + 2] * lower;
    }
  }
}
