// The twin of src/portable/dense.ts, which says what each function does. Loops run over addresses, two numbers at a time.
import type { Int, Ints, Reals } from "../src/portable/platform";

function bytes(count: Int): usize {
  return (count as usize) << 3;
}

function address(x: Reals, at: Int): usize {
  return changetype<usize>(x) + bytes(at);
}

/** sum + a·b */
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function subtractAt(at: usize, amount: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), amount));
}

function subtractOneAt(at: usize, amount: f64): void {
  store<f64>(at, load<f64>(at) - amount);
}

function low(v: v128): f64 {
  return f64x2.extract_lane(v, 0);
}

function high(v: v128): f64 {
  return f64x2.extract_lane(v, 1);
}

/** May clear up to three numbers more. */
export function clear(x: Reals, at: Int, count: Int): void {
  const end = address(x, at + count);
  for (let p = address(x, at); p < end; p += 32) {
    v128.store(p, f64x2.splat(0));
    v128.store(p, f64x2.splat(0), 16);
  }
}

/** May copy one number more. */
export function copy(from: Reals, source: Int, to: Reals, target: Int, count: Int): void {
  const end = address(from, source + count);
  for (let p = address(from, source), q = address(to, target); p < end; p += 16, q += 16) v128.store(q, v128.load(p));
}

/** May write one number more. */
export function gather(from: Reals, places: Ints, to: Reals, count: Int): boolean {
  let poison = f64x2.splat(0);
  for (let i = 0; i < count; i += 2) {
    const pair = v128.load64_lane(
      address(from, places[i + i32(i + 1 < count)]),
      v128.load64_zero(address(from, places[i])),
      1,
    );
    v128.store(address(to, i), pair);
    poison = v128.or(poison, f64x2.sub(pair, pair));
  }
  return !v128.any_true(poison);
}

export function largestMagnitude(x: Reals, at: Int, count: Int): f64 {
  let p = address(x, at);
  let largest = f64x2.splat(0);
  for (; count >= 2; count -= 2, p += 16) largest = f64x2.pmax(largest, f64x2.abs(v128.load(p)));
  if (count > 0) largest = f64x2.pmax(largest, f64x2.abs(v128.load64_zero(p)));
  return low(f64x2.pmax(largest, f64x2.splat(high(largest))));
}

export function subtractMultiple(a: Reals, target: Int, source: Int, factor: f64, count: Int): void {
  let p = address(a, source);
  let q = address(a, target);
  const factors = f64x2.splat(factor);
  for (; count >= 2; count -= 2, p += 16, q += 16) subtractAt(q, f64x2.mul(factors, v128.load(p)));
  if (count > 0) subtractOneAt(q, factor * load<f64>(p));
}

export function subtractTwo(
  a: Reals,
  target: Int,
  source: Int,
  factor: f64,
  other: Int,
  otherFactor: f64,
  count: Int,
): void {
  let p = address(a, source);
  let q = address(a, target);
  const apart = bytes(other - source);
  const factors = f64x2.splat(factor);
  const otherFactors = f64x2.splat(otherFactor);
  for (; count >= 2; count -= 2, p += 16, q += 16) {
    subtractAt(q, addProduct(f64x2.mul(factors, v128.load(p)), otherFactors, v128.load(p + apart)));
  }
  if (count > 0) subtractOneAt(q, factor * load<f64>(p) + otherFactor * load<f64>(p + apart));
}

export function subtractScattered(
  a: Reals,
  target: Int,
  places: Ints,
  from: Int,
  to: Int,
  x: Reals,
  source: Int,
  factor: f64,
): void {
  const column = address(a, target);
  const end = address(x, source + to);
  let p = address(x, source + from);
  let place = changetype<usize>(places) + 4 * from;
  do {
    subtractOneAt(column + bytes(load<i32>(place)), factor * load<f64>(p));
    p += 8;
    place += 4;
  } while (p < end);
}

/** Fills the last strip with whatever follows the column. */
export function pack(a: Reals, column: Int, count: Int, panel: Int, pitch: Int): void {
  const end = address(a, column + count);
  for (let p = address(a, column), q = address(a, panel); p < end; p += 32, q += bytes(pitch)) {
    v128.store(q, v128.load(p));
    v128.store(q, v128.load(p, 16), 16);
  }
}

export function combinePacked(
  a: Reals,
  column: Int,
  count: Int,
  l: Int,
  w: Int,
  factor: f64,
  other: Int,
  otherFactor: f64,
  pitch: Int,
): void {
  const factors = f64x2.splat(factor);
  const otherFactors = f64x2.splat(otherFactor);
  const toOther = bytes(other - w);
  const toL = bytes(l - w);
  let q = address(a, column);
  for (let p = address(a, w); count > 0; count -= 4, p += bytes(pitch), q += 32) {
    const upper = addProduct(f64x2.mul(factors, v128.load(p)), otherFactors, v128.load(p + toOther));
    const lower = addProduct(f64x2.mul(factors, v128.load(p, 16)), otherFactors, v128.load(p + toOther, 16));
    v128.store(p + toL, upper);
    v128.store(p + toL, lower, 16);
    if (count >= 4) {
      v128.store(q, upper);
      v128.store(q, lower, 16);
    } else {
      store<f64>(q, low(upper));
      if (count > 1) store<f64>(q, high(upper), 8);
      if (count > 2) store<f64>(q, low(lower), 16);
    }
  }
}

/** Subtracts those of four numbers whose places are in [from, to). */
function subtractSome(at: usize, upper: v128, lower: v128, from: Int, to: Int): void {
  if (from <= 0) subtractOneAt(at, low(upper));
  if (from <= 1 && to > 1) subtractOneAt(at + 8, high(upper));
  if (from <= 2 && to > 2) subtractOneAt(at + 16, low(lower));
  if (to > 3) subtractOneAt(at + 24, high(lower));
}

/** Updates four columns of the triangle, of which the first has `height` entries, by 4×4 tiles held in registers. */
function updateStrip(c: usize, height: Int, l: usize, w: usize, pitch: usize, depth: usize): void {
  const second = bytes(height - 1);
  const third = second + bytes(height - 2);
  const fourth = third + bytes(height - 3);
  for (let left = height; left > 0; left -= 4, c += 32, l += pitch) {
    let upper0 = f64x2.splat(0);
    let upper1 = upper0;
    let upper2 = upper0;
    let upper3 = upper0;
    let lower0 = upper0;
    let lower1 = upper0;
    let lower2 = upper0;
    let lower3 = upper0;
    let k: usize = 0;
    do {
      const upper = v128.load(l + k);
      const lower = v128.load(l + k, 16);
      let factor = v128.load64_splat(w + k);
      upper0 = addProduct(upper0, upper, factor);
      lower0 = addProduct(lower0, lower, factor);
      factor = v128.load64_splat(w + k, 8);
      upper1 = addProduct(upper1, upper, factor);
      lower1 = addProduct(lower1, lower, factor);
      factor = v128.load64_splat(w + k, 16);
      upper2 = addProduct(upper2, upper, factor);
      lower2 = addProduct(lower2, lower, factor);
      factor = v128.load64_splat(w + k, 24);
      upper3 = addProduct(upper3, upper, factor);
      lower3 = addProduct(lower3, lower, factor);
      k += 32;
    } while (k < depth);
    if (left >= 4 && left < height) {
      subtractAt(c, upper0);
      subtractAt(c + 16, lower0);
      subtractAt(c + second, upper1);
      subtractAt(c + second + 16, lower1);
      subtractAt(c + third, upper2);
      subtractAt(c + third + 16, lower2);
      subtractAt(c + fourth, upper3);
      subtractAt(c + fourth + 16, lower3);
    } else {
      const onDiagonal = i32(left === height);
      subtractSome(c, upper0, lower0, 0, left);
      subtractSome(c + second, upper1, lower1, onDiagonal, left);
      subtractSome(c + third, upper2, lower2, 2 * onDiagonal, left);
      subtractSome(c + fourth, upper3, lower3, 3 * onDiagonal, left);
    }
  }
}

export function updateTriangle(a: Reals, target: Int, order: Int, l: Int, w: Int, pitch: Int, rank: Int): void {
  for (let height = order; height > 0; target += 4 * height - 6, height -= 4, l += pitch, w += pitch) {
    updateStrip(address(a, target), height, address(a, l), address(a, w), bytes(pitch), bytes(4 * rank));
  }
}

export function sumMagnitudes(a: Reals, l: Int, w: Int, rank: Int): void {
  const end = address(a, l + 4 * rank);
  const toW = bytes(w - l);
  let upper = f64x2.splat(0);
  let lower = upper;
  for (let p = address(a, l); p < end; p += 32) {
    upper = f64x2.add(upper, f64x2.abs(f64x2.mul(v128.load(p), v128.load(p + toW))));
    lower = f64x2.add(lower, f64x2.abs(f64x2.mul(v128.load(p, 16), v128.load(p + toW, 16))));
  }
  v128.store(address(a, l), upper);
  v128.store(address(a, l), lower, 16);
}

export function substituteForward(a: Reals, at: Int, order: Int, columns: Int, x: Reals): void {
  const y = address(x, 0);
  for (let j = 0; j < columns; j += 2) {
    const first = address(a, at);
    const x0 = x[j];
    // An odd column at the end is paired with itself, times zero.
    let second = first;
    let x1: f64 = 0;
    let i = j + 1;
    if (i < columns) {
      second += bytes(order - i);
      x1 = x[i] - a[at + i] * x0;
      x[i++] = x1;
    }
    const factor0 = f64x2.splat(x0);
    const factor1 = f64x2.splat(x1);
    let k = bytes(i);
    for (const last = bytes(order - 1); k < last; k += 16) {
      subtractAt(y + k, addProduct(f64x2.mul(factor0, v128.load(first + k)), factor1, v128.load(second + k)));
    }
    if (k < bytes(order)) subtractOneAt(y + k, x0 * load<f64>(first + k) + x1 * load<f64>(second + k));
    at += 2 * (order - j) - 3;
  }
}

export function substituteBackward(a: Reals, at: Int, order: Int, columns: Int, x: Reals): void {
  const y = address(x, 0);
  for (let j = columns - 1; j >= 0; j -= 2) {
    const second = address(a, at + j * order - ((j * (j + 1)) >> 1));
    const first = j > 0 ? second - bytes(order - j) : second;
    let sums0 = f64x2.splat(0);
    let sums1 = sums0;
    // From the bottom up, since the top of x has only just been written.
    let k = bytes(order);
    for (const top = bytes(j + 2); k > top; ) {
      k -= 16;
      const known = v128.load(y + k);
      sums0 = addProduct(sums0, known, v128.load(first + k));
      sums1 = addProduct(sums1, known, v128.load(second + k));
    }
    let sum0 = low(sums0) + high(sums0);
    let sum1 = low(sums1) + high(sums1);
    if (k > bytes(j + 1)) {
      sum0 += x[j + 1] * load<f64>(first + k - 8);
      sum1 += x[j + 1] * load<f64>(second + k - 8);
    }
    const solved = x[j] - sum1;
    x[j] = solved;
    if (j > 0) x[j - 1] -= sum0 + solved * load<f64>(first + bytes(j));
  }
}
