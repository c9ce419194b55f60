// The partial factorisation of one dense front, with the threshold pivoting of Duff and Reid (1983).
import { greater, lesser, NONE } from "../arrays.ts";
import { largestMagnitude, subtractMultiple, subtractTwo } from "../dense.ts";
import { checkpoint, type Int, type Ints, larger, type Reals } from "../platform.ts";
import { PANEL_WIDTH, Panels } from "./panels.ts";
import type { Pivots } from "./pivots.ts";

/** In a front with fewer rows or pivots than these, copying columns to a panel costs more than it saves. */
const SMALLEST_BLOCKED_SIZE: Int = 26;
const FEWEST_BLOCKED_PIVOTS: Int = 3;
/** A 1×1 pivot below this share of an entry that it could be paired with yields to that pair, which is more stable. */
const PAIR_PREFERENCE: number = 0.01;
/** An entry of the equilibrated matrix above this is no rounding error. */
const SURELY_NONZERO: number = 1e-6;
/** Multiply-adds between checkpoints: some milliseconds. */
const CHECKPOINT_INTERVAL: number = 3e7;

/**
 * A symmetric matrix, as the columns of its lower triangle one after another. Elimination turns the leading columns
 * into those of L, with the inverse of each 1×1 pivot on the diagonal, and the rest into the contribution block.
 */
export class Front {
  /** Where the matrix is in `entries`, and where the numbers of its rows are in `rows`. */
  at: Int = 0;
  rowsAt: Int = 0;
  size: Int = 0;
  eliminated: Int = 0;
  /** The columns before this one are up to date. The rest lack the updates that wait in the panels. */
  private blockEnd: Int = 0;
  private readonly panels: Panels;
  private work: number = 0;
  /** A pivot must be this share of the largest entry in its column. */
  private tolerance: number = 0;

  constructor(
    private readonly entries: Reals,
    private readonly rows: Ints,
    private readonly pivots: Pivots,
  ) {
    this.panels = new Panels(entries);
  }

  /** Entry (i, j), for i ≥ j, is at `column(j) + i`. */
  column(j: Int): Int {
    return this.at + j * this.size - ((j * (j + 1)) >> 1);
  }

  /** Eliminates as many more of the first `summed` rows as have a stable pivot. */
  factor(summed: Int, tolerance: number): void {
    const size = this.size;
    this.tolerance = tolerance;
    this.panels.width = 0;
    if (size >= SMALLEST_BLOCKED_SIZE && summed >= FEWEST_BLOCKED_PIVOTS) this.factorByBlocks(summed);
    else {
      this.blockEnd = size;
      this.factorBlock(summed);
    }
    // Assembly and small eliminations cost about this much.
    this.spend(4.0 * size * size);
  }

  /** Takes the rows that are left before `end` as zero pivots. */
  dropUpTo(end: Int): void {
    this.blockEnd = this.size;
    while (this.eliminated < end) this.eliminateOne(0);
  }

  private factorByBlocks(summed: Int): void {
    this.blockEnd = this.eliminated;
    // Within a block the updates are slow, so a small front takes a narrow one.
    const width = lesser(PANEL_WIDTH, 4 + 2 * (this.size >> 5));
    let untriedEnd = summed;
    while (this.blockEnd < summed) {
      this.blockEnd = lesser(this.blockEnd + width, this.blockEnd < untriedEnd ? untriedEnd : summed);
      this.panels.open(this.column(this.size) + this.size, this.size - this.blockEnd);
      this.factorBlock(this.blockEnd);
      this.updateRest();
      // The next block takes over the columns without a pivot. Too many would make it slow, so those wait at the back.
      while (this.blockEnd - this.eliminated > width && this.blockEnd < untriedEnd) {
        this.swap(--this.blockEnd, --untriedEnd);
      }
    }
  }

  /** Goes round the columns before `end` until none of them gives a pivot. */
  private factorBlock(end: Int): void {
    const pivots = this.pivots;
    if (pivots.isStatic) {
      for (let k = this.eliminated; k < end; k++) {
        this.eliminateOne(pivots.withSign(this.rows[this.rowsAt + k], this.entries[this.column(k) + k]));
      }
      return;
    }
    for (let j = this.eliminated, failures = 0; failures < end - this.eliminated; j++) {
      if (j >= end || j < this.eliminated) j = this.eliminated;
      const succeeded = (j === this.eliminated && this.tryNext(end)) || this.tryPivot(j, end);
      failures = succeeded ? 0 : failures + 1;
      if (this.panels.width >= PANEL_WIDTH) this.updateRest();
    }
  }

  /** Most pivots are so large that there is nothing to weigh: the next column's own, or the pair with its mate. */
  private tryNext(end: Int): boolean {
    const j = this.eliminated;
    const diagonal = this.column(j) + j;
    const pivot = this.entries[diagonal];
    const ample = larger(this.tolerance, PAIR_PREFERENCE);
    const least = ample * largestMagnitude(this.entries, diagonal + 1, this.size - j - 1);
    if (Math.abs(pivot) > least && !this.pivots.isNegligible(this.rows[this.rowsAt + j], pivot, 0)) {
      this.eliminateOne(pivot);
      return true;
    }
    const hasMate = j + 1 < end && Math.abs(this.entries[diagonal + 1]) > larger(least, SURELY_NONZERO);
    return hasMate && this.tryPair(j, j + 1, ample);
  }

  /** Eliminates column j if that is stable, alone or with another before `end`. */
  private tryPivot(j: Int, end: Int): boolean {
    const entries = this.entries;
    const own = this.column(j);
    let partner = NONE;
    let coupling: number = 0;
    for (let i = this.eliminated; i < end; i++) {
      const magnitude = Math.abs(entries[i < j ? this.column(i) + j : own + i]);
      if (magnitude > coupling && i !== j) {
        coupling = magnitude;
        partner = i;
      }
    }
    const largest = larger(coupling, largestMagnitude(entries, own + end, this.size - end));
    let pivot = entries[own + j];
    if (this.pivots.isNegligible(this.rows[this.rowsAt + j], pivot, largest)) pivot = 0;
    else {
      const isStable = Math.abs(pivot) > this.tolerance * largest;
      const wantsPair = partner !== NONE && (!isStable || Math.abs(pivot) < PAIR_PREFERENCE * coupling);
      if (wantsPair && this.tryPair(lesser(j, partner), greater(j, partner), this.tolerance)) return true;
      if (!isStable) return false;
    }
    if (j !== this.eliminated) this.swap(this.eliminated, j);
    this.eliminateOne(pivot);
    return true;
  }

  /** Eliminates columns j < k together, if no entry of L then exceeds 1 / tolerance. */
  private tryPair(j: Int, k: Int, tolerance: number): boolean {
    const a = this.entries[this.column(j) + j];
    const b = this.entries[this.column(j) + k];
    const c = this.entries[this.column(k) + k];
    const determinant = a * c - b * b;
    // Where the determinant cancels, one of the diagonal entries is the better pivot.
    if (!(Math.abs(determinant) > 0.5 * b * b)) return false;
    const first = this.largestOutside(j, k);
    const second = this.largestOutside(k, j);
    const growth = larger(Math.abs(c) * first + Math.abs(b) * second, Math.abs(b) * first + Math.abs(a) * second);
    if (!(tolerance * growth < Math.abs(determinant))) return false;
    if (j !== this.eliminated) this.swap(this.eliminated, j);
    if (k !== this.eliminated + 1) this.swap(this.eliminated + 1, k);
    this.eliminateTwo(c / determinant, -b / determinant, a / determinant);
    return true;
  }

  /** The largest magnitude in what is left of column j, outside rows j and `other`. */
  private largestOutside(j: Int, other: Int): number {
    const own = this.column(j);
    const last = greater(j, other);
    let largest = largestMagnitude(this.entries, own + last + 1, this.size - last - 1);
    for (let i = this.eliminated; i < last; i++) {
      if (i === j || i === other) continue;
      largest = larger(largest, Math.abs(this.entries[i < j ? this.column(i) + j : own + i]));
    }
    return largest;
  }

  /** Exchanges rows and columns j < k of the block. */
  private swap(j: Int, k: Int): void {
    const first = this.column(j);
    const second = this.column(k);
    for (let i = 0; i < this.size; i++) {
      if (i === k) continue;
      const p = i < j ? this.column(i) + j : first + i;
      const q = i === j ? second + k : i < k ? this.column(i) + k : second + i;
      const entry = this.entries[p];
      this.entries[p] = this.entries[q];
      this.entries[q] = entry;
    }
    const row = this.rows[this.rowsAt + j];
    this.rows[this.rowsAt + j] = this.rows[this.rowsAt + k];
    this.rows[this.rowsAt + k] = row;
  }

  private eliminateOne(pivot: number): void {
    const entries = this.entries;
    const magnitudes = this.pivots.magnitudes;
    const rows = this.rows;
    const rowsAt = this.rowsAt;
    const size = this.size;
    const blockEnd = this.blockEnd;
    const k = this.eliminated++;
    const own = this.column(k);
    const inverse = this.pivots.accept(pivot);
    entries[own + k] = inverse;
    let target = own + size;
    for (let i = k + 1; i < blockEnd; target += size - i++) {
      const entry = entries[own + i];
      if (entry === 0) continue;
      const multiplier = entry * inverse;
      subtractMultiple(entries, target, own + i, multiplier, size - i);
      entries[own + i] = multiplier;
      const row = rows[rowsAt + i];
      magnitudes[row] += Math.abs(multiplier * entry);
    }
    if (blockEnd < size) this.panels.addOne(own + blockEnd, inverse);
  }

  /** Eliminates the next two columns, whose pivot has the inverse [a, b; b, c]. */
  private eliminateTwo(a: number, b: number, c: number): void {
    const entries = this.entries;
    const magnitudes = this.pivots.magnitudes;
    const size = this.size;
    const k = this.eliminated;
    const first = this.column(k);
    const second = this.column(k + 1);
    this.eliminated += 2;
    this.pivots.acceptPair(this.rows[this.rowsAt + k], this.rows[this.rowsAt + k + 1], a, b, c);
    entries[first + k] = 1;
    entries[first + k + 1] = 0;
    entries[second + k + 1] = 1;
    let target = second + size;
    for (let i = k + 2; i < this.blockEnd; target += size - i++) {
      const left = entries[first + i];
      const right = entries[second + i];
      if (left === 0 && right === 0) continue;
      const leftMultiplier = a * left + b * right;
      const rightMultiplier = b * left + c * right;
      subtractTwo(entries, target, first + i, leftMultiplier, second + i, rightMultiplier, size - i);
      entries[first + i] = leftMultiplier;
      entries[second + i] = rightMultiplier;
      const row = this.rows[this.rowsAt + i];
      magnitudes[row] += Math.abs(leftMultiplier * left) + Math.abs(rightMultiplier * right);
    }
    if (this.blockEnd < size) this.panels.addTwo(first + this.blockEnd, second + this.blockEnd, a, b, c);
  }

  private updateRest(): void {
    const panels = this.panels;
    const first = this.blockEnd;
    if (panels.width === 0) return;
    this.spend(0.5 * panels.width * panels.height * panels.height);
    panels.update(this.column(first) + first, this.rows, this.rowsAt + first, this.pivots.magnitudes);
  }

  private spend(operations: number): void {
    this.work += operations;
    if (this.work < CHECKPOINT_INTERVAL) return;
    this.work = 0;
    checkpoint();
  }
}
