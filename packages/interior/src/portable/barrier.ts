// Bound k has the gap sign[k]·(v[index[k]] − bound[k]) > 0 and the multiplier z[k] > 0. Its barrier function is
// damping[k]·gap − log(gap).
import type { Int, Ints, Reals } from "./platform.ts";

/** The slope of a linear term beside each logarithm that has no opposite, which would push v out for ever. */
const DAMPING = 1e-5;

/** A multiplier stays within this factor of μ / gap. */
const MULTIPLIER_SPREAD = 1e10;

/** A difference v − bound below this share of the bound has too few digits left to serve as the gap. */
const ROUNDED_GAP = 1e-12;

/** The share of its gap that a slack may lose in being reset. */
const RESET_COST = 0.5;

/** A running product is kept within this factor of 1. */
const PRODUCT_RANGE = 1e100;

/** The number of finite bounds, but for those of fixed entries. */
export function countBounds(lower: Reals, upper: Reals, count: Int): Int {
  let found = 0;
  for (let j = 0; j < count; j++) {
    if (lower[j] === upper[j]) continue;
    if (lower[j] > -Infinity) found++;
    if (upper[j] < Infinity) found++;
  }
  return found;
}

export function listBounds(
  lower: Reals,
  upper: Reals,
  index: Ints,
  sign: Reals,
  bound: Reals,
  damping: Reals,
  count: Int,
): void {
  let k = 0;
  for (let j = 0; k < count; j++) {
    if (lower[j] === upper[j]) continue;
    for (let side: number = 1; side >= -1; side -= 2) {
      const value = side > 0 ? lower[j] : upper[j];
      if (Math.abs(value) === Infinity) continue;
      index[k] = j;
      sign[k] = side;
      bound[k] = value;
      damping[k] = upper[j] - lower[j] < Infinity ? 0 : DAMPING;
      k++;
    }
  }
}

export function measureGaps(index: Ints, sign: Reals, bound: Reals, v: Reals, gaps: Reals, count: Int): void {
  for (let k = 0; k < count; k++) gaps[k] = sign[k] * (v[index[k]] - bound[k]);
}

/** Where a measured gap is lost in rounding, takes it from the gap `before` the step α·dv, and mends v to match. */
export function mendGaps(
  index: Ints,
  sign: Reals,
  bound: Reals,
  before: Reals,
  alpha: number,
  dv: Reals,
  v: Reals,
  gaps: Reals,
  count: Int,
): void {
  for (let k = 0; k < count; k++) {
    if (gaps[k] > ROUNDED_GAP * Math.abs(bound[k])) continue;
    gaps[k] = before[k] + alpha * sign[k] * dv[index[k]];
    v[index[k]] = bound[k] + sign[k] * gaps[k];
  }
}

/** The product of the gaps, as out[0]·10^out[1], so that one logarithm serves them all. */
export function multiplyGaps(gaps: Reals, out: Reals, count: Int): void {
  let product: number = 1;
  let exponent: number = 0;
  for (let k = 0; k < count; k++) {
    product *= gaps[k];
    while (product > PRODUCT_RANGE && product < Infinity) {
      product /= PRODUCT_RANGE;
      exponent += 100;
    }
    while (product < 1 / PRODUCT_RANGE && product > 0) {
      product *= PRODUCT_RANGE;
      exponent -= 100;
    }
  }
  out[0] = product;
  out[1] = exponent;
}

/** Adds its row's residual to each slack with one bound that can afford it. Returns how many have moved. */
export function resetSlacks(
  index: Ints,
  sign: Reals,
  damping: Reals,
  n: Int,
  residual: Reals,
  v: Reals,
  gaps: Reals,
  count: Int,
): Int {
  let moved = 0;
  for (let k = count - 1; k >= 0 && index[k] >= n; k--) {
    const change = residual[index[k] - n];
    if (damping[k] === 0 || change === 0 || sign[k] * change < -RESET_COST * gaps[k]) continue;
    v[index[k]] += change;
    gaps[k] += sign[k] * change;
    moved++;
  }
  return moved;
}

export function addBarrierGradient(
  index: Ints,
  sign: Reals,
  damping: Reals,
  gaps: Reals,
  mu: number,
  out: Reals,
  count: Int,
): void {
  for (let k = 0; k < count; k++) out[index[k]] += sign[k] * mu * (damping[k] - 1 / gaps[k]);
}

export function barrierSlope(index: Ints, sign: Reals, damping: Reals, gaps: Reals, dv: Reals, count: Int): number {
  let sum: number = 0;
  for (let k = 0; k < count; k++) sum += sign[k] * (damping[k] - 1 / gaps[k]) * dv[index[k]];
  return sum;
}

export function addMultipliers(
  index: Ints,
  sign: Reals,
  damping: Reals,
  z: Reals,
  mu: number,
  out: Reals,
  count: Int,
): void {
  for (let k = 0; k < count; k++) out[index[k]] += sign[k] * (mu * damping[k] - z[k]);
}

export function addCurvature(index: Ints, z: Reals, gaps: Reals, out: Reals, count: Int): void {
  for (let k = 0; k < count; k++) out[index[k]] += z[k] / gaps[k];
}

export function multiplierStep(
  index: Ints,
  sign: Reals,
  z: Reals,
  gaps: Reals,
  mu: number,
  dv: Reals,
  dz: Reals,
  count: Int,
): void {
  for (let k = 0; k < count; k++) dz[k] = (mu - z[k] * sign[k] * dv[index[k]]) / gaps[k] - z[k];
}

/** The step, up to `alpha`, at which a gap closes. */
export function stepToBound(index: Ints, sign: Reals, gaps: Reals, dv: Reals, alpha: number, count: Int): number {
  for (let k = 0; k < count; k++) {
    const approach = -sign[k] * dv[index[k]];
    if (alpha * approach > gaps[k]) alpha = gaps[k] / approach;
  }
  return alpha;
}

/** The step, up to `alpha`, at which a multiplier reaches zero. */
export function stepToZero(z: Reals, dz: Reals, alpha: number, count: Int): number {
  for (let k = 0; k < count; k++) if (-alpha * dz[k] > z[k]) alpha = -z[k] / dz[k];
  return alpha;
}

export function moveMultipliers(z: Reals, gaps: Reals, mu: number, alpha: number, dz: Reals, count: Int): void {
  for (let k = 0; k < count; k++) {
    z[k] += alpha * dz[k];
    const product = z[k] * gaps[k];
    if (product * MULTIPLIER_SPREAD < mu) z[k] = mu / gaps[k] / MULTIPLIER_SPREAD;
    else if (product > mu * MULTIPLIER_SPREAD) z[k] = (mu / gaps[k]) * MULTIPLIER_SPREAD;
  }
}

/** The least, the largest and the sum of the products z·gap. */
export function complementarity(z: Reals, gaps: Reals, out: Reals, count: Int): void {
  let least: number = Infinity;
  let largest: number = 0;
  let sum: number = 0;
  for (let k = 0; k < count; k++) {
    const product = z[k] * gaps[k];
    if (product < least) least = product;
    if (product > largest) largest = product;
    sum += product;
  }
  out[0] = least;
  out[1] = largest;
  out[2] = sum;
}
