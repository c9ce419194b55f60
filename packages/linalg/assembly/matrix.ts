import { dotFour, dots01, dots23, gatherFour, spreadFour } from "./four-rows";
import { addProduct, bytes, high, low, pairedBytes, sumEach } from "./lanes";
import { axpy, dot } from "./vector";

function storeDots(y: usize): void {
  v128.store(y, dots01);
  v128.store(y, dots23, 16);
}

function fourNonzero(x: usize): bool {
  const zero = f64x2.splat(0);
  return !v128.any_true(v128.or(f64x2.eq(v128.load(x), zero), f64x2.eq(v128.load(x, 16), zero)));
}

export function multiply(a: usize, pitch: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  for (; rows >= 4; rows -= 4, a += 4 * pitch, y += 32) {
    dotFour(a, a + pitch, a + 2 * pitch, a + 3 * pitch, x, columns);
    storeDots(y);
  }
  for (; rows > 0; rows--, a += pitch, y += 8) store<f64>(y, dot(a, x, columns));
}

export function multiplyRows(a: usize, pitch: usize, list: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  for (; rows >= 4; rows -= 4, list += 16, y += 32) {
    const a0 = a + pitch * load<u32>(list);
    const a1 = a + pitch * load<u32>(list, 4);
    const a2 = a + pitch * load<u32>(list, 8);
    const a3 = a + pitch * load<u32>(list, 12);
    dotFour(a0, a1, a2, a3, x, columns);
    storeDots(y);
  }
  for (; rows > 0; rows--, list += 4, y += 8) store<f64>(y, dot(a + pitch * load<u32>(list), x, columns));
}

export function rowLengths(a: usize, pitch: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  const end = pairedBytes(columns);
  for (; rows > 0; rows -= 2, a += 2 * pitch, y += 16) {
    const b = rows > 1 ? a + pitch : a;
    let first = f64x2.splat(0);
    let second = first;
    for (let k: usize = 0; k < end; k += 16) {
      const s = f64x2.mul(v128.load(x + k), v128.load(a + k));
      const t = f64x2.mul(v128.load(x + k), v128.load(b + k));
      first = addProduct(first, s, s);
      second = addProduct(second, t, t);
    }
    let sums = sumEach(first, second);
    if (columns & 1) {
      const last = f64x2.mul(v128.load64_splat(x + end), f64x2(load<f64>(a + end), load<f64>(b + end)));
      sums = addProduct(sums, last, last);
    }
    if (rows > 1) v128.store(y, f64x2.sqrt(sums));
    else v128.store64_lane(y, f64x2.sqrt(sums), 0);
  }
}

export function addTransposed(alpha: f64, a: usize, pitch: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  for (const end = x + bytes(rows); x < end; x += 8, a += pitch) {
    const first = load<f64>(x);
    if (first === 0) continue;
    if (x + 32 <= end && fourNonzero(x)) {
      const u1 = alpha * load<f64>(x, 8);
      gatherFour(a, pitch, alpha * first, u1, alpha * load<f64>(x, 16), alpha * load<f64>(x, 24), y, columns);
      x += 24;
      a += 3 * pitch;
    } else axpy(alpha * first, a, y, columns);
  }
}

export function rankOne(a: usize, pitch: usize, rows: i32, columns: i32, u: usize, v: usize): void {
  for (const end = u + bytes(rows); u < end; u += 8, a += pitch) {
    const first = load<f64>(u);
    if (first === 0) continue;
    if (u + 32 <= end && fourNonzero(u)) {
      spreadFour(a, pitch, first, load<f64>(u, 8), load<f64>(u, 16), load<f64>(u, 24), v, columns);
      u += 24;
      a += 3 * pitch;
    } else axpy(first, v, a, columns);
  }
}

export function reflectRows(a: usize, pitch: usize, rows: i32, columns: i32, v: usize, beta: f64): void {
  for (; rows >= 4; rows -= 4, a += 4 * pitch) {
    dotFour(a, a + pitch, a + 2 * pitch, a + 3 * pitch, v, columns);
    if (!v128.any_true(v128.or(dots01, dots23))) continue;
    const u01 = f64x2.mul(f64x2.splat(-beta), dots01);
    const u23 = f64x2.mul(f64x2.splat(-beta), dots23);
    spreadFour(a, pitch, low(u01), high(u01), low(u23), high(u23), v, columns);
  }
  for (; rows > 0; rows--, a += pitch) axpy(-beta * dot(a, v, columns), v, a, columns);
}

export function householder(a: usize, pitch: usize, rows: i32, columns: i32, v: usize): void {
  const head = load<f64>(v);
  const rest = dot(v + 8, v + 8, columns - 1);
  if (rest === 0) return;
  const length = Math.sqrt(head * head + rest);
  const pivot = select<f64>(-length, length, head > 0);
  // A whole pair is stored, since a load that spans two stores would have to wait for both.
  v128.store(v, f64x2.replace_lane(v128.load(v), 0, head - pivot));
  reflectRows(a, pitch, rows, columns, v, 1 / (pivot * (pivot - head)));
  store<f64>(v, pivot);
}
