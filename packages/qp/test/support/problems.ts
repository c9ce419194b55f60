import type { Random } from "./random.ts";

/** A problem with every field present, as arrays of rows. */
export interface FullQp {
  H: number[][];
  c: number[];
  A: number[][];
  lowerA: number[];
  upperA: number[];
  lower: number[];
  upper: number[];
}

export const dot = (a: number[], b: number[]): number => a.reduce((sum, v, i) => sum + v * b[i], 0);
export const list = <T>(length: number, entry: (i: number) => T): T[] => Array.from({ length }, (_, i) => entry(i));
export const objective = ({ H, c }: FullQp, x: number[]): number =>
  dot(c, x) +
  dot(
    H.map((row) => dot(row, x)),
    x,
  ) /
    2;

export function gram(rows: number[][], n: number): number[][] {
  return list(n, (i) => list(n, (j) => rows.reduce((sum, row) => sum + row[i] * row[j], 0)));
}

/** Bounds around a value, and a multiplier that suits them. Many are active with a multiplier of zero. */
function plantConstraint(random: Random, value: number, activeShare: number) {
  const gap = () => (random.chance(0.4) ? Infinity : 0.1 + random.uniform());
  if (!random.chance(activeShare)) return { lower: value - gap(), upper: value + gap(), y: 0 };
  const size = random.chance(0.4) ? 0 : random.integer(1, 3);
  if (random.chance(0.2)) return { lower: value, upper: value, y: size * random.signed() };
  return random.chance(0.5)
    ? { lower: value, upper: value + gap(), y: size }
    : { lower: value - gap(), upper: value, y: -size };
}

/** Rows among which are zero rows, copies, multiples and sums of others. */
function dependentRows(random: Random, m: number, vector: () => number[]): number[][] {
  const A: number[][] = [];
  for (let i = 0; i < m; i++) {
    const [a, b] = list(2, () => A[random.integer(0, i - 1)]);
    const [s, t] = [random.integer(-3, 3), random.integer(0, 1)];
    A.push(i > 0 && random.chance(0.3) ? a.map((v, j) => s * v + t * b[j]) : vector());
  }
  return A;
}

/** A degenerate problem with H of any rank, and a minimiser x that need not be the only one. */
export function plantedQp(random: Random, most: number): FullQp & { x: number[] } {
  const n = random.integer(1, most);
  const m = random.integer(0, 2 * most);
  const whole = random.chance(0.5);
  const density = random.chance(0.5) ? 1 : 0.35;
  const vector = () => list(n, () => (!random.chance(density) ? 0 : whole ? random.integer(-3, 3) : random.signed()));
  const H = gram(list(random.chance(0.3) ? 2 * n : random.chance(0.25) ? 0 : random.integer(0, n), vector), n);
  const A = dependentRows(random, m, vector);
  const x = vector();
  const activeShare = random.uniform();
  const rows = A.map((row) => plantConstraint(random, dot(row, x), activeShare));
  const bounds = x.map((value) => plantConstraint(random, value, activeShare / 2));
  const c = list(n, (j) => bounds[j].y + rows.reduce((sum, { y }, i) => sum + y * A[i][j], 0) - dot(H[j], x));
  const [lowerA, lower] = [rows, bounds].map((group) => group.map((constraint) => constraint.lower));
  const [upperA, upper] = [rows, bounds].map((group) => group.map((constraint) => constraint.upper));
  return { H, c, A, lowerA, upperA, lower, upper, x };
}

/** Adds a row that contradicts a combination of up to four others by `gap`. */
export function withConflict(random: Random, qp: FullQp & { x: number[] }, gap: number): FullQp {
  const n = qp.c.length;
  const rows = list(random.integer(1, 4), () => list(n, () => random.signed()));
  const weights = rows.map(() => 0.5 + random.uniform());
  const sum = list(n, (j) => rows.reduce((total, row, k) => total + weights[k] * row[j], 0));
  return {
    ...qp,
    A: [...qp.A, ...rows, sum],
    lowerA: [...qp.lowerA, ...rows.map((row) => dot(row, qp.x)), -Infinity],
    upperA: [...qp.upperA, ...rows.map(() => Infinity), dot(sum, qp.x) - gap],
  };
}

/** A feasible problem whose objective falls for ever along a null direction of H. */
export function unboundedQp(random: Random, most: number): FullQp {
  const n = random.integer(1, most);
  const ray = list(n, (j) => (j === 0 ? 1 : random.chance(0.5) ? 0 : random.integer(-2, 2)));
  const vector = () => list(n, () => random.integer(-3, 3));
  const withSlope = (row: number[], slope: number) => row.with(0, row[0] - dot(row, ray) + slope);
  const H = gram(
    list(random.integer(0, n), () => withSlope(vector(), 0)),
    n,
  );
  const A = list(random.integer(0, 2 * most), () => (random.chance(0.5) ? withSlope(vector(), 0) : vector()));
  const x = vector();
  const side = (sign: number, value: number, rate: number) =>
    sign * rate > 0 || random.chance(0.3) ? sign * Infinity : value + sign * random.integer(0, 2);
  const [lowerA, upperA] = [-1, 1].map((sign) => A.map((row) => side(sign, dot(row, x), dot(row, ray))));
  const [lower, upper] = [-1, 1].map((sign) => x.map((value, j) => side(sign, value, ray[j])));
  return { H, c: withSlope(vector(), -1), A, lowerA, upperA, lower, upper };
}

/** The same problem in other units and another order, with the maps back to the original's x and multipliers. */
export function disguise(random: Random, qp: FullQp, decades: number) {
  const columns = random.permutation(qp.c.length);
  const rows = random.permutation(qp.A.length);
  const s = columns.map(() => random.magnitude(decades));
  const r = rows.map(() => random.magnitude(decades));
  const weight = random.magnitude(decades);
  const problem: FullQp = {
    H: columns.map((i, a) => columns.map((j, b) => weight * qp.H[i][j] * (s[a] * s[b]))),
    c: columns.map((j, b) => weight * qp.c[j] * s[b]),
    A: rows.map((i, a) => columns.map((j, b) => r[a] * qp.A[i][j] * s[b])),
    lowerA: rows.map((i, a) => r[a] * qp.lowerA[i]),
    upperA: rows.map((i, a) => r[a] * qp.upperA[i]),
    lower: columns.map((j, b) => qp.lower[j] / s[b]),
    upper: columns.map((j, b) => qp.upper[j] / s[b]),
  };
  const restore = (order: number[], values: number[]) => list(order.length, (i) => values[order.indexOf(i)]);
  return {
    problem,
    point: (x: number[]) =>
      restore(
        columns,
        x.map((v, b) => v * s[b]),
      ),
    penalties: (prices: number[]) => rows.map((i, a) => (prices[i] * weight) / r[a]),
    multipliers: ({ A, bounds }: { A: number[]; bounds: number[] }) => ({
      A: restore(
        rows,
        A.map((v, a) => (v * r[a]) / weight),
      ),
      bounds: restore(
        columns,
        bounds.map((v, b) => v / s[b] / weight),
      ),
    }),
  };
}
