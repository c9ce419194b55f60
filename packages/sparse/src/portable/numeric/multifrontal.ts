// The multifrontal method of Duff and Reid (1983). A row without a stable pivot is delayed to the parent's front.
import { NONE, triangle } from "../arrays.ts";
import { clear, copy, largestMagnitude, subtractMultiple, subtractScattered } from "../dense.ts";
import { type Int, type Ints, newInts } from "../platform.ts";
import type { AssemblyTree } from "../symbolic/assembly-tree.ts";
import { Borders } from "../symbolic/borders.ts";
import { Delays, LAST_TOLERANCE, RELAXATION } from "./delays.ts";
import type { Factor } from "./factor.ts";
import { Front } from "./front.ts";
import type { OrderedMatrix } from "./ordered-matrix.ts";
import { panelRoom } from "./panels.ts";
import type { Pivots } from "./pivots.ts";

/** How a factorisation ends. */
export const FACTORED: Int = 0;
export const ABANDONED: Int = 1;
export const OUT_OF_ROOM: Int = 2;
export const NOT_FINITE: Int = 3;

/** Runs of neighbouring rows must be this long on average for SIMD to pay. */
const SHORTEST_RUN: Int = 8;

/**
 * Each front is assembled where its columns of L are to stay. The contribution blocks wait for their parents on a
 * stack, which grows down from the other end of the same array.
 */
export class Multifrontal {
  readonly delays: Delays;
  private readonly front: Front;
  private readonly borders: Borders;
  private tolerance: number = 0;
  private stackTop: Int = 0;
  /** Of each block on the stack: the front that it waits for, where its rows are, how many, and how many were delayed. */
  private readonly blocks: Ints;
  private blocksEnd: Int = 0;
  /** The place in the current front of each row of the matrix, and of each row of a child or leaf. */
  private readonly places: Ints;
  private readonly childPlaces: Ints;
  private readonly runEnds: Ints;

  constructor(
    private readonly tree: AssemblyTree,
    private readonly matrix: OrderedMatrix,
    private readonly pivots: Pivots,
    private readonly factor: Factor,
  ) {
    this.delays = new Delays(tree);
    this.borders = new Borders(tree);
    this.front = new Front(factor.entries, factor.rows, pivots);
    this.blocks = newInts(4 * tree.count);
    this.places = newInts(matrix.size);
    this.childPlaces = newInts(matrix.size);
    this.runEnds = newInts(matrix.size);
    this.borders.find(tree, matrix.size, matrix.starts, matrix.rows);
  }

  run(tolerance: number, mostNegative: Int): Int {
    this.tolerance = tolerance;
    this.pivots.reset(this.matrix.diagonal);
    this.factor.entriesUsed = 0;
    this.factor.rowsUsed = 0;
    this.stackTop = this.factor.entryCapacity & ~1;
    this.blocksEnd = 0;
    this.delays.reset();
    for (let f = 0; f < this.tree.count; f++) {
      if (!this.factorFront(f)) return OUT_OF_ROOM;
      if (this.pivots.negative > mostNegative) return ABANDONED;
    }
    return FACTORED;
  }

  /** Returns whether there was room. */
  private factorFront(f: Int): boolean {
    const tree = this.tree;
    const factor = this.factor;
    const front = this.front;
    if (factor.rowsUsed + this.matrix.size > factor.rowCapacity) return false;
    const summed = this.listRows(f);
    const size = front.size;
    if (factor.entriesUsed + triangle(size) + panelRoom(size) > this.stackTop) return false;
    front.at = factor.entriesUsed;
    clear(factor.entries, front.at, (size * (size + 1)) >> 1);
    for (let j = tree.pivotStarts[f]; j < tree.pivotStarts[f + 1]; j++) this.addColumn(j);
    for (let j = tree.leafStarts[f]; j < tree.leafStarts[f + 1]; j++) {
      if (factor.isDelayedLeaf[j] !== 0) this.addColumn(j);
      else this.addLeafUpdate(j);
    }
    while (this.blocksEnd > 0 && this.blocks[this.blocksEnd - 4] === f) this.addChild();
    const parent = tree.parents[f];
    this.eliminate(summed, parent);
    factor.sizes[f] = size;
    factor.columnCounts[f] = front.eliminated;
    factor.entriesUsed = front.column(front.eliminated) + front.eliminated;
    factor.rowsUsed += size;
    return parent === NONE || this.stackContribution(parent, summed - front.eliminated);
  }

  /** Eliminates the first `summed` rows of the front, but for those that the parent takes. */
  private eliminate(summed: Int, parent: Int): void {
    const front = this.front;
    front.eliminated = 0;
    for (let tolerance = this.tolerance; tolerance > LAST_TOLERANCE; tolerance *= RELAXATION) {
      front.factor(summed, tolerance);
      if (front.eliminated === summed || this.delays.admit(parent, summed - front.eliminated)) return;
    }
    front.factor(summed, LAST_TOLERANCE);
    front.dropUpTo(summed - this.delays.admitPivotless(parent, summed - front.eliminated));
  }

  /** Lists a front's rows: those delayed, its own pivots, and its border. Returns how many are fully summed. */
  private listRows(f: Int): Int {
    const tree = this.tree;
    const rows = this.factor.rows;
    const blocks = this.blocks;
    const borders = this.borders;
    const first = this.factor.rowsUsed;
    let end = first;
    for (let b = this.blocksEnd - 4; b >= 0 && blocks[b] === f; b -= 4) {
      for (let k = 0; k < blocks[b + 3]; k++) rows[end++] = rows[blocks[b + 1] + k];
    }
    for (let j = tree.leafStarts[f]; j < tree.leafStarts[f + 1]; j++) if (!this.tryLeaf(j, f)) rows[end++] = j;
    for (let j = tree.pivotStarts[f], last = tree.pivotStarts[f + 1]; j < last; j++) rows[end++] = j;
    const summed = end - first;
    for (let p = borders.starts[f], last = borders.ends[f]; p < last; p++) rows[end++] = borders.rows[p];
    for (let p = first; p < end; p++) this.places[rows[p]] = p - first;
    this.front.rowsAt = first;
    this.front.size = end - first;
    return summed;
  }

  /** Takes a leaf's diagonal entry as a pivot, unless that is unstable and its front takes the row. */
  private tryLeaf(j: Int, f: Int): boolean {
    const matrix = this.matrix;
    const pivots = this.pivots;
    let pivot = matrix.diagonal[j];
    let isDelayed = false;
    if (pivots.isStatic) pivot = pivots.withSign(j, pivot);
    else {
      const largest = largestMagnitude(matrix.values, matrix.starts[j], matrix.starts[j + 1] - matrix.starts[j]);
      isDelayed = Math.abs(pivot) <= this.tolerance * largest;
      if (isDelayed && !this.delays.admit(f, 1)) {
        if (Math.abs(pivot) <= LAST_TOLERANCE * largest) pivot = 0;
        isDelayed = pivot === 0 && this.delays.admitPivotless(f, 1) > 0;
      }
    }
    this.factor.isDelayedLeaf[j] = isDelayed ? 1 : 0;
    this.factor.leafInverses[j] = isDelayed ? 0 : pivots.accept(pivot);
    return !isDelayed;
  }

  private addColumn(j: Int): void {
    const matrix = this.matrix;
    const entries = this.factor.entries;
    const places = this.places;
    const column = this.front.column(places[j]);
    entries[column + places[j]] += matrix.diagonal[j];
    for (let p = matrix.starts[j], end = matrix.starts[j + 1]; p < end; p++) {
      const at = column + places[matrix.rows[p]];
      entries[at] += matrix.values[p];
    }
  }

  private addLeafUpdate(j: Int): void {
    const rows = this.matrix.rows;
    const values = this.matrix.values;
    const entries = this.factor.entries;
    const magnitudes = this.pivots.magnitudes;
    const places = this.childPlaces;
    const inverse = this.factor.leafInverses[j];
    const first = this.matrix.starts[j];
    // From the last row up, so that the places of the rows below are known.
    for (let count = this.matrix.starts[j + 1] - first, k = count - 1; k >= 0; k--) {
      const row = rows[first + k];
      const multiplier = values[first + k] * inverse;
      places[k] = this.places[row];
      magnitudes[row] += Math.abs(multiplier * values[first + k]);
      subtractScattered(entries, this.front.column(places[k]), places, k, count, values, first, multiplier);
    }
  }

  /** Takes the top block off the stack, and adds it to the front. Its rows keep their order there. */
  private addChild(): void {
    const entries = this.factor.entries;
    const places = this.childPlaces;
    this.blocksEnd -= 4;
    const rowsAt = this.blocks[this.blocksEnd + 1];
    const size = this.blocks[this.blocksEnd + 2];
    for (let i = 0; i < size; i++) places[i] = this.places[this.factor.rows[rowsAt + i]];
    const runEnds = this.runEnds;
    const goesByRuns = size >= SHORTEST_RUN && this.findRuns(size) * SHORTEST_RUN <= size;
    let from = this.stackTop;
    for (let j = 0; j < size; j++) {
      const column = this.front.column(places[j]);
      if (goesByRuns) {
        for (let i = j; i < size; from += runEnds[i] - i, i = runEnds[i]) {
          subtractMultiple(entries, column + places[i], from, -1, runEnds[i] - i);
        }
      } else {
        subtractScattered(entries, column, places, j, size, entries, from - j, -1);
        from += size - j;
      }
    }
    this.stackTop = (from + 1) & ~1;
  }

  /** In a large block, most rows are neighbours in the front too. Finds where each such run ends, and counts them. */
  private findRuns(size: Int): Int {
    let runs = 0;
    for (let i = size - 1, end = size; i >= 0; i--) {
      this.runEnds[i] = end;
      if (i > 0 && this.childPlaces[i - 1] + 1 === this.childPlaces[i]) continue;
      end = i;
      runs++;
    }
    return runs;
  }

  /** Returns whether there was room. */
  private stackContribution(parent: Int, delayed: Int): boolean {
    const factor = this.factor;
    const size = this.front.size - this.front.eliminated;
    const count = (size * (size + 1)) >> 1;
    // A block takes an even number of places, since it is copied in pairs.
    this.stackTop -= (count + 1) & ~1;
    if (this.stackTop <= factor.entriesUsed + count) return false;
    copy(factor.entries, factor.entriesUsed, factor.entries, this.stackTop, count);

    const b = this.blocksEnd;
    this.blocks[b] = parent;
    this.blocks[b + 1] = factor.rowsUsed - size;
    this.blocks[b + 2] = size;
    this.blocks[b + 3] = delayed;
    this.blocksEnd += 4;
    return true;
  }
}
