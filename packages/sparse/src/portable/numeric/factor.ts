import { substituteBackward, substituteForward } from "../dense.ts";
import { type Int, type Ints, newInts, newReals, type Reals } from "../platform.ts";
import type { OrderedMatrix } from "./ordered-matrix.ts";
import type { Pivots } from "./pivots.ts";

/** A front with this many columns and rows is worth gathering into a dense vector. */
const FEWEST_COLUMNS: Int = 3;
const FEWEST_ROWS: Int = 16;

function isWorthGathering(size: Int, columns: Int): boolean {
  return columns >= FEWEST_COLUMNS && size >= FEWEST_ROWS;
}

/** L and D, as the fronts left them, and the solves with them. */
export class Factor {
  /** The eliminated columns of each front, one front after another; and likewise the numbers of its rows. */
  readonly entries: Reals;
  readonly rows: Ints;
  readonly sizes: Ints;
  readonly columnCounts: Ints;
  entriesUsed: Int = 0;
  rowsUsed: Int = 0;
  /** A leaf's column of L is that of the matrix times this. It is zero for a leaf that was delayed into its front. */
  readonly leafInverses: Reals;
  readonly isDelayedLeaf: Ints;

  constructor(
    private readonly matrix: OrderedMatrix,
    private readonly pivots: Pivots,
    private readonly frontCount: Int,
    private readonly leafCount: Int,
    readonly entryCapacity: Int,
    readonly rowCapacity: Int,
  ) {
    this.entries = newReals(entryCapacity);
    this.rows = newInts(rowCapacity);
    this.sizes = newInts(frontCount);
    this.columnCounts = newInts(frontCount);
    this.leafInverses = newReals(leafCount);
    this.isDelayedLeaf = newInts(leafCount);
  }

  /** x ← (LDLᵀ)⁻¹x. `dense` is scratch. */
  solve(x: Reals, dense: Reals): void {
    this.forwardLeaves(x);
    this.forwardFronts(x, dense);
    this.pivots.solvePairs(x);
    this.backwardFronts(x, dense);
    this.backwardLeaves(x);
  }

  private forwardLeaves(x: Reals): void {
    const starts = this.matrix.starts;
    const rows = this.matrix.rows;
    const values = this.matrix.values;
    for (let j = 0, p = 0; j < this.leafCount; j++) {
      const known = x[j] * this.leafInverses[j];
      for (const end = starts[j + 1]; p < end; p++) {
        const i = rows[p];
        x[i] -= values[p] * known;
      }
    }
  }

  /** Also divides by the 1×1 pivots. */
  private forwardFronts(x: Reals, dense: Reals): void {
    const entries = this.entries;
    const rows = this.rows;
    for (let f = 0, at = 0, first = 0; f < this.frontCount; f++) {
      const size = this.sizes[f];
      const columns = this.columnCounts[f];
      const end = first + size;
      if (isWorthGathering(size, columns)) {
        for (let i = 0; i < size; i++) dense[i] = x[rows[first + i]];
        substituteForward(entries, at, size, columns, dense);
        for (let j = 0; j < columns; at += size - j++) dense[j] *= entries[at];
        for (let i = 0; i < size; i++) x[rows[first + i]] = dense[i];
      } else {
        for (let j = first; j < first + columns; j++) {
          const known = x[rows[j]];
          x[rows[j]] = known * entries[at++];
          for (let p = j + 1; p < end; p++, at++) {
            const i = rows[p];
            x[i] -= entries[at] * known;
          }
        }
      }
      first = end;
    }
  }

  private backwardFronts(x: Reals, dense: Reals): void {
    const entries = this.entries;
    const rows = this.rows;
    for (let f = this.frontCount - 1, at = this.entriesUsed, end = this.rowsUsed; f >= 0; f--) {
      const size = this.sizes[f];
      const columns = this.columnCounts[f];
      const first = end - size;
      if (isWorthGathering(size, columns)) {
        at -= columns * size - ((columns * (columns - 1)) >> 1);
        for (let i = 0; i < size; i++) dense[i] = x[rows[first + i]];
        substituteBackward(entries, at, size, columns, dense);
        for (let j = 0; j < columns; j++) x[rows[first + j]] = dense[j];
      } else {
        for (let j = first + columns - 1; j >= first; j--, at--) {
          let rest = x[rows[j]];
          for (let p = end - 1; p > j; p--) rest -= entries[--at] * x[rows[p]];
          x[rows[j]] = rest;
        }
      }
      end = first;
    }
  }

  private backwardLeaves(x: Reals): void {
    const starts = this.matrix.starts;
    const rows = this.matrix.rows;
    const values = this.matrix.values;
    for (let j = 0; j < this.leafCount; j++) {
      if (this.isDelayedLeaf[j] !== 0) continue;
      let rest = x[j];
      for (let p = starts[j], end = starts[j + 1]; p < end; p++) rest -= values[p] * x[rows[p]];
      x[j] = rest * this.leafInverses[j];
    }
  }
}
