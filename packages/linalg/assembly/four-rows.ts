// Four rows at a time share each load of the vector, and keep four independent sums in flight.
import { addProduct, pairedBytes, sumLanes } from "./lanes";

/** Results of `dotFour`. */
export let dot0: f64 = 0;
export let dot1: f64 = 0;
export let dot2: f64 = 0;
export let dot3: f64 = 0;

export function dotFour(a0: usize, a1: usize, a2: usize, a3: usize, x: usize, count: i32): void {
  const end = pairedBytes(count);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (let k: usize = 0; k < end; k += 16) {
    const v = v128.load(x + k);
    s0 = addProduct(s0, v, v128.load(a0 + k));
    s1 = addProduct(s1, v, v128.load(a1 + k));
    s2 = addProduct(s2, v, v128.load(a2 + k));
    s3 = addProduct(s3, v, v128.load(a3 + k));
  }
  if (count & 1) {
    const v = v128.load64_zero(x + end);
    s0 = addProduct(s0, v, v128.load64_zero(a0 + end));
    s1 = addProduct(s1, v, v128.load64_zero(a1 + end));
    s2 = addProduct(s2, v, v128.load64_zero(a2 + end));
    s3 = addProduct(s3, v, v128.load64_zero(a3 + end));
  }
  dot0 = sumLanes(s0);
  dot1 = sumLanes(s1);
  dot2 = sumLanes(s2);
  dot3 = sumLanes(s3);
}

/** Adds uᵢ·v to each of four consecutive rows. */
export function spreadFour(a0: usize, stride: usize, u0: f64, u1: f64, u2: f64, u3: f64, v: usize, count: i32): void {
  const end = pairedBytes(count);
  const a1 = a0 + stride;
  const a2 = a1 + stride;
  const a3 = a2 + stride;
  const f0 = f64x2.splat(u0);
  const f1 = f64x2.splat(u1);
  const f2 = f64x2.splat(u2);
  const f3 = f64x2.splat(u3);
  for (let k: usize = 0; k < end; k += 16) {
    const pair = v128.load(v + k);
    v128.store(a0 + k, addProduct(v128.load(a0 + k), f0, pair));
    v128.store(a1 + k, addProduct(v128.load(a1 + k), f1, pair));
    v128.store(a2 + k, addProduct(v128.load(a2 + k), f2, pair));
    v128.store(a3 + k, addProduct(v128.load(a3 + k), f3, pair));
  }
  if (count & 1) {
    const last = load<f64>(v + end);
    store<f64>(a0 + end, load<f64>(a0 + end) + u0 * last);
    store<f64>(a1 + end, load<f64>(a1 + end) + u1 * last);
    store<f64>(a2 + end, load<f64>(a2 + end) + u2 * last);
    store<f64>(a3 + end, load<f64>(a3 + end) + u3 * last);
  }
}

/** Adds Σ uᵢ·rowᵢ, over four consecutive rows, to y. */
export function gatherFour(a0: usize, stride: usize, u0: f64, u1: f64, u2: f64, u3: f64, y: usize, count: i32): void {
  const end = pairedBytes(count);
  const a1 = a0 + stride;
  const a2 = a1 + stride;
  const a3 = a2 + stride;
  const f0 = f64x2.splat(u0);
  const f1 = f64x2.splat(u1);
  const f2 = f64x2.splat(u2);
  const f3 = f64x2.splat(u3);
  for (let k: usize = 0; k < end; k += 16) {
    const first = addProduct(f64x2.mul(f0, v128.load(a0 + k)), f1, v128.load(a1 + k));
    const second = addProduct(f64x2.mul(f2, v128.load(a2 + k)), f3, v128.load(a3 + k));
    v128.store(y + k, f64x2.add(v128.load(y + k), f64x2.add(first, second)));
  }
  if (count & 1) {
    const first = u0 * load<f64>(a0 + end) + u1 * load<f64>(a1 + end);
    const second = u2 * load<f64>(a2 + end) + u3 * load<f64>(a3 + end);
    store<f64>(y + end, load<f64>(y + end) + (first + second));
  }
}
