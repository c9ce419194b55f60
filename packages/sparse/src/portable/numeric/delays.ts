import { lesser, NONE } from "../arrays.ts";
import { type Int, type Ints, newInts } from "../platform.ts";
import type { AssemblyTree } from "../symbolic/assembly-tree.ts";

/** Beyond what a front can pair, so that the limits leave ordinary matrices alone. */
const MARGIN: Int = 32;

/** The tolerance falls by this factor, down to the last that still tells a pivot from rounding. */
export const RELAXATION: number = 1e-3;
export const LAST_TOLERANCE: number = 1e-14;

/**
 * Limits the rows that are delayed to each front. It can pair no more of them than it has rows of its own, and more
 * would only make it vast. Once it is full, its children relax their tolerance in steps. Once as many rows again have
 * lacked a pivot even at the last step, the matrix is singular, and further ones are zero pivots.
 */
export class Delays {
  total: Int = 0;
  private readonly ordinary: Ints;
  private readonly pivotless: Ints;

  constructor(private readonly tree: AssemblyTree) {
    this.ordinary = newInts(tree.count);
    this.pivotless = newInts(tree.count);
  }

  reset(): void {
    if (this.total === 0) return;
    for (let f = 0; f < this.tree.count; f++) this.ordinary[f] = this.pivotless[f] = 0;
    this.total = 0;
  }

  /** Admits all of these rows to front f, or none. */
  admit(f: Int, count: Int): boolean {
    if (count > this.room(f, this.ordinary)) return false;
    this.ordinary[f] += count;
    this.total += count;
    return true;
  }

  /** Returns how many it admits of rows that have no pivot at LAST_TOLERANCE. */
  admitPivotless(f: Int, count: Int): Int {
    const admitted = lesser(count, this.room(f, this.pivotless));
    if (admitted > 0) this.pivotless[f] += admitted;
    this.total += admitted;
    return admitted;
  }

  private room(f: Int, taken: Ints): Int {
    return f === NONE ? 0 : MARGIN + this.tree.sizeOf(f) - taken[f];
  }
}
