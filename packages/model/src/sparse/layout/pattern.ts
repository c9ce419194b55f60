import { IntList, sortTail } from "../../portable/lists.ts";
import { type Int, ints } from "../../portable/prelude.ts";

/** A `RowPattern`. */
export class Pattern {
  starts: Int32Array = ints(0);
  indices: Int32Array = ints(0);
}

/** Builds a pattern row by row, from columns that come in any order and more than once. */
export class PatternBuilder {
  readonly starts: IntList;
  readonly indices: IntList;
  /** For each column, one more than the last row that has it. */
  private readonly lastRow: Int32Array;

  constructor(rowCount: Int, columnCount: Int, capacity: Int) {
    this.starts = new IntList(rowCount + 1);
    this.indices = new IntList(capacity);
    this.lastRow = ints(columnCount);
    this.starts.push(0);
  }

  add(column: Int): void {
    if (this.lastRow[column] === this.starts.length) return;
    this.lastRow[column] = this.starts.length;
    this.indices.push(column);
  }

  endRow(): void {
    sortTail(this.indices, this.starts.items[this.starts.length - 1]);
    this.starts.push(this.indices.length);
  }

  /** Writes, for each column of a row, the place of its entry plus `shift`. */
  locate(row: Int, places: Int32Array, shift: Int): void {
    const indices = this.indices.items;
    const end = this.starts.items[row + 1];
    for (let k = this.starts.items[row]; k < end; k++) places[indices[k]] = k + shift;
  }

  rows(first: Int, end: Int): Pattern {
    const starts = this.starts.items;
    const pattern = new Pattern();
    pattern.starts = ints(end - first + 1);
    for (let row = first; row <= end; row++) pattern.starts[row - first] = starts[row] - starts[first];
    pattern.indices = this.indices.items.subarray(starts[first], starts[end]);
    return pattern;
  }
}
