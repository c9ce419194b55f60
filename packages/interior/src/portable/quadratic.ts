// The loops of the QP method. Its n variables and m rows are one list of constraints, and inequality k reads
// signs[k]·values[constraints[k]] − offsets[k] = s[k] ≥ 0, with the multiplier z[k].
import type { Int, Ints, Reals } from "./platform.ts";

/** The slack of a far bound is known only to this share. */
const SLACK_ROUNDING: number = 1e-15;

/** Adds Ax to the rows' values, and sets normals ← y + Aᵀy, in one pass over the columns of A. */
export function multiplyBothWays(
  x: Reals,
  y: Reals,
  starts: Ints,
  rows: Ints,
  entries: Reals,
  values: Reals,
  normals: Reals,
  n: Int,
): void {
  for (let j = 0; j < n; j++) {
    const xj = x[j];
    let sum = y[j];
    for (let k = starts[j], end = starts[j + 1]; k < end; k++) {
      const i = n + rows[k];
      const entry = entries[k];
      sum += entry * y[i];
      values[i] += entry * xj;
    }
    normals[j] = sum;
  }
}

/** Each column's product with x, which is Hx for a symmetric H. */
export function multiplyColumns(x: Reals, starts: Ints, rows: Ints, entries: Reals, product: Reals, n: Int): void {
  for (let j = 0; j < n; j++) {
    let sum: number = 0;
    for (let k = starts[j], end = starts[j + 1]; k < end; k++) sum += entries[k] * x[rows[k]];
    product[j] = sum;
  }
}

/** Adds the product with a symmetric matrix: a lower triangle, whose leading entries `diagonal` replaces. */
export function addTriangleProduct(
  x: Reals,
  starts: Ints,
  rows: Ints,
  entries: Reals,
  diagonal: Reals,
  product: Reals,
  size: Int,
): void {
  for (let j = 0; j < size; j++) {
    const xj = x[j];
    let sum = product[j] + diagonal[j] * xj;
    for (let k = starts[j] + 1, end = starts[j + 1]; k < end; k++) {
      const i = rows[k];
      const entry = entries[k];
      sum += entry * x[i];
      product[i] += entry * xj;
    }
    product[j] = sum;
  }
}

/** out[constraints[k]] += a[k]·b[k] */
export function addToConstraints(a: Reals, b: Reals, constraints: Ints, out: Reals, count: Int): void {
  for (let k = 0; k < count; k++) out[constraints[k]] += a[k] * b[k];
}

/** residual ← sign·value − offset − s */
export function slackResiduals(
  s: Reals,
  values: Reals,
  constraints: Ints,
  signs: Reals,
  offsets: Reals,
  residuals: Reals,
  count: Int,
): void {
  for (let k = 0; k < count; k++) {
    const residual = signs[k] * values[constraints[k]] - offsets[k] - s[k];
    residuals[k] = Math.abs(residual) < SLACK_ROUNDING * s[k] ? 0 : residual;
  }
}

/** Sets the inverses of s and z, and adds z/s to the weight of each inequality's constraint. */
export function weighInequalities(
  s: Reals,
  z: Reals,
  constraints: Ints,
  sInverse: Reals,
  zInverse: Reals,
  weights: Reals,
  count: Int,
): void {
  for (let k = 0; k < count; k++) {
    sInverse[k] = 1 / s[k];
    zInverse[k] = 1 / z[k];
    weights[constraints[k]] += z[k] * sInverse[k];
  }
}

/** Sets what carries a change in s·z to the right-hand side b, and takes the slacks' residuals off b. */
export function condenseSlacks(
  z: Reals,
  sInverse: Reals,
  residuals: Reals,
  constraints: Ints,
  signs: Reals,
  weights: Reals,
  gains: Reals,
  b: Reals,
  n: Int,
  count: Int,
): void {
  for (let k = 0; k < count; k++) {
    const i = constraints[k];
    const gain = i < n ? signs[k] * sInverse[k] : (signs[k] * sInverse[k]) / weights[i];
    gains[k] = gain;
    b[i] -= gain * z[k] * residuals[k];
  }
}

/** ds from a solution of the Newton system, in which a row's equation gives its change. */
export function recoverSlackRates(
  solution: Reals,
  b: Reals,
  weights: Reals,
  constraints: Ints,
  signs: Reals,
  residuals: Reals,
  ds: Reals,
  n: Int,
  count: Int,
): void {
  for (let k = 0; k < count; k++) {
    const i = constraints[k];
    ds[k] = signs[k] * (i < n ? solution[i] : b[i] + solution[i] / weights[i]) + residuals[k];
  }
}

/** dz from z·ds + s·dz = target. */
export function recoverMultiplierRates(
  target: Reals,
  z: Reals,
  sInverse: Reals,
  ds: Reals,
  dz: Reals,
  count: Int,
): void {
  for (let k = 0; k < count; k++) dz[k] = (target[k] - z[k] * ds[k]) * sInverse[k];
}

/** The entry that falls to zero first at these rates, given the entries' inverses, or −1 if none falls. */
export function firstToVanish(rates: Reals, inverses: Reals, count: Int): Int {
  let fastest: number = 0;
  let first = -1;
  for (let k = 0; k < count; k++) {
    if (rates[k] * inverses[k] < fastest) {
      fastest = rates[k] * inverses[k];
      first = k;
    }
  }
  return first;
}

/** sᵀz after these steps. */
export function complementarityAfter(
  s: Reals,
  ds: Reals,
  primalStep: number,
  z: Reals,
  dz: Reals,
  dualStep: number,
  count: Int,
): number {
  let sum: number = 0;
  for (let k = 0; k < count; k++) sum += (s[k] + primalStep * ds[k]) * (z[k] + dualStep * dz[k]);
  return sum;
}

/** Adds the centre to a target, and takes off a share of the second-order term. */
export function addSecondOrder(target: Reals, centre: number, share: number, ds: Reals, dz: Reals, count: Int): void {
  for (let k = 0; k < count; k++) target[k] += centre - share * ds[k] * dz[k];
}

/** Adds to a target what brings each product after these steps between `least` and `most`, but no less than −most. */
export function aimAtNeighbourhood(
  s: Reals,
  ds: Reals,
  primalStep: number,
  z: Reals,
  dz: Reals,
  dualStep: number,
  least: number,
  most: number,
  target: Reals,
  count: Int,
): void {
  for (let k = 0; k < count; k++) {
    const product = (s[k] + primalStep * ds[k]) * (z[k] + dualStep * dz[k]);
    // Sums of magnitudes clip without a branch, which could not be predicted.
    const below = least - product;
    const above = Math.abs(product - most) - Math.abs(product - 2 * most) + most;
    target[k] += (below + Math.abs(below) - above) / 2;
  }
}
