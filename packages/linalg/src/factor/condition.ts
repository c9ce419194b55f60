import type { DenseMatrix } from "../memory/dense-matrix.ts";

/** The ascent nearly always ends after two steps. */
const MAX_STEPS = 5;

function norm1(x: Float64Array): number {
  return x.reduce((sum, entry) => sum + Math.abs(entry), 0);
}

/**
 * A lower bound on ‖B‖₁ by Hager's ascent over the corners of the unit ball, with Higham's extra trial vector.
 * `apply` overwrites x with Bx or Bᵀx; `x` is scratch.
 */
export function estimateNorm1(x: Float64Array, apply: (x: Float64Array, transposed: boolean) => void): number {
  const n = x.length;
  let estimate = 0;
  x.fill(1 / n);
  for (let step = 0; step < MAX_STEPS; step++) {
    apply(x, false);
    if (norm1(x) <= estimate) break;
    estimate = norm1(x);
    for (let i = 0; i < n; i++) x[i] = x[i] < 0 ? -1 : 1;
    apply(x, true);
    const steepest = x.reduce((best, entry, i) => (Math.abs(entry) > Math.abs(x[best]) ? i : best), 0);
    x.fill(0)[steepest] = 1;
  }
  // Alternating signs and growing sizes catch the matrices on which the ascent stops early.
  for (let i = 0; i < n; i++) x[i] = (i % 2 === 0 ? 1 : -1) * (1 + i / n);
  const length = norm1(x);
  apply(x, false);
  return Math.max(estimate, norm1(x) / length);
}

/**
 * Estimates ‖T‖₁‖T⁻¹‖₁ in O(n²), where T is the lower triangle of L or, if `isUpper`, its transpose. `x` is scratch.
 * It is Infinity if a solve overflows.
 */
export function estimateTriangleCondition(L: DenseMatrix, isUpper: boolean, x: Float64Array): number {
  const { data, stride, rows: n } = L;
  x.fill(0);
  for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) x[isUpper ? i : j] += Math.abs(data[i * stride + j]);
  const norm = x.reduce((most, sum) => Math.max(most, sum));
  const inverseNorm = estimateNorm1(x, (v, transposed) => {
    if (transposed === isUpper) L.solveLower(n, v);
    else L.solveLowerTransposed(n, v);
  });
  return norm * inverseNorm || Infinity;
}
