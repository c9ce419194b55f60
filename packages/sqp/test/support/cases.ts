// Small problems with known answers, each showing one way that solvers let their users down.

const INF = Infinity;
const sq = (v) => v * v;
const fill = (n, v) => new Array(n).fill(v);
const sum = (x) => x.reduce((total, v) => total + v, 0);
const dot = (a, x) => a.reduce((total, v, i) => total + v * x[i], 0);

// NaN as soon as one entry is zero or negative.
const negativeEntropy = (x) => sum(x.map((v) => v * Math.log(v)));

// Probabilities proportional to 1, 1/4, 1/16, ... on the outcomes 0 to 4.
const geometric = [256, 64, 16, 4, 1].map((v) => v / 341);

export const nlpCases = [
  // Scale
  {
    name: "tiny-objective",
    about: "The objective is of order 1e-8, so an absolute stopping test is already met at the start.",
    problem: {
      x0: [-0.5, 0.1],
      objective: (x) => 1e-9 * (sq(x[0] - 3) + sq(x[1] - 4)),
      inequalities: [(x) => 1 - sq(x[0]) - sq(x[1])],
    },
    expect: { status: "optimal", f: 16e-9, x: [0.6, 0.8], fScale: 16e-9 },
  },
  {
    name: "huge-objective",
    about:
      "The gradient is of order 1e9 while the constraint is of order 1, which ruins a subproblem built on a unit Hessian.",
    problem: {
      x0: [0.1, 0.1, 0.1],
      objective: (x) => -1e9 * (2 * x[0] + 3 * x[1] + 6 * x[2]),
      lower: [-1, -1, -1],
      upper: [1, 1, 1],
      inequalities: [(x) => 1 - dot(x, x)],
    },
    expect: { status: "optimal", f: -7e9, x: [2 / 7, 3 / 7, 6 / 7] },
  },
  {
    name: "steep-start",
    about:
      "The slope is 2e9 at the start and 2 at the answer, so neither the first step nor a scale taken from the first gradient can be trusted.",
    problem: {
      x0: [1e-3, 0],
      objective: (x) => 1 / sq(x[0]) + sq(x[1] - 3),
      lower: [1e-4, -10],
      upper: [10, 10],
      inequalities: [(x) => 3 - x[0] - x[1]],
    },
    expect: { status: "optimal", f: 2, x: [1, 2] },
  },
  {
    name: "mixed-magnitudes",
    about: "One variable is near 1e-6 and the other near 1e6, so no single difference step or step length suits both.",
    problem: {
      x0: [5e-6, 5e6],
      objective: (x) => sq(x[0] / 1e-6) + 16e6 / x[1],
      lower: [1e-8, 1e4],
      upper: [1e-4, 1e8],
      inequalities: [(x) => x[0] / 1e-6 - x[1] / 1e6],
    },
    expect: { status: "optimal", f: 12, x: [2e-6, 2e6] },
  },
  {
    name: "huge-constraint",
    about:
      "The equality is multiplied by 1e8, so its residual swamps the objective and a small step can still leave it far from zero.",
    problem: {
      x0: [3, 0.5],
      objective: (x) => x[0] + 4 * x[1],
      lower: [0.1, 0.1],
      equalities: [(x) => 1e8 * (x[0] * x[1] - 9)],
    },
    expect: { status: "optimal", f: 12, x: [6, 1.5] },
  },
  {
    name: "huge-finite-bounds",
    about: "Bounds of 1e20 stand in for no bound and must not leak into scaling, tolerances or the subproblem.",
    problem: {
      x0: [4, -3, 2],
      objective: (x) => Math.exp(x[0]) + Math.exp(x[1]) + Math.exp(x[2]),
      lower: fill(3, -1e20),
      upper: fill(3, 1e20),
      equalities: [(x) => sum(x)],
      inequalities: [(x) => x[0] - 1],
    },
    expect: { status: "optimal", f: Math.E + 2 * Math.exp(-0.5), x: [1, -0.5, -0.5] },
  },

  // Dependent or degenerate constraints
  {
    name: "duplicate-equality",
    about: "The same sphere is given twice, so the constraint Jacobian is rank deficient everywhere.",
    problem: {
      x0: [2, 1, 1],
      objective: (x) => sq(x[0] - 2) + sq(x[1] - 4) + sq(x[2] - 4),
      equalities: [(x) => dot(x, x) - 9, (x) => dot(x, x) - 9],
    },
    expect: { status: "optimal", f: 9, x: [1, 2, 2] },
  },
  {
    name: "more-equalities-than-variables",
    about:
      "Three distances fix one point in the plane, but their linearisations contradict each other away from that point.",
    problem: {
      x0: [2, 2],
      objective: (x) => x[0] + 2 * x[1],
      equalities: [
        (x) => Math.hypot(x[0], x[1]) - 5,
        (x) => Math.hypot(x[0] - 15, x[1] + 1) - 13,
        (x) => Math.hypot(x[0] + 3, x[1] - 12) - 10,
      ],
    },
    expect: { status: "optimal", f: 11, x: [3, 4] },
  },
  {
    name: "always-zero-equality",
    about: "One equality has only zero coefficients, so it holds everywhere and puts a zero row in the Jacobian.",
    problem: {
      x0: [0, 0],
      objective: (x) => Math.cosh(x[0] - 1) + Math.cosh(x[1] + 2),
      equalities: [(x) => dot([0, 0], x), (x) => x[0] + x[1] - 1],
    },
    expect: { status: "optimal", f: 2 * Math.cosh(1), x: [2, -1] },
  },
  {
    name: "all-gradients-zero",
    about:
      "At the infeasible start the objective and the equality are both stationary, so only curvature or a nudge leads to one of the two minimisers.",
    problem: {
      x0: [0, 0],
      objective: (x) => sq(x[0]) + 4 * sq(x[1]),
      equalities: [(x) => x[0] * x[1] - 2],
    },
    expect: { status: "optimal", f: 8 },
  },
  {
    name: "inconsistent-linearisation",
    about:
      "The problem is feasible, but no point within the bounds satisfies the constraint as linearised at the start.",
    problem: {
      x0: [0.1, 0.05],
      objective: (x) => sq(x[0] - 0.6) + sq(x[1] - 0.8),
      lower: [0, 0],
      upper: [3, 3],
      inequalities: [(x) => sq(x[0]) + sq(x[1]) - 4],
    },
    expect: { status: "optimal", f: 1, x: [1.2, 1.6] },
  },
  {
    name: "start-near-maximum",
    about:
      "The start is just beside a maximum, so the first decrease is tiny and the curvature along the first steps is negative.",
    problem: {
      x0: [2e-4, 1],
      objective: (x) => sq(sq(x[0]) - 1) / 4 + sq(x[1] - 1),
      lower: [0, -5],
      upper: [5, 5],
    },
    expect: { status: "optimal", f: 0, x: [1, 1] },
  },

  // Bounds and domains
  {
    name: "fixed-variable",
    about:
      "One variable has equal bounds and the objective is NaN on both sides of that value, so it cannot be differenced at all.",
    problem: {
      x0: [0, 2, 0],
      objective: (x) => sq(x[0] - x[1]) + sq(x[2] - 3) + Math.sqrt(x[1] - 2) + Math.sqrt(2 - x[1]),
      lower: [-INF, 2, -INF],
      upper: [INF, 2, INF],
      inequalities: [(x) => 5 - sum(x)],
    },
    expect: { status: "optimal", f: 2, x: [1, 2, 2] },
  },
  {
    name: "start-outside-bounds",
    about:
      "The start breaks two one-sided bounds and the objective is NaN there, so it has to be moved before the first evaluation.",
    problem: {
      x0: [-4, 9],
      objective: (x) => x[0] - Math.log(x[0]) - x[1] - 2 * Math.log(5 - x[1]),
      lower: [3, -INF],
      upper: [INF, 4.5],
    },
    expect: { status: "optimal", f: -Math.log(12), x: [3, 3] },
  },
  {
    name: "entropy-without-bounds",
    about: "No bounds keep the probabilities positive, so a full step gives NaN and the line search has to back away.",
    problem: {
      x0: fill(5, 0.2),
      objective: negativeEntropy,
      equalities: [(x) => sum(x) - 1, (x) => dot([0, 1, 2, 3, 4], x) - 112 / 341],
    },
    expect: { status: "optimal", f: negativeEntropy(geometric), x: geometric },
  },
  {
    name: "infinite-slope-at-start",
    about: "The start is on the bounds, where every square root has an infinite slope and is NaN on the other side.",
    problem: {
      x0: [0, 0, 0],
      objective: (x) => -(Math.sqrt(x[0]) + 4 * Math.sqrt(x[1]) + 8 * Math.sqrt(x[2])),
      lower: [0, 0, 0],
      inequalities: [(x) => 9 - sum(x)],
    },
    expect: { status: "optimal", f: -27, x: [1 / 9, 16 / 9, 64 / 9] },
  },

  // No solution
  {
    name: "infeasible-narrow-gap",
    about:
      "Two parallel linear constraints miss each other by 0.001, so steps shrink to nothing at a point that is almost feasible.",
    problem: {
      x0: [3, 3],
      objective: (x) => sq(x[0]) + sq(x[1] - 1),
      lower: [-10, -10],
      upper: [10, 10],
      inequalities: [(x) => 2 * x[0] + x[1] - 4.001, (x) => 4 - 2 * x[0] - x[1]],
    },
    expect: { status: "infeasible" },
  },
  {
    name: "unbounded-ray",
    about:
      "The objective falls at a steady rate along a feasible ray, so the solver has to notice that instead of running out of iterations.",
    problem: {
      x0: [1, 2],
      objective: (x) => -x[0] + 1 / (1 + x[1]),
      lower: [0, 0],
      inequalities: [(x) => 2 * x[1] - x[0]],
    },
    expect: { status: "unbounded" },
  },
];
