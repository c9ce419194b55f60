import { dot, maxNorm } from "../../kernels/vectors.ts";
import { boundFor, clamp, origin, type PrimalDual, Products, TermSizes } from "../program/program.ts";
import type { ScaledProgram } from "../program/scaling.ts";

/** A sum is zero when it is below this share of its own terms: a change of the data as small would make it so. */
const CANCELLATION = 1e-11;
/** Entries below this share of a vector's largest are rounding. */
const NOISE = 1e-14;
/** Weights below each of these shares are left out in turn, which shortens the conflict if the proof holds without. */
const FAINT_WEIGHTS = [1e-1, 1e-3, 1e-6, NOISE];
/** A conflict is real when it takes violations above this share of the tolerance. */
const REAL_CONFLICT = 0.25;
/** Along a ray, f falls at no less than this share of the terms of its slope. */
const RAY_DESCENT = 1e-10;

/** The vector with a largest entry of one, and without its noise. */
function normalized(vector: Float64Array, noise: number): Float64Array {
  const most = maxNorm(vector);
  return vector.map((entry) => (Math.abs(entry) > noise * most ? entry / most : 0));
}

/**
 * Completes weights for the rows to Farkas's certificate, if they are one: with weights for the variables' bounds too,
 * the normals sum to zero and the bounds to a positive number.
 */
export function certificateFrom(
  program: ScaledProgram,
  rowWeights: Float64Array,
  tolerance: number,
): Float64Array | undefined {
  for (const share of FAINT_WEIGHTS) {
    const certificate = completed(program, normalized(rowWeights, share), tolerance);
    if (certificate) return certificate;
  }
  return undefined;
}

function completed(program: ScaledProgram, rowWeights: Float64Array, tolerance: number): Float64Array | undefined {
  const { n, units } = program;
  const point = origin(program);
  const { y } = point;
  y.set(rowWeights, n);
  for (let i = n; i < y.length; i++) if (!Number.isFinite(boundFor(program, i, y[i]))) y[i] = 0;
  const { normals } = new Products(program).at(point);
  const terms = new TermSizes(program).at(point).normals;
  let gap = 0;
  for (let j = 0; j < n; j++) {
    if (Math.abs(normals[j]) > CANCELLATION * terms[j] + NOISE) y[j] = -normals[j];
    else gap -= Math.abs(normals[j]) * Math.max(1, Math.abs(clamp(program, j, 0)));
  }
  for (let i = 0; i < y.length; i++) {
    if (y[i] === 0) continue;
    const bound = boundFor(program, i, y[i]);
    const allowed =
      i < n
        ? NOISE * Math.abs(bound)
        : REAL_CONFLICT * tolerance * Math.max(Math.abs(bound), Math.min(1, 1 / units[i]));
    gap += y[i] * bound - Math.abs(y[i]) * (allowed + NOISE);
  }
  return gap > 0 ? y : undefined;
}

/** The direction, if H is flat along it, no constraint ends it, and f falls. */
export function rayFrom(program: ScaledProgram, direction: Float64Array): Float64Array | undefined {
  const { c, lower, upper } = program;
  const point: PrimalDual = { ...origin(program), x: normalized(direction, NOISE) };
  const { values, Hx } = new Products(program).at(point);
  const terms = new TermSizes(program).at(point);
  const isFlat = Hx.every((entry, j) => Math.abs(entry) <= CANCELLATION * terms.Hx[j]);
  const isOpen = values.every(
    (rate, i) =>
      Math.abs(rate) <= CANCELLATION * terms.values[i] + NOISE || !Number.isFinite(rate > 0 ? upper[i] : lower[i]),
  );
  const falls = dot(c, point.x) < -RAY_DESCENT * dot(c.map(Math.abs), terms.values);
  return isFlat && isOpen && falls ? point.x : undefined;
}
