/** Problems whose exact answers lie where rounding is as large as what decides them. */
export const edgeCases = [
  {
    name: "infeasible-lp-far-point",
    about:
      "Two rows contradict each other by more than half their size, but at a point near 1e16 the miss passes for rounding.",
    problem: {
      c: [-500000000, -200000000, -600000000, -800000005],
      A: [
        [2, 1, 3, 4],
        [-500000000, -200000000, -600000000, -800000005],
      ],
      lowerA: [-Infinity, -Infinity],
      upperA: [13, -4300000020],
      lower: [1, -Infinity, -Infinity, -5],
      upper: [1, Infinity, Infinity, 2],
    },
    // 2e8 times the first row plus the second is 1e8 x0 + 5 x3 >= 1700000020, and the bounds allow 100000010.
    expect: { status: "infeasible" },
  },
  {
    name: "infeasible-rising-objective",
    about:
      "Two nearly parallel rows and a bound conflict by 1e-4 of their size, and the point that hides it has f near 1e27.",
    problem: {
      H: [
        [32, -16, 0],
        [-16, 16, 0],
        [0, 0, 0],
      ],
      c: [10000000, -20000000, -30000004],
      A: [
        [1, -2, -3],
        [10000000, -20000000, -30000004],
      ],
      lowerA: [-3, -Infinity],
      upperA: [Infinity, -30003005],
      upper: [8, 0, 1],
    },
    // The second row minus 1e7 times the first is 4 x2 >= 3005, and x2 <= 1.
    expect: { status: "infeasible" },
  },
  {
    name: "feasible-heavy-rank-one",
    about:
      "A heavy H of rank one and a bound that is active at the solution make a feasible problem look infeasible, though the point found meets every row.",
    problem: {
      H: [
        [4000000, -2000000, 10000000],
        [-2000000, 1000000, -5000000],
        [10000000, -5000000, 25000000],
      ],
      c: [-52000000, 26025000, -130000005],
      A: [
        [0, 3000, 0],
        [0, 0, 0],
        [0, 5000, 0],
        [0, 5000, 0],
        [-50, -4, -5000],
      ],
      lowerA: [-Infinity, -Infinity, -9, 0, -20150],
      upperA: [Infinity, 0, 1, 0, -20150],
      lower: [-Infinity, 0, -Infinity],
      upper: [Infinity, Infinity, 4],
    },
    // At x, Hx + c = (0, 25000, -5): 5 times the fourth row, and -5 at the upper bound of x2.
    expect: { status: "optimal", f: -338000020, x: [3, 0, 4] },
  },
  {
    name: "unbounded-parallel-rows",
    about:
      "The ray runs between nearly parallel rows, and a point near 1e13 on it that misses a row by 3e-3 is called optimal.",
    problem: {
      H: [
        [64, 0, 32],
        [0, 0, 0],
        [32, 0, 16],
      ],
      c: [-15999818, -8000004, 96],
      A: [
        [-4, -4, 0],
        [-79998, -40000, 1],
        [-239994, -120000, 3],
        [-479996, -240004, 6],
      ],
      lowerA: [-12, -80009, -240018, -480044],
      upperA: [Infinity, -79998, -240018, Infinity],
      lower: [-1, -Infinity, -Infinity],
      upper: [Infinity, 4, -4],
    },
    // (-1, 4, -4) is feasible, and d = (1, -2, -2) has Hd = 0, Ad = (4, 0, 0, 0) and c'd = -2.
    expect: { status: "unbounded" },
  },
];
