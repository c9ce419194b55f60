import { expect, test } from "vitest";
import {
  cholesky,
  diagonalRatio,
  downdateCholesky,
  estimateCondition,
  givens,
  LinalgError,
  leastSquares,
  multiply,
  multiplyVector,
  pivotedCholesky,
  qr,
  solveCholesky,
  solveTriangular,
  toRows,
  transpose,
  updateCholesky,
  updateQr,
} from "../src/index.ts";
import {
  apply,
  definite,
  distance,
  flip,
  identity,
  list,
  onBothBackends,
  randomRows,
  SIZES,
  seeded,
  times,
} from "./support.ts";

const SHAPES = SIZES.flatMap((m) => [1, 4, 7, 18].map((n) => [m, n]));
const isUpper = (R: number[][]) => R.every((row, i) => row.slice(0, i).every((entry) => entry === 0));
const ofRank = (random: () => number, m: number, n: number, rank: number) =>
  times(randomRows(random, m, rank), randomRows(random, rank, n));

onBothBackends("products", () => {
  test("agree with plain loops, for rows and for flat data", () => {
    for (const [m, n] of [...SHAPES, [3, 131]]) {
      const random = seeded(m + 100 * n);
      const [A, B, x] = [randomRows(random, m, 5), randomRows(random, 5, n), list(n, random)];
      expect(distance(toRows(multiply(A, { shape: [5, n], data: B.flat() })), times(A, B))).toBeLessThan(1e-14);
      expect(distance(multiplyVector(B, x), apply(B, x))).toBeLessThan(1e-13);
      expect(toRows(transpose(B))).toEqual(flip(B));
    }
  });
});

onBothBackends("QR", () => {
  test("reproduces the permuted matrix with an orthonormal Q, and finds the rank", () => {
    for (const [m, n] of SHAPES) {
      for (const rank of [Math.min(m, n), Math.ceil(Math.min(m, n) / 2)]) {
        const A = ofRank(seeded(m + 100 * n), m, n, rank);
        const factors = qr(A);
        const [Q, R] = [toRows(factors.Q), toRows(factors.R)];
        expect(
          distance(
            times(Q, R),
            A.map((row) => factors.permutation.map((j) => row[j])),
          ),
        ).toBeLessThan(1e-13);
        expect(distance(times(flip(Q), Q), identity(Math.min(m, n)))).toBeLessThan(1e-14);
        expect(isUpper(R)).toBe(true);
        expect(factors.rank).toBe(rank);
        for (let k = 1; k < rank; k++) expect(Math.abs(R[k][k])).toBeLessThanOrEqual(Math.abs(R[k - 1][k - 1]));
      }
    }
  });

  test("takes zero, empty, huge and tiny matrices", () => {
    expect(
      qr([
        [0, 0],
        [0, 0],
      ]).rank,
    ).toBe(0);
    expect(qr([]).R.shape).toEqual([0, 0]);
    expect(leastSquares([[0, 0]], [1])).toEqual({ x: [0, 0], rank: 0 });
    for (const unit of [1e300, 1e-300]) {
      expect(Math.abs(qr([[3 * unit], [4 * unit]]).R.data[0]) / unit).toBeCloseTo(5, 14);
      expect(leastSquares([[3 * unit], [4 * unit]], [6 * unit, 8 * unit]).x[0]).toBeCloseTo(2, 14);
    }
  });

  test("least squares meets the normal equations, with an x in the row space", () => {
    for (const [m, n] of SHAPES) {
      for (const rank of [Math.min(m, n), Math.ceil(Math.min(m, n) / 2)]) {
        const random = seeded(m + 100 * n);
        const A = ofRank(random, m, n, rank);
        const shortest = apply(flip(A), list(m, random));
        const fit = leastSquares(A, apply(A, shortest));
        expect(fit.rank).toBe(rank);
        expect(distance(fit.x, shortest)).toBeLessThan(1e-9);
        const b = list(m, random);
        expect(distance(apply(flip(A), apply(A, leastSquares(A, b).x)), apply(flip(A), b))).toBeLessThan(1e-10);
      }
    }
  });

  test("a rank-one update gives the factors of the changed matrix", () => {
    for (const [m, n] of SHAPES) {
      const random = seeded(m + 100 * n);
      const before = qr(randomRows(random, m, n));
      const A = times(toRows(before.Q), toRows(before.R));
      const v = list(n, random);
      for (const u of [list(m, random), flip(A)[0], list(m, () => 0)]) {
        const after = updateQr(before, u, v);
        const [Q, R] = [toRows(after.Q), toRows(after.R)];
        expect(
          distance(
            times(Q, R),
            A.map((row, i) => row.map((a, j) => a + u[i] * v[j])),
          ),
        ).toBeLessThan(1e-13);
        expect(distance(times(flip(Q), Q), identity(Math.min(m, n)))).toBeLessThan(1e-13);
        expect(isUpper(R)).toBe(true);
      }
    }
  });
});

onBothBackends("Cholesky", () => {
  test("reproduces the matrix and solves with it and its triangles", () => {
    for (const n of SIZES) {
      const random = seeded(n);
      const [A, x] = [definite(random, n), list(n, random)];
      const L = toRows(cholesky(A));
      expect(isUpper(flip(L))).toBe(true);
      expect(distance(times(L, flip(L)), A)).toBeLessThan(1e-14);
      expect(distance(solveCholesky(L, apply(A, x)), x)).toBeLessThan(1e-13);
      for (const T of [L, flip(L)]) expect(distance(solveTriangular(T, apply(T, x)), x)).toBeLessThan(1e-13);
    }
  });

  test("names the row at which a matrix stops being definite", () => {
    for (let row = 0; row < 11; row++) {
      const A = definite(seeded(row), 11);
      A[row][row] = -1;
      expect(() => cholesky(A)).toThrow(`the pivot of row ${row} is`);
    }
  });

  test("with pivoting, finds the rank of a semidefinite matrix and refuses an indefinite one", () => {
    for (const n of SIZES) {
      for (const wanted of [n, Math.ceil(n / 3)]) {
        const M = randomRows(seeded(n), n, wanted);
        const A = times(M, flip(M));
        const { L, permutation, rank } = pivotedCholesky(A);
        const permuted = permutation.map((i) => permutation.map((j) => A[i][j]));
        expect(rank).toBe(wanted);
        expect(distance(times(toRows(L), flip(toRows(L))), permuted)).toBeLessThan(1e-12);
      }
    }
    expect(
      pivotedCholesky([
        [0, 0],
        [0, 0],
      ]).rank,
    ).toBe(0);
    expect(() =>
      pivotedCholesky([
        [0, 1],
        [1, 0],
      ]),
    ).toThrow("not positive semidefinite");
    expect(() =>
      pivotedCholesky([
        [1, 2],
        [2, 1],
      ]),
    ).toThrow("not positive semidefinite");
  });

  test("an update and a downdate give the factors that a fresh start gives", () => {
    for (const n of SIZES) {
      const random = seeded(n);
      const [A, v] = [definite(random, n), list(n, random)];
      const larger = cholesky(A.map((row, i) => row.map((a, j) => a + v[i] * v[j])));
      expect(distance(toRows(updateCholesky(cholesky(A), v)), toRows(larger))).toBeLessThan(1e-13);
      expect(distance(toRows(downdateCholesky(larger, v)), toRows(cholesky(A)))).toBeLessThan(1e-12);
    }
    expect(() => downdateCholesky([[1]], [1])).toThrow("not positive definite");
  });
});

onBothBackends("condition estimates", () => {
  const norm1 = (A: number[][]) =>
    Math.max(...flip(A).map((column) => column.reduce((sum, a) => sum + Math.abs(a), 0)));

  test("bound the true condition number from below, the 1-norm estimate closely", () => {
    for (const n of SIZES) {
      const L = randomRows(seeded(n), n, n).map((row, i) => row.map((a, j) => (j > i ? 0 : a)));
      for (const T of [L, flip(L)]) {
        const condition = norm1(T) * norm1(flip(identity(n).map((unit) => solveTriangular(T, unit))));
        expect(estimateCondition(T) / condition).toBeLessThan(1 + 1e-8);
        expect(estimateCondition(T) / condition).toBeGreaterThan(1 / 3);
        expect(diagonalRatio(T) / condition).toBeLessThan(1 + 1e-8);
      }
    }
  });

  test("the estimator sees what the diagonal hides", () => {
    const T = list(20, (i) => list(20, (j) => Math.sign(i - j) * Number(j > i) + Number(i === j)));
    expect(diagonalRatio(T)).toBe(1);
    expect(estimateCondition(T)).toBe(20 * 2 ** 19);
    expect(
      diagonalRatio([
        [-8, 1],
        [0, 2],
      ]),
    ).toBe(4);
    expect(
      estimateCondition([
        [1, 1],
        [0, 0],
      ]),
    ).toBe(Infinity);
  });
});

test("a Givens rotation zeroes the second entry, at any size", () => {
  expect(givens(3, -4)).toEqual({ cosine: 0.6, sine: -0.8, length: 5 });
  expect(givens(0, 0)).toEqual({ cosine: 1, sine: 0, length: 0 });
  expect(givens(3e300, 4e300).sine).toBeCloseTo(0.8, 15);
});

test.each([
  [() => qr([[1, 2], [3]]), "A[1] has length 1, not 2"],
  [() => qr([[1, Number.NaN]]), "A[0][1] is not a finite number"],
  [() => qr([1, 2]), "A[0] must be an array of numbers"],
  [() => qr(null), "A must be an array of rows"],
  [() => qr({ shape: [2, 2], data: [1] }), "A.data has length 1, not 4"],
  [() => qr([[1]], -1), "tolerance"],
  [() => leastSquares([[1]], ["1"]), "b[0] is not a finite number"],
  [() => cholesky([[1, 2]]), "must be square"],
  [
    () =>
      cholesky([
        [2, 1],
        [0, 2],
      ]),
    "A[0][1] differs from A[1][0]",
  ],
  [() => multiply([[1, 2]], [[1, 2]]), "A is 1 × 2, but B is 1 × 2"],
  [
    () =>
      solveTriangular(
        [
          [1, 2],
          [3, 4],
        ],
        [1, 1],
      ),
    "neither lower nor upper",
  ],
  [
    () =>
      solveTriangular(
        [
          [1, 2],
          [0, 0],
        ],
        [1, 1],
      ),
    "T[1][1] is 0",
  ],
])("bad input %# is refused by name", (call, message) => {
  expect(call).toThrow(LinalgError);
  expect(call).toThrow(message);
});
