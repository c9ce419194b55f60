/** A sparse matrix whose entry k is `values[k]`, at `rows[k]` and `cols[k]`. Entries at one place add up. */
export interface Triplets {
  shape: [rows: number, columns: number];
  rows: Int32Array;
  cols: Int32Array;
  values: Float64Array;
}

const FIRST_CAPACITY = 64;

/** The entries of a matrix as a file gives them, one at a time, each with its line. */
export class EntryList {
  length = 0;
  rows: Int32Array = new Int32Array(FIRST_CAPACITY);
  cols: Int32Array = new Int32Array(FIRST_CAPACITY);
  values: Float64Array = new Float64Array(FIRST_CAPACITY);
  lines: Int32Array = new Int32Array(FIRST_CAPACITY);

  add(row: number, col: number, value: number, line = 0): void {
    const k = this.length++;
    if (k === this.rows.length) this.#grow(2 * k);
    this.rows[k] = row;
    this.cols[k] = col;
    this.values[k] = value;
    this.lines[k] = line;
  }

  /** The first entry that lies at the place of an earlier one. */
  findRepeat(height: number, width: number): number | undefined {
    const { length, rows } = this;
    const { first, next } = this.#chain(this.cols, width);
    const lastColumnOf = new Int32Array(height).fill(-1);
    let repeat = length;
    for (let j = 0; j < width; j++) {
      for (let k = first[j]; k < repeat; k = next[k]) {
        if (lastColumnOf[rows[k]] === j) repeat = k;
        lastColumnOf[rows[k]] = j;
      }
    }
    return repeat < length ? repeat : undefined;
  }

  /** An entry of a square matrix that is not zero, and has no entry across the diagonal from it. */
  findUnmirrored(size: number): number | undefined {
    const { length, rows, cols, values } = this;
    const [byRow, byColumn] = [this.#chain(rows, size), this.#chain(cols, size)];
    const lastRowOf = new Int32Array(size).fill(-1);
    for (let i = 0; i < size; i++) {
      for (let k = byRow.first[i]; k < length; k = byRow.next[k]) lastRowOf[cols[k]] = i;
      for (let k = byColumn.first[i]; k < length; k = byColumn.next[k]) {
        if (lastRowOf[rows[k]] !== i && values[k] !== 0) return k;
      }
    }
    return undefined;
  }

  toTriplets(height: number, width: number): Triplets {
    const { length, rows, cols, values } = this;
    return {
      shape: [height, width],
      rows: rows.slice(0, length),
      cols: cols.slice(0, length),
      values: values.slice(0, length),
    };
  }

  /** Links the entries of each row or column in the order in which they came. `length` ends a chain. */
  #chain(indices: Int32Array, size: number): { first: Int32Array; next: Int32Array } {
    const [first, next] = [new Int32Array(size).fill(this.length), new Int32Array(this.length)];
    for (let k = this.length - 1; k >= 0; k--) {
      next[k] = first[indices[k]];
      first[indices[k]] = k;
    }
    return { first, next };
  }

  #grow(capacity: number): void {
    const copied = <T extends Int32Array | Float64Array>(from: T, to: T): T => {
      to.set(from);
      return to;
    };
    this.rows = copied(this.rows, new Int32Array(capacity));
    this.cols = copied(this.cols, new Int32Array(capacity));
    this.values = copied(this.values, new Float64Array(capacity));
    this.lines = copied(this.lines, new Int32Array(capacity));
  }
}
