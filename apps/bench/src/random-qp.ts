export interface RandomQp {
  H: number[][];
  c: number[];
  A: number[][];
  lowerA: number[];
  upperA: number[];
  /** The only minimiser. */
  x: number[];
}

/** Seeded numbers in [0, 1): a counter through an integer hash. */
export function uniformSource(seed: number): () => number {
  let state = seed >>> 0;
  return () => {
    state = (state + 0x9e3779b9) >>> 0;
    let z = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
    return ((z ^ (z >>> 16)) >>> 0) / 2 ** 32;
  };
}

export function dot(a: number[], b: number[]): number {
  return a.reduce((sum, entry, i) => sum + entry * b[i], 0);
}

/** A dense, strictly convex QP. At its planted answer min(m, ⌊n/2⌋) rows are active, with multipliers of 0.5 to 1.5. */
export function randomQp(n: number, m: number, seed: number): RandomQp {
  const uniform = uniformSource(seed);
  const vector = (): number[] => Array.from({ length: n }, () => 2 * uniform() - 1);
  const M = Array.from({ length: n }, vector);
  const H = M.map((a, i) => M.map((b, j) => dot(a, b) / n + (i === j ? 0.1 : 0)));
  const A = Array.from({ length: m }, vector);
  const x = vector();
  const c = H.map((row) => -dot(row, x));
  const lowerA: number[] = [];
  const upperA: number[] = [];
  let wanted = Math.min(m, Math.floor(n / 2));
  for (const [i, row] of A.entries()) {
    const value = dot(row, x);
    lowerA.push(value - 0.1 - uniform());
    upperA.push(value + 0.1 + uniform());
    if (uniform() * (m - i) >= wanted) continue;
    wanted--;
    // Stationarity: Hx + c + Aᵀy = 0, with y > 0 at an upper bound and y < 0 at a lower one.
    const y = (uniform() < 0.5 ? -1 : 1) * (0.5 + uniform());
    (y > 0 ? upperA : lowerA)[i] = value;
    for (let j = 0; j < n; j++) c[j] -= y * row[j];
  }
  return { H, c, A, lowerA, upperA, x };
}
