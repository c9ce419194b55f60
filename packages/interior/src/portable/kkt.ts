// Loops over the KKT system. Entry j of v has the unknown unknownOf[j], or −1 if it is left out. Row k of the matrix's
// lower triangle ends just before starts[k + 1], with its diagonal.
import type { Int, Ints, Reals } from "./platform.ts";

/** A term of the diagonal is cut off here, so that it is finite and no product of two overflows. */
const LARGEST_TERM = 1e100;

function limited(term: number): number {
  return term >= 0 ? Math.min(term, LARGEST_TERM) : 0;
}

/** Numbers the variables that can move, leaves room for `lifted` sums, and numbers the rows that have a bound. */
export function numberUnknowns(lower: Reals, upper: Reals, n: Int, lifted: Int, unknownOf: Ints, count: Int): Int {
  let next = 0;
  for (let j = 0; j < count; j++) {
    const isIn = j < n ? lower[j] < upper[j] : lower[j] > -Infinity || upper[j] < Infinity;
    unknownOf[j] = isIn ? next : -1;
    if (isIn) next++;
    if (j === n - 1) next += lifted;
  }
  return next;
}

/** The number of entries at which a and b differ, counted up to 1. */
export function differ(a: Ints, b: Ints, count: Int): Int {
  for (let j = 0; j < count; j++) if (a[j] !== b[j]) return 1;
  return 0;
}

/**
 * Appends the rows of a pattern to the triangle, as the rows `rowOf` with the columns `columnOf`, and notes the slot of
 * each entry that is not left out. Unless `firstExtra` is −1, row i also gets the column firstExtra + i.
 */
export function appendRows(
  patternStarts: Ints,
  indices: Ints,
  rowOf: Ints,
  columnOf: Ints,
  firstExtra: Int,
  starts: Ints,
  columns: Ints,
  slots: Ints,
  count: Int,
): void {
  for (let i = 0; i < count; i++) {
    const row = rowOf[i];
    if (row < 0) continue;
    let next = starts[row];
    for (let k = patternStarts[i]; k < patternStarts[i + 1]; k++) {
      const column = columnOf[indices[k]];
      if (column < 0) continue;
      slots[k] = next;
      columns[next] = column;
      if (column !== row) next++;
    }
    if (firstExtra >= 0) {
      columns[next] = firstExtra + i;
      next++;
    }
    columns[next] = row;
    starts[row + 1] = next + 1;
  }
}

/** Writes 1 for the unknown of each equality. */
export function markEqualities(unknownOf: Ints, lower: Reals, upper: Reals, n: Int, marks: Ints, count: Int): void {
  for (let j = n; j < count; j++) if (lower[j] === upper[j]) marks[unknownOf[j]] = 1;
}

export function copyDiagonal(starts: Ints, matrix: Reals, diagonal: Reals, count: Int): void {
  for (let k = 0; k < count; k++) diagonal[k] = matrix[starts[k + 1] - 1];
}

/** H + Σₓ + δ. */
export function setPrimalDiagonal(
  unknownOf: Ints,
  starts: Ints,
  hessian: Reals,
  curvature: Reals,
  delta: number,
  matrix: Reals,
  n: Int,
): void {
  for (let j = 0; j < n; j++) {
    const k = unknownOf[j];
    if (k >= 0) matrix[starts[k + 1] - 1] = hessian[k] + limited(curvature[j] + delta);
  }
}

/** −(Σₛ + δ)⁻¹ − ε, keeping that inverse, which is 0 for an equality. */
export function setDualDiagonal(
  unknownOf: Ints,
  starts: Ints,
  lower: Reals,
  upper: Reals,
  curvature: Reals,
  delta: number,
  epsilon: number,
  inverse: Reals,
  matrix: Reals,
  n: Int,
  m: Int,
): void {
  for (let i = 0; i < m; i++) {
    const k = unknownOf[n + i];
    if (k < 0) continue;
    inverse[i] = lower[n + i] === upper[n + i] ? 0 : limited(1 / (curvature[n + i] + delta));
    matrix[starts[k + 1] - 1] = -inverse[i] - epsilon;
  }
}

/** The right-hand side, with the slacks eliminated. */
export function eliminateSlacks(
  unknownOf: Ints,
  inverse: Reals,
  gradient: Reals,
  residual: Reals,
  out: Reals,
  n: Int,
  m: Int,
): void {
  for (let j = 0; j < n; j++) if (unknownOf[j] >= 0) out[unknownOf[j]] = -gradient[j];
  for (let i = 0; i < m; i++) {
    if (unknownOf[n + i] >= 0) out[unknownOf[n + i]] = -residual[i] - inverse[i] * gradient[n + i];
  }
}

/** dv and dy, from the solution. */
export function recoverSlacks(
  unknownOf: Ints,
  inverse: Reals,
  gradient: Reals,
  solution: Reals,
  dv: Reals,
  dy: Reals,
  n: Int,
  m: Int,
): void {
  for (let j = 0; j < n; j++) dv[j] = unknownOf[j] < 0 ? 0 : solution[unknownOf[j]];
  for (let i = 0; i < m; i++) {
    dy[i] = unknownOf[n + i] < 0 ? 0 : solution[unknownOf[n + i]];
    dv[n + i] = inverse[i] * (dy[i] - gradient[n + i]);
  }
}
