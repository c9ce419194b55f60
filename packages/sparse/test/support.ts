import { compress, multiplySymmetric } from "@karush/sparse";

export const BACKENDS = ["simd", "javascript"] as const;

/** Seeded numbers in [0, 1). */
export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** A triangle from a list of [row, column, value]. */
export function fromEntries(size, entries) {
  return compress({
    shape: [size, size],
    rows: entries.map(([i, j]) => Math.max(i, j)),
    cols: entries.map(([i, j]) => Math.min(i, j)),
    values: entries.map((entry) => entry[2]),
  });
}

/** The Laplacian of a grid with these sides, plus `shift` on its diagonal. */
export function grid(sides, shift = 0) {
  const size = sides.reduce((product, side) => product * side);
  const entries = [];
  for (let v = 0; v < size; v++) {
    entries.push([v, v, 2 * sides.length + shift]);
    let stride = 1;
    for (const side of sides) {
      if (Math.floor(v / stride) % side > 0) entries.push([v, v - stride, -1]);
      stride *= side;
    }
  }
  return fromEntries(size, entries);
}

/** [H, Aᵀ; A, D] with a diagonal H and D. Row i of A has a leading entry in column i, so A has full rank. */
export function kkt(random, n, m, perRow, hessian, dual) {
  const entries = [];
  for (let j = 0; j < n; j++) entries.push([j, j, hessian(j)]);
  for (let i = 0; i < m; i++) {
    entries.push([n + i, n + i, dual(i)], [n + i, i, perRow + 1]);
    for (let k = 0; k < perRow; k++) entries.push([n + i, Math.floor(n * random()), 2 * random() - 1]);
  }
  return fromEntries(n + m, entries);
}

export function toDense({ shape, starts, rows, values }) {
  const dense = Array.from({ length: shape[0] }, () => new Array(shape[0]).fill(0));
  for (let j = 0; j < shape[0]; j++) {
    for (let p = starts[j]; p < starts[j + 1]; p++) dense[rows[p]][j] = dense[j][rows[p]] = values[p];
  }
  return dense;
}

/** The eigenvalues of a triangle's matrix, by Jacobi's rotations. */
export function eigenvalues(triangle) {
  const a = toDense(triangle);
  for (let sweep = 0; sweep < 12; sweep++) {
    for (let p = 0; p < a.length; p++) {
      for (let q = 0; q < p; q++) {
        if (Math.abs(a[p][q]) < 1e-18) continue;
        const angle = 0.5 * Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p]));
        const c = Math.cos(angle);
        const s = Math.sin(angle);
        for (const row of a) [row[p], row[q]] = [c * row[p] - s * row[q], s * row[p] + c * row[q]];
        [a[p], a[q]] = [a[p].map((v, k) => c * v - s * a[q][k]), a[p].map((v, k) => s * v + c * a[q][k])];
      }
    }
  }
  return a.map((row, i) => row[i]);
}

export const largest = (vector) => vector.reduce((most, v) => Math.max(most, Math.abs(v)), 0);

/** ‖b − Ax‖ / (‖A‖‖x‖ + ‖b‖) */
export function relativeResidual(A, x, b) {
  const residual = multiplySymmetric(A, x).map((v, i) => v - b[i]);
  return largest(residual) / (largest(A.values) * largest(x) + largest(b) || 1);
}

/** A right side that has a solution, even if A is singular. */
export function rightSide(A, random) {
  return multiplySymmetric(
    A,
    Float64Array.from({ length: A.shape[0] }, () => 2 * random() - 1),
  );
}

/** A triangle with random entries in about this many places. */
export function randomGraph(random, size, count) {
  const index = () => Math.floor(size * random());
  return fromEntries(
    size,
    Array.from({ length: count }, () => [index(), index(), 2 * random() - 1]),
  );
}
