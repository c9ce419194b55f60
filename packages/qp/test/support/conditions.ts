// Checks of each kind of answer, from the data alone. Each returns its largest relative error.
import { dot, type FullQp } from "./problems.ts";

type Weights = { A: number[]; bounds: number[] };

const norm = (v: number[]): number => v.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

/** Each variable and each row, with its value at x and its weight. */
function constraints(qp: FullQp, x: number[], weights?: Weights, penalty: number[] = []) {
  return [
    ...x.map((value, j) => ({
      value,
      lower: qp.lower[j],
      upper: qp.upper[j],
      y: weights?.bounds[j] ?? 0,
      price: Infinity,
    })),
    ...qp.A.map((row, i) => ({
      value: dot(row, x),
      lower: qp.lowerA[i],
      upper: qp.upperA[i],
      y: weights?.A[i] ?? 0,
      price: penalty[i] ?? Infinity,
    })),
  ];
}

const combineNormals = (qp: FullQp, { A, bounds }: Weights): number[] =>
  bounds.map((z, j) => qp.A.reduce((sum, row, i) => sum + A[i] * row[j], z));

export function violation(qp: FullQp, x: number[]): number {
  const misses = constraints(qp, x).map(({ value, lower, upper }) => Math.max(0, lower - value, value - upper));
  return norm(misses) / Math.max(1, norm(x));
}

/** With `penalty`, the conditions of the elastic problem. */
export function kktError(qp: FullQp, x: number[], multipliers: Weights, penalty?: number[]): number {
  const Hx = qp.H.map((row) => dot(row, x));
  const residual = combineNormals(qp, multipliers).map((pull, j) => Hx[j] + qp.c[j] - pull);
  const misses = constraints(qp, x, multipliers, penalty).map(({ value, lower, upper, y, price }) => {
    if (Math.abs(y) > price * (1 + 1e-12)) return Infinity;
    if (y === 0) return Math.max(0, lower - value, value - upper);
    const beyond = y > 0 ? lower - value : value - upper;
    return Math.abs(y) >= price * (1 - 1e-12) ? Math.max(0, -beyond) : beyond;
  });
  const slope = Math.max(1, norm(qp.c), norm(Hx), norm(penalty ?? []));
  return Math.max(norm(residual) / slope, norm(misses) / Math.max(1, norm(x)));
}

/** No x shorter than the reciprocal of this is feasible. */
export function certificateError(qp: FullQp, certificate: Weights): number {
  const terms = constraints(qp, qp.c, certificate).map(({ lower, upper, y }) => y && y * (y > 0 ? lower : upper));
  const gap = terms.reduce((sum, term) => sum + term, 0);
  return gap > 0 ? norm(combineNormals(qp, certificate)) / gap : Infinity;
}

export function rayError(qp: FullQp, ray: number[]): number {
  const escapes = constraints(qp, ray).map(({ value, lower, upper }) =>
    Number.isFinite(value > 0 ? upper : lower) ? value : 0,
  );
  const descent = -dot(qp.c, ray);
  return descent > 0 ? Math.max(norm(escapes), norm(qp.H.map((row) => dot(row, ray)))) / descent : Infinity;
}
