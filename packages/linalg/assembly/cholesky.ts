// Four rows are solved at once against two rows of L, so that six loads feed eight products.
import { addProduct, bytes, firstLanes, reciprocals, secondLanes, sumEach } from "./lanes";
import { dot } from "./vector";

/** Finishes two entries of each of two rows, from what earlier entries leave of them and the 2 × 2 block of L. */
function finishPairs(x: usize, y: usize, first: v128, second: v128, inverses: v128, coupling: v128): void {
  const p = v128.load(x);
  const q = v128.load(y);
  const left = f64x2.mul(f64x2.sub(firstLanes(p, q), first), firstLanes(inverses, inverses));
  const rest = f64x2.sub(f64x2.sub(secondLanes(p, q), second), f64x2.mul(coupling, left));
  const right = f64x2.mul(rest, secondLanes(inverses, inverses));
  v128.store(x, firstLanes(left, right));
  v128.store(y, secondLanes(left, right));
}

/** x ← L⁻¹x for one to four rows x, `xPitch` bytes apart. `size` is even. */
function solveRows(l: usize, pitch: usize, size: i32, x0: usize, xPitch: usize, rows: i32): void {
  // A row that is missing is a second copy of one in its own pair, which stores the same numbers twice.
  const x1 = rows > 1 ? x0 + xPitch : x0;
  const x2 = rows > 2 ? x1 + xPitch : x1;
  const x3 = rows > 3 ? x2 + xPitch : x2;
  for (let end: usize = 0; end < bytes(size); end += 16, l += 2 * pitch) {
    const next = l + pitch;
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    for (let k: usize = 0; k < end; k += 16) {
      const a = v128.load(l + k);
      const b = v128.load(next + k);
      let v = v128.load(x0 + k);
      a0 = addProduct(a0, a, v);
      b0 = addProduct(b0, b, v);
      v = v128.load(x1 + k);
      a1 = addProduct(a1, a, v);
      b1 = addProduct(b1, b, v);
      v = v128.load(x2 + k);
      a2 = addProduct(a2, a, v);
      b2 = addProduct(b2, b, v);
      v = v128.load(x3 + k);
      a3 = addProduct(a3, a, v);
      b3 = addProduct(b3, b, v);
    }
    const inverses = reciprocals(l + end, next + end + 8);
    const coupling = v128.load64_splat(next + end);
    finishPairs(x0 + end, x1 + end, sumEach(a0, a1), sumEach(b0, b1), inverses, coupling);
    if (rows > 2) finishPairs(x2 + end, x3 + end, sumEach(a2, a3), sumEach(b2, b3), inverses, coupling);
  }
}

export function cholesky(a: usize, pitch: usize, size: i32, tolerance: f64): i32 {
  for (let first = 0; first < size; first += 4) {
    const rows = min(4, size - first);
    const block = a + pitch * (first as usize);
    solveRows(a, pitch, first, block, pitch, rows);
    for (let i = first, row = block; i < first + rows; i++, row += pitch) {
      for (let j = first, above = block; j < i; j++, above += pitch) {
        const at = row + bytes(j);
        store<f64>(at, (load<f64>(at) - dot(row, above, j)) / load<f64>(above + bytes(j)));
      }
      const diagonal = load<f64>(row + bytes(i));
      const pivot = diagonal - dot(row, row, i);
      if (!(pivot > tolerance * diagonal && pivot > 0)) return i;
      store<f64>(row + bytes(i), Math.sqrt(pivot));
    }
  }
  return size;
}

export function invertTransposed(l: usize, pitch: usize, size: i32, j: usize, jPitch: usize): void {
  const even = size & ~1;
  const lastRow = l + pitch * (even as usize);
  for (let first = 0; first < size; first += 4) {
    const rows = min(4, size - first);
    const block = j + jPitch * (first as usize);
    for (let i = first, row = block; i < first + rows; i++, row += jPitch) {
      for (let k = 0; k < even; k += 2) v128.store(row + bytes(k), f64x2(f64(k === i), f64(k + 1 === i)));
    }
    solveRows(l + (pitch + 8) * (first as usize), pitch, even - first, block + bytes(first), jPitch, rows);
    for (let i = first, row = block; i < first + rows && even < size; i++, row += jPitch) {
      const known = dot(row + bytes(first), lastRow + bytes(first), even - first);
      store<f64>(row + bytes(even), (f64(i === even) - known) / load<f64>(lastRow + bytes(even)));
    }
  }
}
