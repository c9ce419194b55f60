// Problems shaped as in applications. They have no planted answer, and are judged by the KKT conditions.
import { dot, type FullQp, gram, list } from "./problems.ts";
import type { Random } from "./random.ts";

function complete(parts: Partial<FullQp> & { c: number[] }): FullQp {
  const { c, A = [] } = parts;
  const open = (length: number, sign: number) => list(length, () => sign * Infinity);
  const [n, m] = [c.length, A.length];
  const H = list(n, () => list(n, () => 0));
  return { H, A, lowerA: open(m, -1), upperA: open(m, 1), lower: open(n, -1), upper: open(n, 1), ...parts };
}

const randomRows = (random: Random, m: number, n: number) => list(m, () => list(n, () => random.signed()));

export const APPLICATIONS: Record<string, (random: Random, n: number) => FullQp> = {
  "a portfolio with a singular covariance, rounded to a few digits": (random, n) => {
    const digits = random.integer(7, 16);
    const covariance = gram(randomRows(random, random.integer(1, n), n), n);
    const H = covariance.map((row) => row.map((entry) => Number(entry.toPrecision(digits))));
    const c = list(n, () => (digits % 2) * random.signed());
    return complete({ H, c, A: [list(n, () => 1)], lowerA: [1], upperA: [1], lower: list(n, () => 0) });
  },

  "the dual of a support vector machine with a Gaussian kernel": (random, n) => {
    const points = randomRows(random, n, 2);
    const labels = list(n, (i) => (i % 2 === 0 ? 1 : -1));
    const [width, cost] = [random.magnitude(2), random.magnitude(4)];
    const kernel = (p: number[], q: number[]) => Math.exp(-((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2) / width);
    const H = points.map((p, i) => points.map((q, j) => labels[i] * labels[j] * kernel(p, q)));
    const box = { lower: list(n, () => 0), upper: list(n, () => cost) };
    return complete({ H, c: list(n, () => -1), A: [labels], lowerA: [0], upperA: [0], ...box });
  },

  "a monotone polynomial fit in the power basis": (random, n) => {
    const grid = list(3 * n, (i) => i / (3 * n));
    const size = Math.min(n, 14);
    const basis = grid.map((t) => list(size, (j) => t ** j));
    const data = grid.map((t) => Math.tanh(9 * t - 4) + 0.1 * random.signed());
    const c = list(
      size,
      (j) =>
        -dot(
          basis.map((row) => row[j]),
          data,
        ),
    );
    const A = grid.map((t) => list(size, (j) => (j === 0 ? 0 : j * t ** (j - 1))));
    return complete({
      H: gram(basis, size),
      c,
      A,
      lowerA: grid.map(() => 0),
      lower: c.map(() => -1e4),
      upper: c.map(() => 1e4),
    });
  },

  "an assignment with tied costs, some of them prohibitive": (random, n) => {
    const k = Math.ceil(Math.sqrt(2 * n));
    const A = list(2 * k, (i) => list(k * k, (j) => Number(i < k ? j % k === i : Math.floor(j / k) === i - k)));
    const c = list(k * k, () => (random.chance(0.2) ? 1e7 : random.integer(1, 4)));
    return complete({ c, A, lowerA: A.map(() => 1), upperA: A.map(() => 1), lower: c.map(() => 0) });
  },

  "a minimax fit": (random, n) => {
    const size = Math.min(n, 12);
    const grid = list(8 * n, () => random.signed());
    const A = [1, -1].flatMap((sign) => grid.map((t) => [1, ...list(size, (j) => sign * t ** j)]));
    const lowerA = [1, -1].flatMap((sign) => grid.map((t) => sign * Math.exp(t)));
    return complete({ c: [1, ...list(size, () => 0)], A, lowerA });
  },

  "a projection on a cone of nearly parallel rows": (random, n) => {
    const [axis] = randomRows(random, 1, n);
    const spread = 10 ** (-12 * random.uniform());
    const A = randomRows(random, 2 * n, n).map((row) => row.map((entry, j) => axis[j] + spread * entry));
    const H = list(n, (i) => list(n, (j) => Number(i === j)));
    return complete({ H, c: axis.map((entry) => entry + random.signed()), A, lowerA: A.map(() => 0) });
  },

  "curvatures that span many decades, in a box": (random, n) => {
    const decades = 8 * random.uniform();
    const rotated = random.chance(0.5);
    const rows = list(n, (i) =>
      list(n, (j) => (rotated ? random.signed() : Number(i === j)) * 10 ** ((-decades * i * 2) / n)),
    );
    const A = randomRows(random, n, n);
    const box = { lower: list(n, () => -1), upper: list(n, () => 1) };
    return complete({
      H: gram(rows, n),
      c: list(n, () => random.signed()),
      A,
      upperA: A.map(() => random.uniform()),
      ...box,
    });
  },

  "control of an unstable system with soft limits on the state": (random, n) => {
    const growth = 1 + 0.3 * random.uniform();
    const response = list(n, (i) => list(n, (j) => (j > i ? 0 : growth ** (i - j))));
    const free = list(n, (i) => 3 * growth ** (i + 1));
    const H = gram(
      response.map((row) => [...row, 0]),
      n + 1,
    ).map((row, i) => row.with(i, row[i] + (i < n ? 0.01 : 0)));
    const c = [
      ...list(n, (j) =>
        dot(
          response.map((row) => row[j]),
          free,
        ),
      ),
      1e4,
    ];
    const box = { lower: [...list(n, () => -1), 0], upper: [...list(n, () => 1), Infinity] };
    return complete({ H, c, A: response.map((row) => [...row, -1]), upperA: free.map((value) => 1 - value), ...box });
  },
};
