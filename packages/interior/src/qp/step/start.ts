import { maxNorm } from "../../kernels/vectors.ts";
import { clamp } from "../program/program.ts";
import type { Iterate } from "./iterate.ts";
import type { NewtonSystem } from "./newton-system.ts";

/** A free variable has no bound to stay near, so it takes more of what the rows need. */
const FREE_WEIGHT = 1e-2;
/** Enough for dependent rows, where accuracy hardly matters. */
const DUAL_PROXIMAL = 1e-8;
/** The most negative estimate moves this multiple of its distance to zero. */
const OVERSHOOT = 1.5;
/** Every estimate moves inside by at least this share of their size. */
const LEAST_SHIFT = 1e-2;
/** A bound this many times further away than x is large stands for none, and must not drag the others out. */
const FAR = 1e3;

/** Mehrotra's start: least-squares estimates of x and of the multipliers, shifted well inside. */
export function start(iterate: Iterate, system: NewtonSystem): void {
  const { program, x, y, s, z } = iterate;
  const { n, m, c, lower, upper } = program;
  const { count, constraints, signs, offsets, equalities } = iterate.inequalities;
  if (count === 0) return;
  const weights = new Float64Array(n + m).fill(1);
  for (let j = 0; j < n; j++) if (lower[j] === -Infinity && upper[j] === Infinity) weights[j] = FREE_WEIGHT;
  for (let k = 0; k < equalities.length; k++) weights[equalities[k]] = Infinity;
  system.factor(weights, 0, DUAL_PROXIMAL);

  const b = new Float64Array(n + m);
  const solution = new Float64Array(n + m);
  for (let i = 0; i < n + m; i++) b[i] = clamp(program, i, 0);
  system.solve(b, solution);
  x.set(solution.subarray(0, n));
  const { values, Hx } = iterate.products.at(iterate);
  for (let k = 0; k < count; k++) s[k] = signs[k] * values[constraints[k]] - offsets[k];

  b.fill(0, n);
  for (let j = 0; j < n; j++) b[j] = Hx[j] + c[j];
  system.solve(b, solution);
  for (let k = 0; k < equalities.length; k++) y[equalities[k]] = solution[equalities[k]];
  for (let k = 0; k < count; k++) {
    const i = constraints[k];
    z[k] = signs[k] * solution[i];
    if (z[k] < 0 && upper[i] - lower[i] < Infinity) z[k] = 0;
  }

  const size = Math.max(maxNorm(x), 1);
  shiftInside(z, maxNorm(b) || 1);
  balance(s, z, FAR * Math.max(size, shiftInside(s, size)));
}

/** Makes all entries positive by one shift, and returns it. */
function shiftInside(vector: Float64Array, size: number): number {
  let shift = LEAST_SHIFT * size;
  for (let k = 0; k < vector.length; k++) shift = Math.max(shift, -OVERSHOOT * vector[k]);
  for (let k = 0; k < vector.length; k++) vector[k] += shift;
  return shift;
}

/** Shifts s and z further, so that no product is far below their mean. */
function balance(s: Float64Array, z: Float64Array, far: number): void {
  let products = 0;
  let sSum = 0;
  let zSum = 0;
  for (let k = 0; k < s.length; k++) {
    products += Math.min(s[k], far) * z[k];
    sSum += Math.min(s[k], far);
    zSum += z[k];
  }
  for (let k = 0; k < s.length; k++) {
    z[k] = (z[k] + products / sSum / 2) * Math.min(1, far / s[k]);
    s[k] += products / zSum / 2;
  }
}
