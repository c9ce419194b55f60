import { addProduct, bytes, pairedBytes, sumLanes } from "./lanes";

export function dot(x: usize, y: usize, count: i32): f64 {
  const end = bytes(count);
  let even = f64x2.splat(0);
  let odd = even;
  let k: usize = 0;
  for (; k + 32 <= end; k += 32) {
    even = addProduct(even, v128.load(x + k), v128.load(y + k));
    odd = addProduct(odd, v128.load(x + k, 16), v128.load(y + k, 16));
  }
  let sum = sumLanes(f64x2.add(even, odd));
  for (; k < end; k += 8) sum += load<f64>(x + k) * load<f64>(y + k);
  return sum;
}

export function axpy(alpha: f64, x: usize, y: usize, count: i32): void {
  const end = pairedBytes(count);
  const factor = f64x2.splat(alpha);
  for (let k: usize = 0; k < end; k += 16) v128.store(y + k, addProduct(v128.load(y + k), factor, v128.load(x + k)));
  if (count & 1) store<f64>(y + end, load<f64>(y + end) + alpha * load<f64>(x + end));
}

export function scale(alpha: f64, x: usize, y: usize, count: i32): void {
  const end = pairedBytes(count);
  const factor = f64x2.splat(alpha);
  for (let k: usize = 0; k < end; k += 16) v128.store(y + k, f64x2.mul(factor, v128.load(x + k)));
  if (count & 1) store<f64>(y + end, alpha * load<f64>(x + end));
}

export function addColumn(alpha: f64, a: usize, pitch: usize, rows: i32, y: usize): void {
  for (; rows >= 2; rows -= 2, a += 2 * pitch, y += 16) {
    const pair = v128.load64_lane(a + pitch, v128.load64_zero(a), 1);
    v128.store(y, addProduct(v128.load(y), f64x2.splat(alpha), pair));
  }
  if (rows > 0) store<f64>(y, load<f64>(y) + alpha * load<f64>(a));
}
