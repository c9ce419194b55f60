// Small problems of the kinds that users of other solvers report.
const INF = Infinity;
const fill = (n: number, v: number) => new Array(n).fill(v);
const times = (s: number, v: number[]) => v.map((e) => s * e);
const scaled = (s: number, rows: number[][]) => rows.map((row) => times(s, row));
const identity = (n: number) => fill(n, 0).map((_, i) => fill(n, 0).map((__, j) => (i === j ? 1 : 0)));

function frozen<T>(value: T): T {
  if (typeof value === "object") for (const part of Object.values(value)) frozen(part);
  return Object.freeze(value);
}

export const qpCases = [
  {
    name: "qp-huge-hessian",
    about:
      "H is of order 1e9 and the constraints of order 1, so an absolute test for a zero step calls a simplex empty.",
    problem: {
      H: scaled(1e9, [
        [4, -1, 1],
        [-1, 3, 0],
        [1, 0, 2],
      ]),
      c: times(1e9, [0.75, -1, 2.75]),
      A: [[1, 1, 1]],
      lowerA: [1],
      upperA: [1],
      lower: [0, 0, 0],
    },
    expect: { status: "optimal", f: 0.21875e9, x: [0.25, 0.75, 0] },
  },
  {
    name: "qp-equality-as-two-rows",
    about:
      "An equality is written as two opposite inequalities of different scale, so rounding makes one look violated once the other is active.",
    problem: {
      H: [
        [5, 2, 1],
        [2, 4, 1],
        [1, 1, 3],
      ],
      c: [-67, -113, -64],
      A: [
        [2, 7, 3],
        [-6, -21, -9],
      ],
      lowerA: [-INF, -INF],
      upperA: [90, -270],
    },
    expect: { status: "optimal", f: -1280.5, x: [5, 8, 8] },
  },
  {
    name: "qp-crowded-vertex",
    about:
      "Nine rows, some of them copies or multiples of others, are active at one point in three variables, so the ratio test keeps tying.",
    problem: {
      H: [
        [5, 2, 1],
        [2, 4, 1],
        [1, 1, 3],
      ],
      c: [-9.6, -8.1, -11.5],
      A: [
        [1, 1, 0],
        [0, 1, 1],
        [1, 0, 1],
        [1, 1, 1],
        [1, 1, 0],
        [3, 3, 0],
        [0, 0.7, 0.7],
        [2, 1, 1],
        [1, 1, 2],
      ],
      lowerA: fill(9, -INF),
      upperA: [0.4, 1, 0.8, 1.1, 0.4, 1.2, 0.7, 1.2, 1.8],
    },
    expect: { status: "optimal", f: -10.16, x: [0.1, 0.3, 0.7] },
  },
  {
    name: "qp-cycling-vertex",
    about:
      "H is zero and the origin is a degenerate vertex at which dropping the most negative multiplier can revisit the same active set for ever.",
    problem: {
      H: scaled(0, identity(4)),
      c: [-1, -0.875, 4.625, 0.1875],
      A: [
        [0.5, 0.25, -1.5, -0.25],
        [-7, -1.5, 7, 0.5],
      ],
      lowerA: [-INF, -INF],
      upperA: [0, 0],
      lower: fill(4, 0),
      upper: fill(4, 1),
    },
    expect: { status: "optimal", f: -0.6875, x: [0, 1, 0, 1] },
  },
  {
    name: "qp-singular-covariance",
    about:
      "H has rank two in four variables, so it has no Cholesky factor, although the constraints make the minimiser unique.",
    problem: {
      H: [
        [2, 1, 3, 5],
        [1, 5, 6, 7],
        [3, 6, 9, 12],
        [5, 7, 12, 17],
      ],
      c: [0, 0, 0, 0],
      A: [[1, 1, 1, 1]],
      lowerA: [1],
      upperA: [1],
      lower: fill(4, 0),
    },
    expect: { status: "optimal", f: 0.9, x: [0.8, 0.2, 0, 0] },
  },
  {
    name: "qp-dependent-equalities",
    about:
      "Five consistent equalities in three variables have rank two, so a rounding residual in a dependent row can pass for a contradiction.",
    problem: {
      H: [
        [5, 2, 1],
        [2, 4, 1],
        [1, 1, 3],
      ],
      c: [-14, -14, -15],
      A: [
        [1, 1, 1],
        [1, 2, 3],
        [2, 3, 4],
        [1, 1, 1],
        [3, 6, 9],
      ],
      lowerA: [11, 28, 39, 11, 84],
      upperA: [11, 28, 39, 11, 84],
    },
    expect: { status: "optimal", f: -33, x: [1, 3, 7] },
  },
  {
    name: "qp-frozen-inputs",
    about:
      "Every input array is frozen, so a solver that factorises H or flips rows in place throws or gets a wrong answer.",
    problem: frozen({
      H: [
        [4, 2],
        [2, 3],
      ],
      c: [-10, -10],
      A: [[1, 1]],
      lowerA: [3],
      upperA: [3],
      lower: [0, 0],
      upper: [5, 5],
    }),
    expect: { status: "optimal", f: -18, x: [1, 2] },
  },
  {
    name: "qp-infeasible-zero-row",
    about:
      "A row of zeros is required to be at most -0.5, which is missed if such rows are dropped or divided by their norm.",
    problem: {
      H: [
        [2, 1],
        [1, 2],
      ],
      c: [-1, 1],
      A: [
        [1, 2],
        [0, 0],
        [0, 0],
      ],
      lowerA: [-INF, -INF, -INF],
      upperA: [4, 1, -0.5],
    },
    expect: { status: "infeasible" },
  },
  {
    name: "qp-unbounded-null-direction",
    about:
      "The objective falls without limit along a feasible null direction of H, which a small added diagonal turns into a false distant minimum.",
    problem: {
      H: [
        [1, -2, 0],
        [-2, 4, 0],
        [0, 0, 3],
      ],
      c: [1, -3, 1],
      A: [[1, -1, 1]],
      lowerA: [1],
      upperA: [INF],
      lower: [0, 0, -1],
    },
    expect: { status: "unbounded" },
  },
];
