// y ← Aᵀx by panels of columns whose sums stay in registers.
import { addProduct, bytes } from "./lanes";
import { addTransposed } from "./matrix";

/** Wider matrices leave the nearest caches, and are better read row after row. */
const MAX_PANELLED_COLUMNS = 128;

/** The shift drops the sign bit, so that a row is skipped for either zero in x. */
function sixteenColumns(a: usize, pitch: usize, rows: i32, x: usize, y: usize): void {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let s4 = s0;
  let s5 = s0;
  let s6 = s0;
  let s7 = s0;
  for (const end = x + bytes(rows); x < end; x += 8, a += pitch) {
    if (load<u64>(x) << 1 === 0) continue;
    const factor = v128.load64_splat(x);
    s0 = addProduct(s0, factor, v128.load(a));
    s1 = addProduct(s1, factor, v128.load(a, 16));
    s2 = addProduct(s2, factor, v128.load(a, 32));
    s3 = addProduct(s3, factor, v128.load(a, 48));
    s4 = addProduct(s4, factor, v128.load(a, 64));
    s5 = addProduct(s5, factor, v128.load(a, 80));
    s6 = addProduct(s6, factor, v128.load(a, 96));
    s7 = addProduct(s7, factor, v128.load(a, 112));
  }
  v128.store(y, s0);
  v128.store(y, s1, 16);
  v128.store(y, s2, 32);
  v128.store(y, s3, 48);
  v128.store(y, s4, 64);
  v128.store(y, s5, 80);
  v128.store(y, s6, 96);
  v128.store(y, s7, 112);
}

/** Two to six columns as three pairs, which overlap when the columns are fewer than six. */
function fewColumns(a: usize, pitch: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  const last = bytes(columns - 2);
  const middle = min<usize>(16, last);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  for (const end = x + bytes(rows); x < end; x += 8, a += pitch) {
    if (load<u64>(x) << 1 === 0) continue;
    const factor = v128.load64_splat(x);
    s0 = addProduct(s0, factor, v128.load(a));
    s1 = addProduct(s1, factor, v128.load(a + middle));
    s2 = addProduct(s2, factor, v128.load(a + last));
  }
  v128.store(y + last, s2);
  v128.store(y + middle, s1);
  v128.store(y, s0);
}

export function multiplyTransposed(a: usize, pitch: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  if (columns < 2 || columns > MAX_PANELLED_COLUMNS) {
    for (let j = 0; j < columns; j++) store<f64>(y + bytes(j), 0);
    addTransposed(1, a, pitch, rows, columns, x, y);
    return;
  }
  let j = 0;
  for (; j + 16 <= columns; j += 16) sixteenColumns(a + bytes(j), pitch, rows, x, y + bytes(j));
  for (; j < columns; j += 6) {
    const first = min(j, columns - 2);
    fewColumns(a + bytes(first), pitch, rows, min(6, columns - first), x, y + bytes(first));
  }
}
