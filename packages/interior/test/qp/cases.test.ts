import { solveSparseQp } from "@karush/interior";
import { sparseQpTask } from "@karush/interior/internal";
import { currentBackend, useBackend } from "@karush/linalg/internal";
import { runAsync, runSync } from "@karush/problem/internal";
import { QpError, solveQp } from "@karush/qp";
import { describe, expect, test } from "vitest";
import { qpCases } from "../../../qp/test/support/cases.ts";
import { edgeCases } from "../../../qp/test/support/edge-cases.ts";
import { gram, list } from "../../../qp/test/support/problems.ts";
import { Random } from "../../../qp/test/support/random.ts";
import { solve, sparse } from "./support.ts";

const near = (values: number[], digits = 9) => values.map((value) => expect.closeTo(value, digits));

/** Ships 1 from each of `size` sources to each of `size` sinks at a cost of (i − j − ¼)², so that i → i is best. */
function assignment(size: number) {
  const pairs = list(size * size, (k) => [Math.floor(k / size), k % size]);
  const cols = pairs.flatMap((_, k) => [k, k]);
  const A = {
    shape: [2 * size, pairs.length],
    rows: pairs.flatMap(([i, j]) => [i, size + j]),
    cols,
    values: cols.map(() => 1),
  };
  return { c: pairs.map(([i, j]) => (i - j - 0.25) ** 2), A, lowerA: 1, upperA: 1, lower: 0 };
}

test.each([...qpCases, ...edgeCases])("$name", ({ problem, expect: wanted }) => {
  const result = solve(problem);
  expect(result.status).toBe(wanted.status);
  if (result.success) expect(Math.abs(result.f - wanted.f)).toBeLessThan(1e-9 * Math.max(1, Math.abs(wanted.f)));
});

test("an LP with dependent rows ends exactly on its bounds, with no multiplier elsewhere", () => {
  const { x, f, multipliers } = solveSparseQp(assignment(30));
  expect(x).toEqual(x.map((_, k) => (k % 31 === 0 ? expect.closeTo(1, 12) : 0)));
  expect(multipliers.bounds.filter((_, k) => k % 31 === 0)).toEqual(list(30, () => 0));
  expect(f).toBeCloseTo(30 / 16, 10);
});

test("the rows that presolve removes get the multipliers of the bounds that they gave", () => {
  // Row 0 bounds x₀, row 1 forces x₁ = x₂ = 0, and row 2 then bounds x₃.
  const A = [
    [2, 0, 0, 0],
    [0, 1, 2, 0],
    [0, 1, 0, -4],
  ];
  const problem = { c: [6, -1, -4, 8], A, lowerA: [1, null, null], upperA: [null, 0, -2], lower: 0 };
  expect(solve(problem)).toMatchObject({ x: [0.5, 0, 0, 0.5], multipliers: { A: [3, -2, -2], bounds: [0, 3, 0, 0] } });
});

test("a small conflict in a large problem names only its own rows", () => {
  const { A, ...problem } = assignment(12);
  const extra = { rows: [24, 24, 25, 25], cols: [1, 2, 1, 2], values: [1, -1, 1, -1] };
  const [rows, cols, values] = ["rows", "cols", "values"].map((field) => [...A[field], ...extra[field]]);
  const ones = list(24, () => 1);
  const bounds = { lowerA: [...ones, 0.5, null], upperA: [...ones, null, 0.25] };
  const { conflict, certificate } = solveSparseQp({
    ...problem,
    ...bounds,
    A: { shape: [26, 144], rows, cols, values },
  });
  expect(conflict).toEqual({ A: [24, 25], bounds: [] });
  expect(certificate?.A.slice(24)).toEqual(near([1, -1]));
});

test("the JavaScript kernels reach the same answer", () => {
  const backend = currentBackend();
  const expected = solveSparseQp(assignment(8));
  useBackend("javascript");
  try {
    expect(solveSparseQp(assignment(8))).toMatchObject({ x: near(expected.x), iterations: expected.iterations });
  } finally {
    useBackend(backend);
  }
});

test("a bound of 1e30 in place of none changes nothing", () => {
  const problem = assignment(8);
  expect(solveSparseQp({ ...problem, upper: 1e30 }).x).toEqual(near(solveSparseQp(problem).x));
});

describe("convexity", () => {
  test.each([
    [
      [
        [1, 2],
        [2, 1],
      ],
    ],
    [
      [
        [0, 1],
        [1, 0],
      ],
    ],
    [
      [
        [1, 0],
        [0, -1e-3],
      ],
    ],
  ])("%j is nonconvex", (H) => {
    expect(solve({ H, c: [0, 0], lower: 1, upper: 2 })).toMatchObject({
      status: "nonconvex",
      x: [1, 1],
      iterations: 0,
    });
  });

  test("a singular covariance that was printed to six decimals is solved as the dense solver does", () => {
    const random = new Random(3);
    const exact = gram(
      list(5, () => list(40, () => random.signed())),
      40,
    );
    const H = exact.map((row) => row.map((entry) => Number(entry.toFixed(6))));
    const problem = { H, c: list(40, () => random.signed()), A: [list(40, () => 1)], lowerA: 1, upperA: 1, lower: 0 };
    expect(solve(problem)).toMatchObject({ status: "optimal", x: near(solveQp(problem).x, 7) });
  });

  test("faint negative curvature leads to a minimum, not to the maximum between two", () => {
    expect(
      solve({
        H: [
          [1e6, 0],
          [0, -1],
        ],
        c: [0, 1],
        lower: -10,
        upper: 10,
      }).x,
    ).toEqual(near([0, -10]));
  });
});

describe("limits", () => {
  const problem = assignment(10);

  test.each([{ maxIterations: 2 }, { maxSeconds: 0 }])("%j gives a point within the bounds", (options) => {
    const { status, x, iterations, multipliers } = solveSparseQp({ ...problem, lower: 0.01 }, options);
    expect([status, iterations]).toEqual(["limit", options.maxIterations ?? 0]);
    expect(Math.min(...x)).toBeGreaterThanOrEqual(0.01);
    expect(multipliers.A).toEqual(list(20, () => 0));
  });

  test("a watcher sees each iteration, and may stop the solve", () => {
    const seen = [];
    const result = runSync(sparseQpTask(problem, {}, (progress) => seen.push(progress) === 3));
    expect(seen.map(({ iteration }) => iteration)).toEqual([1, 2, 3]);
    expect(result).toMatchObject({ status: "limit", iterations: 3, f: seen[2].f, violation: seen[2].violation });
  });

  test("so may a signal", async () => {
    expect(await runAsync(sparseQpTask(problem), AbortSignal.abort())).toMatchObject({ status: "limit" });
  });
});

describe("input", () => {
  const problem = sparse({
    H: [
      [2, 1],
      [1, 2],
    ],
    c: [-4, -5],
    A: [[1, 1]],
    upperA: [1],
  });
  const { H, A } = problem;

  test("compressed columns, repeated entries and typed arrays give the same answer", () => {
    const columns = {
      shape: [2, 2],
      starts: Int32Array.of(0, 3, 5),
      rows: [1, 0, 0, 0, 1],
      values: Float32Array.of(1, 0.5, 1.5, 1, 2),
    };
    expect(solveSparseQp(problem).x).toEqual(near([0, 1]));
    expect(solveSparseQp({ ...problem, H: columns })).toEqual(solveSparseQp(problem));
  });

  test.each([
    [{ A: { ...A, rows: [0, 1] } }, "A.rows[1] is 1; it must be a whole number from 0 to 0"],
    [{ A: { ...A, cols: [0.5, 1] } }, "A.cols[0] is 0.5"],
    [{ A: { ...A, cols: [0] } }, "A.cols has length 1, but A.values has length 2"],
    [{ A: { ...A, values: [1, Number.NaN] } }, "A.values[1] is NaN"],
    [{ A: { ...A, shape: [1, 3] } }, "A.shape[1] is 3, but c has length 2"],
    [{ A: { ...A, shape: [-1, 2] } }, "A.shape[0] is -1"],
    [{ A: { shape: [1, 2], starts: [0, 2, 1], rows: [0, 0], values: [1, 1] } }, "A.starts[2] is 1"],
    [{ A: [[1, 1]] }, "solveQp takes dense matrices"],
    [{ H: { ...H, shape: [3, 2] } }, "the number of rows of H is 3"],
    [{ H: { shape: [2, 2], rows: [0, 0, 1], cols: [0, 1, 1], values: [2, 1, 2] } }, "H[0][1] is 1, but H[1][0] is 0"],
    [{ c: [0, Infinity] }, "c[1] is Infinity"],
    [{ lowerA: [2] }, "lowerA[0] = 2 is above upperA[0] = 1"],
    [{ lowr: [0, 0] }, "did you mean lower?"],
  ])("bad problem %# is refused by name", (change, message) => {
    expect(() => solveSparseQp({ ...problem, ...change })).toThrow(QpError);
    expect(() => solveSparseQp({ ...problem, ...change })).toThrow(message);
  });
});
