import { cholesky, solveCholesky } from "@karush/linalg";
import { useBackend } from "@karush/linalg/internal";
import { analyse, SparseLdl } from "@karush/sparse";
import { beforeEach, describe, expect, test } from "vitest";
import {
  BACKENDS,
  eigenvalues,
  fromEntries,
  grid,
  kkt,
  largest,
  randomSource,
  relativeResidual,
  rightSide,
  toDense,
} from "./support.ts";

/** Factors A, and solves with a consistent right side. */
function run(A, options = {}, hints = {}) {
  const ldl = new SparseLdl(analyse(A, hints), options);
  const inertia = ldl.factor(A.values);
  const b = rightSide(A, randomSource(7));
  const residual = relativeResidual(A, ldl.solve(b), b);
  const x = new Float64Array(b.length);
  const error = ldl.refine(b, x);
  ldl.release();
  return { inertia, residual, error, refined: relativeResidual(A, x, b), ldl };
}

describe.each(BACKENDS)("on %s", (backend) => {
  beforeEach(() => useBackend(backend));

  test("solves as the dense Cholesky factor does, in both modes", () => {
    const A = grid([5, 6, 7]);
    const b = rightSide(A, randomSource(1));
    const expected = solveCholesky(cholesky(toDense(A)), b);
    for (const options of [{}, { signs: new Int8Array(210).fill(1) }]) {
      const ldl = new SparseLdl(analyse(A), options);
      expect(ldl.factor(A.values)).toEqual({ positive: 210, negative: 0, zero: 0 });
      expect(largest(ldl.solve(b).map((v, i) => v - expected[i]))).toBeLessThan(1e-13);
      ldl.release();
    }
  });

  test("the inertia of random matrices, many of them singular, is that of their eigenvalues", () => {
    for (let seed = 0; seed < 250; seed++) {
      const random = randomSource(seed);
      const size = 1 + Math.floor(32 * random() ** 2);
      const density = random() ** 2;
      const withDiagonal = random();
      const entries = [];
      for (let i = 0; i < size; i++) {
        for (let j = 0; j <= i; j++) {
          if (random() < (i === j ? withDiagonal : density)) entries.push([i, j, Math.floor(7 * random()) - 3]);
        }
      }
      const A = fromEntries(size, entries);
      const spectrum = eigenvalues(A);
      const positive = spectrum.filter((v) => v > 1e-11).length;
      const negative = spectrum.filter((v) => v < -1e-11).length;
      const { inertia, residual } = run(A, { pivotTolerance: 0.1 });
      expect(inertia, `seed ${seed}`).toEqual({ positive, negative, zero: size - positive - negative });
      expect(residual, `seed ${seed}`).toBeLessThan(1e-13);
    }
  });

  test("a shifted Laplacian has as many negative pivots as the closed form has eigenvalues", () => {
    const side = 45;
    const modes = Array.from({ length: side }, (_, k) => 2 - 2 * Math.cos((Math.PI * (k + 1)) / (side + 1)));
    for (const shift of [0.3, 2.1, 3.999]) {
      const negative = modes.flatMap((a) => modes.filter((b) => a + b < shift)).length;
      const { inertia, residual, refined } = run(grid([side, side], -shift));
      expect(inertia).toEqual({ positive: side * side - negative, negative, zero: 0 });
      expect(residual).toBeLessThan(1e-11);
      expect(refined).toBeLessThan(1e-14);
    }
  });

  test("KKT matrices whose barrier terms span 24 orders of magnitude have the inertia (n, m, 0)", () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = randomSource(seed);
      const spread = () => 10 ** (24 * random() - 12);
      const A = kkt(random, 200, 120, 3, spread, (i) => (i % 2 ? 0 : -spread()));
      const zeroDiagonal = Uint8Array.from({ length: 320 }, (_, i) => Number(i >= 200 && i % 2 === 1));
      const { inertia, error, refined } = run(A, { pivotTolerance: 1e-6 }, seed % 2 ? { zeroDiagonal } : {});
      expect(inertia).toEqual({ positive: 200, negative: 120, zero: 0 });
      expect(error).toBeLessThan(1e-13);
      expect(refined).toBeLessThan(1e-14);
    }
  });

  test("a matrix with no diagonal at all is factored, and the storage grows with the delays", () => {
    const A = kkt(
      randomSource(3),
      400,
      400,
      3,
      () => 0,
      () => 0,
    );
    const { inertia, residual, ldl } = run(A, { pivotTolerance: 0.5 });
    expect(inertia).toEqual({ positive: 400, negative: 400, zero: 0 });
    expect(residual).toBeLessThan(1e-13);
    expect(ldl.delayedPivots).toBeGreaterThan(400);
  });

  test("with the hint, the KKT matrix of a discretised PDE needs no delay, even at a lax tolerance", () => {
    const { starts, rows, values } = grid([30, 30]);
    const entries = [];
    for (let j = 0; j < 900; j++) {
      for (let p = starts[j]; p < starts[j + 1]; p++) {
        entries.push([900 + ((7 * rows[p]) % 900), j, values[p]]);
        if (rows[p] !== j) entries.push([900 + ((7 * j) % 900), rows[p], values[p]]);
      }
    }
    const A = fromEntries(1800, entries);
    const hints = { zeroDiagonal: new Uint8Array(1800).fill(1, 900), values: A.values };
    const { inertia, residual, ldl } = run(A, { pivotTolerance: 1e-8 }, hints);
    expect([inertia.negative, inertia.zero, ldl.delayedPivots]).toEqual([900, 0, 0]);
    expect(residual).toBeLessThan(1e-14);
  });

  test("thousands of rows with a tiny or zero diagonal do not gather in one front", () => {
    for (const diagonal of [1e-11, 0]) {
      const columns = Array.from({ length: 5000 }, (_, j) => [
        [j, j, diagonal],
        [5000, j, 1],
        [5001, j, Math.sin(j)],
      ]);
      const { inertia, refined } = run(fromEntries(5002, columns.flat()), { pivotTolerance: 1e-8, maxBytes: 2 ** 23 });
      expect(inertia).toEqual(
        diagonal ? { positive: 5000, negative: 2, zero: 0 } : { positive: 2, negative: 2, zero: 4998 },
      );
      expect(refined).toBeLessThan(1e-12);
    }
  });

  test("nor do they gather along a chain", () => {
    const links = Array.from({ length: 1500 }, (_, i) =>
      [0, 1, 2].map((k) => [3001 + i, 2 * i + k, 2 + Math.sin(i + k)]),
    );
    const { inertia } = run(fromEntries(4501, links.flat()), { maxBytes: 2 ** 23 });
    expect(inertia.zero).toBeGreaterThanOrEqual(1501);
  });

  test("where delays reach their limit, a strict tolerance gives way only as far as it must", () => {
    const random = randomSource(93);
    const A = kkt(
      random,
      300,
      300,
      4,
      () => (random() < 0.7 ? 0 : random() - 0.5),
      () => 0,
    );
    const units = Array.from({ length: 600 }, () => 10 ** (12 * random() - 6));
    for (let j = 0; j < 600; j++) {
      for (let p = A.starts[j]; p < A.starts[j + 1]; p++) A.values[p] *= units[j] * units[A.rows[p]];
    }
    expect(run(A, { pivotTolerance: 0.5 }).inertia).toEqual({ positive: 300, negative: 300, zero: 0 });
  });

  test("many blocks with the same linking rows take little more memory than their factor", () => {
    const random = randomSource(8);
    const entries = Array.from({ length: 60 }, (_, i) => [i, i, -1]);
    for (let j = 60; j < 4060; j += 2) {
      entries.push([j, j, j % 100 ? 2 : 0], [j + 1, j + 1, j % 100 ? 2 : 0], [j + 1, j, 1]);
      for (let i = 0; i < 60; i++) if (random() < 0.9) entries.push([j + 1, i, random() - 0.5]);
    }
    const A = fromEntries(4060, entries);
    const { bytes, factorEntries } = analyse(A);
    expect(bytes).toBeLessThan(80 * factorEntries);
    expect(run(A).residual).toBeLessThan(1e-13);
  });

  test("a dependent row is a zero pivot, and a merely small pivot is not", () => {
    const rows = (third) => [
      [3, 0, 0.1],
      [3, 1, 0.7],
      [4, 1, 0.3],
      [4, 2, 0.9],
      [5, 0, 0.1],
      [5, 1, 1],
      [5, 2, third],
    ];
    const hessian = (scale) => [0, 1, 2].map((j) => [j, j, scale * (j + 1)]);
    const dependent = run(fromEntries(6, [...hessian(1), ...rows(0.9)]));
    expect(dependent.inertia).toEqual({ positive: 3, negative: 2, zero: 1 });
    expect(dependent.residual).toBeLessThan(1e-15);
    for (const scale of [1e-18, 1e18]) {
      const { inertia } = run(fromEntries(5, [...hessian(scale), ...rows(0).slice(0, 4)]));
      expect(inertia).toEqual({ positive: 3, negative: 2, zero: 0 });
    }
  });

  test("with signs, a quasi-definite matrix needs no search, and a bad pivot is replaced", () => {
    const random = randomSource(5);
    const signs = Int8Array.from({ length: 700 }, (_, i) => (i < 400 ? 1 : -1));
    const { inertia, refined, ldl } = run(
      kkt(
        random,
        400,
        300,
        4,
        () => 1e-4 + random(),
        () => -1e-6,
      ),
      { signs },
    );
    expect(inertia).toEqual({ positive: 400, negative: 300, zero: 0 });
    expect(refined).toBeLessThan(1e-14);
    expect([ldl.replacedPivots, ldl.delayedPivots]).toEqual([0, 0]);
    const singular = run(
      fromEntries(2, [
        [0, 0, 1],
        [1, 0, 1],
        [1, 1, 1],
      ]),
      { signs: Int8Array.of(1, 1) },
    );
    expect(singular.ldl.replacedPivots).toBe(1);
    expect(singular.refined).toBeLessThan(1e-14);
  });

  test("factors of one analysis are independent, and each can be factored again", () => {
    const A = grid([9, 9]);
    const analysis = structuredClone(analyse(A));
    const [first, second] = [new SparseLdl(analysis), new SparseLdl(analysis)];
    const b = rightSide(A, randomSource(2));
    first.factor(A.values.map((v) => 3 * v));
    second.factor(A.values.map((v) => -v));
    first.factor(A.values);
    expect(relativeResidual(A, first.solve(b), b)).toBeLessThan(1e-15);
    first.release();
    expect(
      relativeResidual(
        A,
        second.solve(b).map((v) => -v),
        b,
      ),
    ).toBeLessThan(1e-15);
    second.release();
  });

  test("stops at too many negative pivots, and then refuses to solve", () => {
    const A = grid([30, 30], -9);
    const ldl = new SparseLdl(analyse(A));
    const { negative } = ldl.factor(A.values, 10);
    expect(negative).toBeGreaterThan(10);
    expect(negative).toBeLessThan(100);
    expect(() => ldl.solve(new Float64Array(900))).toThrow("no factor to solve with");
    expect(ldl.factor(A.values, 900).negative).toBe(900);
    ldl.release();
  });

  test("a long factorisation can be interrupted, and the next one is whole", () => {
    const A = grid([20, 20, 20]);
    let isLate = true;
    const onProgress = () => {
      if (isLate) throw new Error("out of time");
    };
    const ldl = new SparseLdl(analyse(A), { onProgress });
    expect(() => ldl.factor(A.values)).toThrow("out of time");
    isLate = false;
    ldl.factor(A.values);
    const b = rightSide(A, randomSource(4));
    expect(relativeResidual(A, ldl.solve(b), b)).toBeLessThan(1e-14);
    ldl.release();
  });

  test("an empty matrix has an empty solution", () => {
    expect(run(fromEntries(0, []))).toMatchObject({ inertia: { positive: 0, negative: 0, zero: 0 }, error: 0 });
  });

  test("refinement reports a system without a solution, and a right side that is not finite", () => {
    const A = fromEntries(2, [
      [0, 0, 1],
      [1, 0, 1],
      [1, 1, 1],
    ]);
    const ldl = new SparseLdl(analyse(A));
    const x = new Float64Array(2);
    ldl.factor(A.values);
    expect(ldl.refine([1, 2], x)).toBeGreaterThan(0.1);
    expect(ldl.refine([1, Number.NaN], x)).toBe(Infinity);
    ldl.release();
  });

  test("bad input names its cause", () => {
    const A = grid([3, 3]);
    const analysis = analyse(A);

    expect(() => new SparseLdl(analysis, { signs: new Int8Array(9) })).toThrow("signs[0] is 0");
    expect(() => new SparseLdl(A)).toThrow("the result of `analyse`");
    const ldl = new SparseLdl(analysis);
    expect(() => ldl.factor([1])).toThrow("values has 1 entries, not 21");
    expect(() => ldl.factor(A.values.with(4, Number.NaN))).toThrow("values[4] is NaN");
    ldl.factor(A.values);
    expect(() => ldl.solve([1])).toThrow("b has 1 entries, not 9");
    ldl.pivotTolerance = 2;
    expect(() => ldl.factor(A.values)).toThrow("pivotTolerance is 2");
    ldl.release();
    expect(() => ldl.solve(new Float64Array(9))).toThrow("released");
  });
});
