import { accumulate, copyInts, filledInts, NONE } from "../arrays.ts";
import { freeSince, heapMark, type Int, type Ints, newInts } from "../platform.ts";
import type { AssemblyTree } from "./assembly-tree.ts";

/** The rows of each front besides its pivots, in order: `rows[starts[f] … ends[f])`. */
export class Borders {
  readonly starts: Ints;
  readonly ends: Ints;
  readonly rows: Ints;

  constructor(tree: AssemblyTree) {
    const starts = newInts(tree.count + 1);
    for (let f = 0; f < tree.count; f++) starts[f + 1] = starts[f] + tree.borders[f];
    this.starts = starts;
    this.ends = newInts(tree.count);
    this.rows = newInts(starts[tree.count]);
  }

  /**
   * From the ordered lower triangle. Row i is in each front on the way from one of its entries up to its own, and going
   * by rows sorts the borders.
   */
  find(tree: AssemblyTree, size: Int, starts: Ints, rows: Ints): void {
    const mark = heapMark();
    const rowStarts = newInts(size + 1);
    const frontOfEntry = newInts(starts[size]);
    for (let p = 0; p < starts[size]; p++) rowStarts[rows[p]] += 1;
    accumulate(rowStarts, size);
    for (let k = 0; k < 2 * tree.count; k++) {
      const f = k >> 1;
      const columns = (k & 1) === 0 ? tree.leafStarts : tree.pivotStarts;
      for (let p = starts[columns[f]], end = starts[columns[f + 1]]; p < end; p++) {
        rowStarts[rows[p]] -= 1;
        frontOfEntry[rowStarts[rows[p]]] = f;
      }
    }
    const lastRow = filledInts(tree.count, NONE);
    copyInts(this.starts, this.ends, tree.count);
    for (let i = 0; i < size; i++) {
      for (let p = rowStarts[i]; p < rowStarts[i + 1]; p++) {
        for (let f = frontOfEntry[p]; lastRow[f] !== i && i >= tree.pivotStarts[f + 1]; f = tree.parents[f]) {
          lastRow[f] = i;
          this.rows[this.ends[f]] = i;
          this.ends[f] += 1;
        }
      }
    }
    freeSince(mark);
  }
}
