// The scans of an active-set method. In JavaScript each entry would cost more than its share of the matrix products.
// An interval is three numbers, and so 24 bytes: least, greatest and a weight.
import { bytes, low } from "./lanes";

export function keepOutside(list: usize, count: i32, values: usize, intervals: usize): i32 {
  let kept = 0;
  let worst = 0;
  let worstScore: f64 = -1;
  let worstValue: f64 = 0;
  for (let k = 0; k < count; k++) {
    const index = load<u32>(list + ((k as usize) << 2));
    const interval = intervals + 24 * index;
    const value = load<f64>(values + bytes(k));
    const below = load<f64>(interval) - value;
    const above = value - load<f64>(interval, 8);
    // The larger of the two, without a branch that no processor could predict.
    const outside = low(f64x2.pmax(f64x2.splat(below), f64x2.splat(above)));
    const score = outside * load<f64>(interval, 16);
    store<u32>(list + ((kept as usize) << 2), index);
    if (score > worstScore) {
      worstScore = score;
      worst = kept;
      worstValue = value;
    }
    kept += i32(outside > 0);
  }
  if (kept > 0) {
    const index = load<u32>(list + ((worst as usize) << 2));
    store<u32>(list + ((worst as usize) << 2), load<u32>(list));
    store<u32>(list, index);
    store<f64>(values, worstValue);
  }
  return kept;
}

export function firstToLeave(
  list: usize,
  count: i32,
  values: usize,
  intervals: usize,
  rates: usize,
  step: f64,
  floor: f64,
): i32 {
  let first = -1;
  for (let k = 0; k < count; k++) {
    const index = load<u32>(list + ((k as usize) << 2));
    const interval = intervals + 24 * index;
    const value = load<f64>(values + (index << 3));
    const rate = load<f64>(rates + bytes(k));
    const reached = value + step * rate;
    const isBelow = reached < load<f64>(interval);
    if (!(i32(isBelow) | i32(reached > load<f64>(interval, 8)))) continue;
    if (Math.abs(rate) * load<f64>(interval, 16) <= floor) continue;
    const distance = (load<f64>(interval + (isBelow ? 0 : 8)) - value) / rate;
    first = k;
    if (step > 0 ? distance <= 0 : distance >= 0) break;
    step = distance;
  }
  return first;
}

export function scatterAdd(alpha: f64, x: usize, list: usize, count: i32, y: usize): void {
  for (const end = x + bytes(count); x < end; x += 8, list += 4) {
    const at = y + (load<u32>(list) << 3);
    store<f64>(at, load<f64>(at) + alpha * load<f64>(x));
  }
}
