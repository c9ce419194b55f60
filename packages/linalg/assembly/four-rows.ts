// Four rows at a time share each load of the vector, and keep four independent sums in flight.
import { addProduct, bytes, pairedBytes, sumEach } from "./lanes";

/** Results of `dotFour`: those of the first two rows, and of the last two. */
export let dots01: v128 = f64x2(0, 0);
export let dots23: v128 = f64x2(0, 0);

/** Multiplies each of four rows by x. WebAssembly returns one value, so the results go in the two globals. */
export function dotFour(a0: usize, a1: usize, a2: usize, a3: usize, x: usize, count: i32): void {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  const end = bytes(count & ~3);
  for (let k: usize = 0; k < end; k += 32) {
    const v = v128.load(x + k);
    const w = v128.load(x + k, 16);
    s0 = f64x2.add(s0, twoProducts(a0 + k, v, w));
    s1 = f64x2.add(s1, twoProducts(a1 + k, v, w));
    s2 = f64x2.add(s2, twoProducts(a2 + k, v, w));
    s3 = f64x2.add(s3, twoProducts(a3 + k, v, w));
  }
  if (count & 2) {
    const v = v128.load(x + end);
    s0 = addProduct(s0, v, v128.load(a0 + end));
    s1 = addProduct(s1, v, v128.load(a1 + end));
    s2 = addProduct(s2, v, v128.load(a2 + end));
    s3 = addProduct(s3, v, v128.load(a3 + end));
  }
  if (count & 1) {
    const last = pairedBytes(count);
    const v = v128.load64_zero(x + last);
    s0 = addProduct(s0, v, v128.load64_zero(a0 + last));
    s1 = addProduct(s1, v, v128.load64_zero(a1 + last));
    s2 = addProduct(s2, v, v128.load64_zero(a2 + last));
    s3 = addProduct(s3, v, v128.load64_zero(a3 + last));
  }
  dots01 = sumEach(s0, s1);
  dots23 = sumEach(s2, s3);
}

function twoProducts(a: usize, v: v128, w: v128): v128 {
  return addProduct(f64x2.mul(v, v128.load(a)), w, v128.load(a, 16));
}

/** Adds uᵢ·v to each of four consecutive rows. */
export function spreadFour(a0: usize, pitch: usize, u0: f64, u1: f64, u2: f64, u3: f64, v: usize, count: i32): void {
  const end = pairedBytes(count);
  const a1 = a0 + pitch;
  const a2 = a1 + pitch;
  const a3 = a2 + pitch;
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
export function gatherFour(a0: usize, pitch: usize, u0: f64, u1: f64, u2: f64, u3: f64, y: usize, count: i32): void {
  const end = pairedBytes(count);
  const a1 = a0 + pitch;
  const a2 = a1 + pitch;
  const a3 = a2 + pitch;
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
