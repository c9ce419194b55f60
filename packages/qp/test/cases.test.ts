import { describe, expect, test } from "vitest";
import { solveQp } from "../src/index.ts";
import { qpCases } from "./support/cases.ts";
import { list } from "./support/problems.ts";

const near = (values: number[], digits = 11) => values.map((value) => expect.closeTo(value, digits));
const diagonal = (entries: number[]) => entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)));

test.each(qpCases)("$name", ({ problem, expect: wanted }) => {
  const result = solveQp(problem);
  expect(result.status).toBe(wanted.status);
  if (wanted.status !== "optimal") return;
  expect(Math.abs(result.f - wanted.f)).toBeLessThan(1e-10 * Math.max(1, Math.abs(wanted.f)));
  if (wanted.x) expect(result.x).toEqual(near(wanted.x, 9));
});

describe("closed forms", () => {
  test("a multiplier is the derivative of f with respect to its bound", () => {
    const problem = { H: diagonal([2, 2, 2]), c: [-2, -8, 4], A: [[1, 1, 0]], upperA: [1], lower: [-9, -9, -1] };
    const { x, f, multipliers } = solveQp(problem);
    expect(x).toEqual(near([-1, 2, -1]));
    expect(multipliers).toEqual({ A: near([-4]), bounds: near([0, 0, 2]) });
    expect((solveQp({ ...problem, upperA: [1 + 1e-6] }).f - f) / 1e-6).toBeCloseTo(-4, 5);
    expect((solveQp({ ...problem, lower: [-9, -9, -1 + 1e-6] }).f - f) / 1e-6).toBeCloseTo(2, 5);
  });

  test("everything but c may be left out", () => {
    expect(solveQp({ c: [0, 0] })).toMatchObject({ status: "optimal", x: [0, 0], f: 0 });
    expect(solveQp({ c: [0, 2] })).toMatchObject({ status: "unbounded", ray: [0, -1] });
    expect(solveQp({ c: [1, -1], lower: [2, 2], upper: [3, 3] })).toMatchObject({ x: [2, 3], f: -1 });
  });

  test.each([1e-30, 1e-12, 1, 1e12, 1e30])("the answer scales with a right side of %d", (size) => {
    for (const H of [undefined, diagonal([1 / size, 0]), diagonal([1 / size, 1 / size])]) {
      const { x } = solveQp({
        H,
        c: [-4, -3],
        A: [
          [1, 1],
          [1, -1],
        ],
        upperA: [3 * size, -size],
        lower: [0, 0],
      });
      expect(x.map((value) => value / size)).toEqual(near([1, 2]));
    }
  });

  test.each([1e10, 1e20, 1e30, Number.MAX_VALUE])("a bound of %d for infinity does no harm", (far) => {
    const problem = {
      c: [-4, -3],
      A: [
        [1, 1],
        [1, -1],
      ],
      lowerA: [-far, -far],
      upperA: [3, -1],
    };
    expect(solveQp({ ...problem, lower: [0, 0], upper: [far, far] }).x).toEqual(near([1, 2]));
  });

  test("a tiny curvature is a distant minimum, not a ray", () => {
    expect(solveQp({ H: diagonal([1, 1e-14, 0]), c: [0, -1, 0] }).x[1] / 1e14).toBeCloseTo(1, 9);
    const { x } = solveQp({
      H: [
        [1 + 2 ** -36, -1],
        [-1, 1],
      ],
      c: [-1, 0],
    });
    expect(x[0] / 2 ** 36).toBeCloseTo(1, 4);
  });

  test("the Klee-Minty cube", () => {
    const n = 12;
    const A = list(n, (i) => list(n, (j) => (j < i ? 2 ** (i - j + 1) : Number(i === j))));
    const problem = { c: list(n, (j) => -(2 ** (n - 1 - j))), A, upperA: list(n, (i) => 5 ** (i + 1)) };
    expect(solveQp({ ...problem, lower: list(n, () => 0) }).f / 5 ** n).toBeCloseTo(-1, 11);
  });

  test("Hilbert's matrix, which is definite only in exact arithmetic", () => {
    const H = list(20, (i) => list(20, (j) => 1 / (i + j + 1)));
    const c = H.map((row) => -row.reduce((sum, entry) => sum + entry));
    const result = solveQp({ H, c });
    expect(result.status).toBe("optimal");
    expect(result.f).toBeCloseTo(c.reduce((sum, entry) => sum + entry) / 2, 11);
  });
});

describe("statuses", () => {
  test("infeasible names only the constraints that conflict", () => {
    const A = [
      [0, 0, 1],
      [1, 1, 0],
      [1, -1, 1],
    ];
    const result = solveQp({ c: [1, 1, 1], A, lowerA: [0, 3, -9], upper: [1, 1, 5] });
    expect(result).toMatchObject({ status: "infeasible", success: false, conflict: { A: [1], bounds: [0, 1] } });
    expect(result.certificate).toEqual({ A: near([0, 1, 0]), bounds: near([-1, -1, 0]) });
  });

  test.each([1e6, 1e10, 1e15])("a variable of size %d does not hide a conflict among others", (size) => {
    const A = [
      [1, 0, 0],
      [0, 1, 1],
      [0, 1, 1],
    ];
    const problem = { c: [1, 0, 0], A, lowerA: [size, 1, null], upperA: [null, null, 0.999] };
    expect(solveQp(problem).status).toBeOneOf(size < 1e12 ? ["infeasible"] : ["infeasible", "failed"]);
  });

  test("a ray without a feasible point is infeasible", () => {
    const A = [
      [0, 1],
      [0, 1],
    ];
    expect(solveQp({ c: [-1, 0], A, lowerA: [1, null], upperA: [null, 1 - 1e-6] }).status).toBe("infeasible");
  });

  test.each([1e-8, 1, 1e8])("the threshold for nonconvex is relative, at a size of %d", (size) => {
    const solve = (share: number) => {
      const [mean, half] = [(size * (1 - share)) / 2, (size * (1 + share)) / 2];
      return solveQp({
        H: [
          [mean, half],
          [half, mean],
        ],
        c: [-size, -size],
        lower: [-3, -3],
        upper: [3, 3],
      });
    };
    expect(solve(0.9e-5).status).toBe("optimal");
    expect(solve(1.1e-5).status).toBe("nonconvex");
  });

  test("a negative eigenvalue from rounding does not open a ray", () => {
    const H = [
      [0.333333, 0.471405],
      [0.471405, 0.666667],
    ];
    const result = solveQp({ H, c: [-Math.sqrt(1 / 3), -Math.sqrt(2 / 3)] });
    expect(result.status).toBe("optimal");
    expect(result.f).toBeCloseTo(-0.5, 5);
    expect(solveQp({ H, c: [1, -1] }).status).toBe("unbounded");
  });

  test("other indefinite matrices are nonconvex", () => {
    for (const H of [
      [
        [0, 1],
        [1, 0],
      ],
      diagonal([-1, -1]),
      diagonal([0, -1e-9]),
    ]) {
      for (const c of [
        [0, 0],
        [1e9, 1e9],
      ]) {
        expect(solveQp({ H, c, lower: [1, 1] })).toMatchObject({ status: "nonconvex", x: [1, 1] });
      }
    }
  });

  test("a limit returns a point within the bounds", () => {
    const problem = { H: diagonal([1, 1, 1]), c: [5, 5, 5], lower: [1, 1, 1] };
    expect(solveQp(problem, { maxIterations: 1 })).toMatchObject({ status: "limit", iterations: 1, x: [1, 1, 1] });
    expect(solveQp(problem, { maxIterations: 3 }).status).toBe("optimal");
    expect(solveQp(problem, { maxSeconds: 0 }).status).toBe("limit");
  });

  test("an answer that overflows is no success", () => {
    expect(solveQp({ H: [[1e-300]], c: [1e300] }).success).toBe(false);
  });
});
