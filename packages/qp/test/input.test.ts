import { STANDARD_ARENA_BYTES, Workspace } from "@karush/linalg/internal";
import { expect, test } from "vitest";
import { QpError, QpSolver, solveElasticQp, solveQp } from "../src/index.ts";

const problem = {
  H: [
    [2, 1],
    [1, 2],
  ],
  c: [-3, -9],
  A: [[1, 1]],
  upperA: [1],
  lower: [-1, -Infinity],
};

/** Only then can a loan of the whole pooled memory be had from it. */
function poolIsIdle(): boolean {
  const workspace = new Workspace(STANDARD_ARENA_BYTES / 8);
  const { byteOffset, buffer } = workspace.vector(1);
  workspace.release();
  const small = new Workspace(2);
  const isFirst = small.vector(1).buffer === buffer;
  small.release();
  return byteOffset === 0 && isFirst;
}

test.each([
  [{ c: undefined }, "c must be an array of numbers, not undefined"],
  [{ c: [] }, "c is empty"],
  [{ c: [1, Number.NaN] }, "c[1] is NaN"],
  [{ c: [null, 1] }, "c[0] is null"],
  [{ c: [1, "2\n"] }, 'c[1] is the string "2\\n"'],
  [
    {
      H: [
        [2, 1],
        [0, 2],
      ],
    },
    "H is not symmetric: H[0][1] is 1, but H[1][0] is 0",
  ],
  [{ H: [[2, 1]] }, "the number of rows of H is 1, but c has length 2"],
  [{ H: [2, 2] }, "H[0] must be an array of numbers, not 2"],
  [{ H: 0 }, "H must be an array of rows"],
  [
    {
      H: [
        [2, 1],
        [1, Infinity],
      ],
    },
    "H[1][1] is Infinity",
  ],
  [{ A: [[1, 1, 1]] }, "A[0] has length 3, but c has length 2"],
  [{ A: { shape: [1, 3], data: [1, 1, 1] } }, "A.shape[1] is 3"],
  [{ A: { shape: [1, 2], data: [1] } }, "A.data has length 1"],
  [{ A: { shape: [1, 2], data: [1, undefined] } }, "A[0][1] is undefined"],
  [{ A: { shape: [1, 2], rows: [0], cols: [0], values: [1] } }, "A is sparse; solveSparseQp takes that form"],
  [{ A: undefined }, "upperA has length 1, but the number of rows of A is 0"],
  [{ lower: [0] }, "lower has length 1, but c has length 2"],
  [{ lower: "0" }, 'lower must be an array of numbers, not the string "0"'],
  [{ lower: Infinity }, "lower is Infinity"],
  [{ lower: [0, Infinity] }, "lower[1] is Infinity"],
  [{ upper: [Number.NaN, 0] }, "upper[0] is NaN"],
  [{ upper: [-2, 0] }, "lower[0] = -1 is above upper[0] = -2"],
  [{ b: [1] }, "did you mean lowerA and upperA"],
  [{ lb: [0, 0] }, "did you mean lower and upper"],
  [{ lowerra: [0] }, 'no field "lowerra"; did you mean lowerA?'],
  [{ P: [[1]] }, "did you mean H"],
  [{ lowerA: [2] }, "lowerA[0] = 2 is above upperA[0] = 1"],
  [{ c: new Float64Array(20_000), H: undefined, A: undefined }, "the limit is 2 GiB"],
])("bad problem %# is refused by name, and holds no memory", (change, message) => {
  for (const solve of [solveQp, solveElasticQp, (bad) => new QpSolver(bad)]) {
    expect(() => solve({ ...problem, ...change })).toThrow(QpError);
    expect(() => solve({ ...problem, ...change })).toThrow(message);
  }
  expect(poolIsIdle()).toBe(true);
});

test("a bad entry is found at every position of a long row", () => {
  for (let j = 0; j < 11; j++) {
    for (const bad of [Number.NaN, -Infinity, "1", null]) {
      expect(() => solveQp({ c: new Array(11).fill(1e308).with(j, bad) })).toThrow(`c[${j}] is`);
    }
  }
});

test.each([
  [{ maxIter: 5 }, 'unknown option "maxIter"'],
  [{ penalty: 5 }, 'unknown option "penalty"'],
  [{ tolerance: 0 }, "tolerance is 0"],
  [{ maxIterations: 1.5 }, "maxIterations is 1.5"],
  [{ maxSeconds: "1" }, "maxSeconds is the string"],
  [7, "the options must be an object"],
])("bad options %# are refused by name", (options, message) => {
  expect(() => solveQp(problem, options)).toThrow(message);
});

test("every form of the same data gives the same plain result", () => {
  const result = solveQp(problem);
  const typed = {
    H: { shape: [2, 2], data: new Float32Array([2, 1, 1, 2]) },
    c: new Int32Array(problem.c),
    A: [new Float64Array([1, 1])],
    lowerA: null,
    upperA: [1],
    lower: [-1, null],
    x: "ignored",
  };
  expect(solveQp(typed)).toEqual(result);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  expect(poolIsIdle()).toBe(true);
});

test("asymmetry from rounding is accepted", () => {
  expect(
    solveQp({
      ...problem,
      H: [
        [2, 1 + 1e-12],
        [1, 2],
      ],
    }).f,
  ).toBeCloseTo(solveQp(problem).f, 10);
});

test("a result does not depend on earlier solves of the same size", () => {
  const linear = { c: [1, 1], A: [[1, 2]], lowerA: [1], lower: [0, 0] };
  const before = [solveQp(problem), solveQp(linear)];
  solveElasticQp(problem, { penalty: 0.1 });
  expect(solveQp(problem)).toEqual(before[0]);
  solveQp({
    ...problem,
    H: [
      [1, 0],
      [0, -1],
    ],
  });
  expect(solveQp(linear)).toEqual(before[1]);
});

test.each(["lowr", "Lower", "lwoer", "lowers", "loxer"])("the slip %s for lower is refused", (field) => {
  expect(() => solveQp({ H: [[1]], c: [1], [field]: [0] })).toThrow(`no field "${field}"; did you mean lower?`);
});

test("the caller's own fields are accepted, and so is a look-alike beside the real one", () => {
  const own = { power: [2], supper: [1], lowest: 0, label: "a", lowered: true, uppers: [5] };
  expect(solveQp({ ...own, H: [[1]], c: [1], lower: [0], upper: [1], upperA: [] }).x).toEqual([0]);
});

test("one number bounds every variable or row, and null none", () => {
  const box = { c: [1, -1], A: [[0, 1]], lower: -2, upper: 3, lowerA: null, upperA: 1 };
  expect(solveQp(box).x).toEqual([-2, expect.closeTo(1, 12)]);
  expect(new QpSolver(box).solve({ lower: 0, upperA: null }).x).toEqual([0, 3]);
});
