import type { CompressedColumns } from "@karush/sparse";
import { maxNorm } from "../../kernels/vectors.ts";
import { clamp, diagonalOf, type Program } from "./program.ts";

/**
 * A program in units that bring its entries, its bounds and its objective near to one. Each unit is a power of two, so
 * no digit of the data changes, and a check of this program is a check of the caller's.
 */
export interface ScaledProgram extends Program {
  /** The caller's value of each variable and row is this multiple of the scaled one. */
  readonly units: Float64Array;
  readonly objectiveUnit: number;
}

/** Where x or the gradient is zero at the answer, these stand in for their sizes in the scaled program. */
export const LEAST_SIZE = 1e-4;
export const LEAST_SLOPE = 1e-5;

/** In a geometric mean, an entry counts as no less than this share of the largest: it may be noise for zero. */
const LEAST_SHARE = 1e-6;
/** Units need only be right to a small factor. The last sweep takes the largest entry as the size. */
const SWEEPS = [LEAST_SHARE, LEAST_SHARE, 1];
/** Data files write zero as rounding noise below the first of these, and infinity as a number above the second. */
const STAND_IN_FOR_ZERO = 1e-12;
const STAND_IN_FOR_INFINITY = 1e12;
/** The unit of x, in typical bounds. A start that is too far out costs fewer iterations than one that is too near. */
const REACH = 10;

export function equilibrate(program: Program): ScaledProgram {
  const { n, m } = program;
  const units = new Float64Array(n + m).fill(1);
  const roots = diagonalOf(program.H);
  for (let j = 0; j < n; j++) roots[j] = Math.sqrt(Math.abs(roots[j]));
  for (const leastShare of SWEEPS) {
    fitRows(program, units, leastShare);
    fitColumns(program, roots, units, leastShare);
  }
  const size = sizeOfBounds(program, units);
  const inverses = new Float64Array(n + m);
  for (let i = 0; i < n + m; i++) {
    units[i] = nearestPowerOfTwo(units[i] * size);
    inverses[i] = 1 / units[i];
  }
  const c = times(program.c, units);
  const H = scaled(program.H, units, units);
  const objectiveUnit = nearestPowerOfTwo(Math.max(maxNorm(c), maxNorm(H.values)) || 1);
  for (const vector of [c, H.values]) for (let k = 0; k < vector.length; k++) vector[k] /= objectiveUnit;
  const A = scaled(program.A, inverses.subarray(n), units);
  const [lower, upper] = [times(program.lower, inverses), times(program.upper, inverses)];
  return { n, m, H, A, c, lower, upper, units, objectiveUnit };
}

/** The size of a row or column whose entries run from `least` to `most`. */
function middle(least: number, most: number, leastShare: number): number {
  return most > 0 ? most * Math.sqrt(Math.max(Math.min(1, least / most), leastShare)) : 1;
}

function fitRows({ n, m, A, lower, upper }: Program, units: Float64Array, leastShare: number): void {
  const { starts, rows, values } = A;
  const least = new Float64Array(m).fill(Infinity);
  const most = new Float64Array(m);
  for (let j = 0; j < n; j++) {
    if (lower[j] === upper[j]) continue;
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      const entry = Math.abs(values[k]) * units[j];
      const i = rows[k];
      if (entry > most[i]) most[i] = entry;
      if (entry < least[i] && entry > 0) least[i] = entry;
    }
  }
  for (let i = 0; i < m; i++) units[n + i] = middle(least[i], most[i], leastShare);
}

/** The roots of H's diagonal count as one more row, so that a variable with faint entries in A does not turn stiff. */
function fitColumns({ n, A }: Program, roots: Float64Array, units: Float64Array, leastShare: number): void {
  const { starts, rows, values } = A;
  const typicalRoot = new GeometricMean();
  for (let j = 0; j < n; j++) if (roots[j] > 0) typicalRoot.add(roots[j] * units[j]);
  const rootUnit = typicalRoot.value || 1;
  for (let j = 0; j < n; j++) {
    let least = Infinity;
    let most = roots[j] / rootUnit;
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      const entry = Math.abs(values[k]) / units[n + rows[k]];
      if (entry > most) most = entry;
      if (entry < least && entry > 0) least = entry;
    }
    units[j] = 1 / middle(least, most, leastShare);
  }
}

/** A guess at the size of x, which is at least the distance to the constraint that the origin violates most. */
function sizeOfBounds(program: Program, units: Float64Array): number {
  const typical = new GeometricMean();
  for (const bounds of [program.lower, program.upper]) {
    for (let i = 0; i < units.length; i++) {
      const bound = Math.abs(bounds[i]);
      if (bound > STAND_IN_FOR_ZERO && bound < STAND_IN_FOR_INFINITY) typical.add(bound / units[i]);
    }
  }
  let size = REACH * typical.value;
  for (let i = 0; i < units.length; i++) size = Math.max(size, Math.abs(clamp(program, i, 0)) / units[i]);
  return size || 1;
}

const SAFE_PRODUCT = 1e300;

class GeometricMean {
  private logs = 0;
  private product = 1;
  private count = 0;

  /** A logarithm is dear, so values are multiplied while that is safe. */
  add(value: number): void {
    this.count++;
    const product = this.product * value;
    if (product > 1 / SAFE_PRODUCT && product < SAFE_PRODUCT) this.product = product;
    else {
      this.logs += Math.log(this.product) + Math.log(value);
      this.product = 1;
    }
  }

  /** Zero for no values. */
  get value(): number {
    return this.count > 0 ? Math.exp((this.logs + Math.log(this.product)) / this.count) : 0;
  }
}

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function nearestPowerOfTwo(value: number): number {
  bits.setFloat64(0, value * Math.SQRT2);
  bits.setUint32(0, bits.getUint32(0) & 0xfff00000);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

function times(vector: Float64Array, factors: Float64Array): Float64Array {
  const product = new Float64Array(vector.length);
  for (let k = 0; k < product.length; k++) product[k] = vector[k] * factors[k];
  return product;
}

function scaled(matrix: CompressedColumns, rowFactors: Float64Array, columnFactors: Float64Array): CompressedColumns {
  const { shape, starts, rows } = matrix;
  const values = new Float64Array(rows.length);
  for (let j = 0; j < shape[1]; j++) {
    for (let k = starts[j]; k < starts[j + 1]; k++)
      values[k] = matrix.values[k] * rowFactors[rows[k]] * columnFactors[j];
  }
  return { shape, starts, rows, values };
}
