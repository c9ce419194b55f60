import original from "quadprog";
import { expect, test } from "vitest";
import quadprog, { solveQP } from "../src/quadprog.ts";
import { dot, gram, list } from "./support/problems.ts";
import { Random } from "./support/random.ts";

const vector = (values: number[]) => [undefined, ...values];
const matrix = (rows: number[][]) => [undefined, ...rows.map(vector)];
const near = (values: number[]) => values.slice(1).map((value) => expect.closeTo(value, 7));
const activeSet = (iact: number[]) => iact.slice(1).sort((a, b) => a - b);

function randomArguments(seed: number) {
  const random = new Random(seed);
  const [n, m] = [random.integer(2, 8), random.integer(1, 12)];
  const entries = (length: number) => list(length, () => random.signed());
  const meq = random.integer(0, Math.min(m, n - 1));
  const x = entries(n);
  const normals = list(m, () => entries(n));
  const b = normals.map((normal, i) => dot(normal, x) - (i < meq ? 0 : random.uniform()));
  const A = list(n, (j) => normals.map((normal) => normal[j]));
  // The lower triangle is never read; this also serves as an inverse factor.
  const D = gram(
    list(3 * n, () => entries(n)),
    n,
  ).map((row, i) => row.map((entry, j) => (j < i ? 0 : entry)));
  return [matrix(D), vector(entries(n)), matrix(A), vector(b), meq];
}

test.each([0, 1])("every field agrees with quadprog's, with factorized = [0, %d]", (flag) => {
  for (let seed = 0; seed < 300; seed++) {
    const given = randomArguments(seed);
    const ours = solveQP(...given, [0, flag]);
    const theirs = original.solveQP(...randomArguments(seed), [0, flag]);
    expect(given).toEqual(randomArguments(seed));
    expect(Object.keys(ours)).toEqual(Object.keys(theirs));
    expect(ours.message).toBe(theirs.message);
    for (const field of ["solution", "value", "unconstrained_solution"]) {
      expect(ours[field].slice(1)).toEqual(near(theirs[field]));
    }
    expect(ours.Lagrangian.slice(1)).toEqual(near(theirs.Lagrangian.map(Math.abs)));
    expect(activeSet(ours.iact)).toEqual(activeSet(theirs.iact));
    expect(ours.iterations[1] - ours.iterations[2]).toBe(theirs.iterations[1] - theirs.iterations[2]);
  }
});

const I = [
  [1, 0],
  [0, 1],
];
const opposed = [
  [1, -1],
  [1, -1],
];

test.each([
  [I, [1, 2], opposed, [5, -4], 0],
  [
    [
      [1, 0],
      [0, -1],
    ],
    [1, 2],
    opposed,
    [1, -4],
    0,
  ],
  [
    [
      [1, 0, 0],
      [0, 1, 0],
    ],
    [1, 2],
    opposed,
    [1, -4],
    0,
  ],
  [I, [1], opposed, [1, -4], 0],
  [I, [1, 2], [[1, -1]], [1, -4], 0],
  [I, [1, 2], opposed, [1], 0],
  [I, [1, 2], opposed, [1, -4], 3],
])("failure %# has quadprog's message", (D, d, A, b, meq) => {
  const call = (solve: typeof solveQP) => solve(matrix(D), vector(d), matrix(A), vector(b), meq);
  expect(call(quadprog.solveQP).message).toBe(call(original.solveQP).message);
  expect(call(solveQP).message).not.toBe("");
});

test("a semidefinite D is solved, and b defaults to zeros", () => {
  const result = solveQP(
    matrix([
      [1, 0],
      [0, 0],
    ]),
    vector([1, -1]),
    matrix(I),
  );
  expect(result.message).toBe("");
  expect(result.solution.slice(1)).toEqual(near(vector([1, 0])));
  expect(result.unconstrained_solution[1]).toBeNaN();
});

test("a bad entry is named with the caller's indices", () => {
  expect(() => solveQP(matrix(I), vector([1, 1]), matrix([[1], [Number.NaN]]))).toThrow("Amat[2][1] is NaN");
});
