import { analyse, type CompressedColumns, multiply, SparseLdl } from "@karush/sparse";
import { dot, maxNorm } from "../../kernels/vectors.ts";
import { diagonalOf } from "./program.ts";
import { lowerTriangle } from "./triangle.ts";

/** An eigenvalue down to minus this share of the largest counts as rounding in the data, as it does for `solveQp`. */
const CONVEXITY_TOLERANCE = 1e-5;
/** Below this share of H, negative curvature is the rounding of the arithmetic. */
const ROUNDING = 1e-12;
/** Shifts are tried in this ratio, so that the one taken is not far above the one needed. */
const SHIFT_RATIO = 10;
/** Enough to come within a few percent of the largest eigenvalue, whatever the gap to the next. */
const POWER_ITERATIONS = 30;

/** The multiple of the identity that H needs to be semidefinite: 0 as a rule, and Infinity if H is not convex. */
export function convexifyingShift(H: CompressedColumns, onProgress: () => void): number {
  const diagonal = diagonalOf(H);
  if (isDiagonallyDominant(H, diagonal)) return 0;
  const { starts, rows, values } = lowerTriangle(H);
  const ldl = new SparseLdl(analyse({ starts, rows }, { onProgress }), {
    signs: new Int8Array(diagonal.length).fill(1),
    onProgress,
  });
  const isEnough = (shift: number): boolean => {
    for (let j = 0; j < diagonal.length; j++) values[starts[j]] = diagonal[j] + shift;
    ldl.factor(values);
    return ldl.replacedPivots === 0;
  };
  try {
    const least = ROUNDING * maxNorm(diagonal);
    if (isEnough(least)) return 0;
    let enough = Infinity;
    for (let shift = CONVEXITY_TOLERANCE * spectralRadius(H); shift > least && isEnough(shift); shift /= SHIFT_RATIO) {
      enough = shift;
    }
    return enough;
  } finally {
    ldl.release();
  }
}

function isDiagonallyDominant({ starts, values }: CompressedColumns, diagonal: Float64Array): boolean {
  for (let j = 0; j < diagonal.length; j++) {
    let sum = 0;
    for (let k = starts[j]; k < starts[j + 1]; k++) sum += Math.abs(values[k]);
    if (sum > 2 * diagonal[j]) return false;
  }
  return true;
}

function spectralRadius(H: CompressedColumns): number {
  // An irregular start, which no structured H will have in its null space.
  let Hv: Float64Array = new Float64Array(H.shape[0]).map((_, j) => Math.cos(j * j + 1));
  let v = Hv;
  for (let k = 0; k < POWER_ITERATIONS; k++) {
    const most = maxNorm(Hv);
    v = Hv.map((entry) => entry / most);
    Hv = multiply(H, v);
  }
  return Math.sqrt(dot(Hv, Hv) / dot(v, v));
}
