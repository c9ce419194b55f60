// Problems in whole numbers below 2⁵³, so that their answers are exact, with rows that are nearly parallel and weights
// that are heavy. At a far point their misses look like rounding, and at a near one their rounding looks like a miss.
import { dot, type FullQp, list, objective } from "./problems.ts";
import type { Random } from "./random.ts";

export interface ExactQp {
  qp: FullQp;
  status: "optimal" | "infeasible" | "unbounded";
  /** The least f, when `optimal`. */
  f: number;
}

const weight = (random: Random, decades: number): number =>
  random.chance(0.5) ? 1 : random.integer(1, 5) * 10 ** random.integer(0, decades);

const smallRow = (random: Random, n: number): number[] =>
  list(n, () => (random.chance(0.3) ? 0 : random.integer(-5, 5)));

/** Some rows are a heavy multiple of an earlier one, but for a few units. */
function rows(random: Random, m: number, n: number): number[][] {
  const small = list(m, () => smallRow(random, n));
  return small.map((row, i) => {
    const heavy = weight(random, 7);
    if (i === 0 || random.chance(0.5)) return row.map((entry) => heavy * entry);
    const model = small[random.integer(0, i - 1)];
    return row.map((entry, j) => heavy * model[j] + entry);
  });
}

function gram(random: Random, roots: number[][], n: number): number[][] {
  const heavy = weight(random, 6);
  return list(n, (i) => list(n, (j) => heavy * roots.reduce((sum, root) => sum + root[i] * root[j], 0)));
}

/** Bounds about each value, of which the one that its multiplier's sign selects is active. */
function boundsAbout(random: Random, values: number[], multipliers: number[]): [number[], number[]] {
  const open = random.uniform();
  const distance = (): number => (random.chance(open) ? Infinity : random.chance(0.3) ? 0 : random.integer(1, 10));
  return [
    values.map((value, i) => (multipliers[i] > 0 ? value : value - distance())),
    values.map((value, i) => (multipliers[i] < 0 ? value : value + distance())),
  ];
}

const combine = (A: number[][], y: number[], n: number): number[] =>
  list(n, (j) => A.reduce((sum, row, i) => sum + y[i] * row[j], 0));

export function exactQp(random: Random): ExactQp {
  const status = (["optimal", "infeasible", "unbounded"] as const)[random.integer(0, 2)];
  const n = random.integer(2, 5);
  const A = rows(random, random.integer(status === "infeasible" ? 0 : 2, 5), n);
  const x = smallRow(random, n);
  const ray = smallRow(random, n).with(0, 1);
  const roots = list(random.integer(0, n), () => smallRow(random, n));
  if (status === "unbounded") for (const root of roots) root[0] -= dot(root, ray);
  const H = gram(random, roots, n);
  const y = smallRow(random, A.length);
  const pull = combine(A, y, n);
  const z = random.chance(0.5) ? smallRow(random, n) : list(n, () => 0);
  const [lower, upper] = boundsAbout(random, x, z);
  const values = A.map((row) => dot(row, x));
  const [lowerA, upperA] = boundsAbout(random, values, y);
  const c = list(n, (j) => pull[j] + z[j] - dot(H[j], x));
  const qp = { H, c, A, lowerA, upperA, lower, upper };
  if (status === "infeasible") return makeInfeasible(random, qp, x);
  if (status === "unbounded") openAlong(qp, ray);
  return { qp, status, f: objective(qp, x) };
}

/** Adds two nearly parallel rows that, with bounds on x, conflict by a thousandth of their size or more. */
function makeInfeasible(random: Random, qp: FullQp, x: number[]): ExactQp {
  const { A, lowerA, upperA, lower, upper } = qp;
  const heavy = weight(random, 7);
  const model = smallRow(random, x.length);
  const difference = smallRow(random, x.length);
  const row = model.map((entry, j) => heavy * entry + difference[j]);
  for (const [j, entry] of difference.entries()) if (entry !== 0) (entry > 0 ? upper : lower)[j] = x[j];
  const size = row.reduce((sum, entry, j) => sum + Math.abs(entry * x[j]), heavy);
  A.push(model, row);
  lowerA.push(-Infinity, dot(row, x) + Math.ceil(size / 10 ** random.integer(0, 3)));
  upperA.push(dot(model, x), Infinity);
  if (random.chance(0.5)) qp.c = row.map((entry) => -entry);
  return { qp, status: "infeasible", f: Number.NaN };
}

/** Removes the bounds that a flat direction meets, and tilts c down along it. */
function openAlong({ A, c, lowerA, upperA, lower, upper }: FullQp, ray: number[]): void {
  const open = (rates: number[], lows: number[], highs: number[]): void => {
    for (const [i, rate] of rates.entries()) {
      if (rate > 0) highs[i] = Infinity;
      if (rate < 0) lows[i] = -Infinity;
    }
  };
  open(ray, lower, upper);
  open(
    A.map((row) => dot(row, ray)),
    lowerA,
    upperA,
  );
  const size = c.reduce((sum, entry, j) => sum + Math.abs(entry * ray[j]), 1);
  c[0] -= dot(c, ray) + Math.ceil(size / 1e7);
}

/** The largest miss of a row or a bound, over its size at a point like the planted one. */
export function exactViolation({ A, lowerA, upperA, lower, upper }: FullQp, x: number[]): number {
  const rowMisses = A.map((row, i) => {
    const size = row.reduce((sum, entry) => sum + Math.abs(entry), 1);
    return Math.max(lowerA[i] - dot(row, x), dot(row, x) - upperA[i]) / size;
  });
  return Math.max(0, ...rowMisses, ...x.map((value, j) => Math.max(lower[j] - value, value - upper[j])));
}

/** What is untrue in a result, if anything. `failed` claims nothing. */
export function falsehood({ qp, status, f }: ExactQp, result: { status: string; x: number[]; f: number }) {
  if (result.status === "failed") return undefined;
  if (result.status !== status) return `${status} called ${result.status}`;
  if (status === "infeasible") return undefined;
  if (exactViolation(qp, result.x) > 1e-6) return `${status} at an infeasible point`;
  const size = qp.c.reduce((sum, entry) => sum + Math.abs(entry), 1 + Math.abs(f));
  return status === "optimal" && Math.abs(result.f - f) > 1e-6 * size ? "optimal with a wrong f" : undefined;
}
