import { combinePacked, pack, sumMagnitudes, updateTriangle } from "../dense.ts";
import type { Int, Ints, Reals } from "../platform.ts";

/** The most columns that wait, but for one more if the last pivot is 2×2. */
export const PANEL_WIDTH: Int = 32;
/** The numbers in a strip of four rows. */
const PITCH: Int = 4 * (PANEL_WIDTH + 1);

/** The numbers that a front needs after its own: two panels, and what the SIMD loops may overrun. */
export function panelRoom(size: Int): Int {
  return 2 * PITCH * ((size >> 2) + 1) + 8;
}

/** Columns of L and of LD whose update of the rest of a front is put off, so that it is one product of matrices. */
export class Panels {
  /** Where the two panels are in `entries`, and their shape. */
  private l: Int = 0;
  private ld: Int = 0;
  height: Int = 0;
  width: Int = 0;

  constructor(private readonly entries: Reals) {}

  /** Makes them empty, in the `panelRoom` that begins here. */
  open(at: Int, height: Int): void {
    this.l = at;
    this.ld = at + PITCH * ((height >> 2) + 1);
    this.height = height;
    this.width = 0;
  }

  /** Takes the part of a 1×1 pivot's column that begins at `column`, and leaves that of L in its place. */
  addOne(column: Int, inverse: number): void {
    const k = this.add(column);
    this.divide(column, k, inverse, k, 0);
  }

  /** Likewise for a 2×2 pivot with the inverse [a, b; b, c]. */
  addTwo(first: Int, second: Int, a: number, b: number, c: number): void {
    const k = this.add(first);
    this.add(second);
    this.divide(first, k, a, k + 1, b);
    this.divide(second, k + 1, c, k, b);
  }

  /** Subtracts L·(LD)ᵀ from the triangle at `target`, and adds to the magnitudes of its rows. Leaves the panels empty. */
  update(target: Int, rows: Ints, rowsAt: Int, magnitudes: Reals): void {
    const entries = this.entries;
    updateTriangle(entries, target, this.height, this.l, this.ld, PITCH, this.width);
    for (let i = 0; i < this.height; i++) {
      const strip = (i >> 2) * PITCH;
      if ((i & 3) === 0) sumMagnitudes(entries, this.l + strip, this.ld + strip, this.width);
      const row = rows[rowsAt + i];
      magnitudes[row] += entries[this.l + strip + (i & 3)];
    }
    this.width = 0;
  }

  private add(column: Int): Int {
    pack(this.entries, column, this.height, this.ld + 4 * this.width, PITCH);
    return this.width++;
  }

  /** Column k of L is `own` times that of LD, plus `cross` times the other column of its pivot. */
  private divide(column: Int, k: Int, own: number, other: Int, cross: number): void {
    const ld = this.ld;
    combinePacked(this.entries, column, this.height, this.l + 4 * k, ld + 4 * k, own, ld + 4 * other, cross, PITCH);
  }
}
