// Problems after reports of wrong verdicts, with default options and no gradients. `status` may list several right answers,
// and `evaluations` is a limit.

const INF = Infinity;
const { abs, exp, fround, hypot, log, sin } = Math;
const sq = (v) => v * v;
const sum = (x) => x.reduce((s, v) => s + v, 0);

// A dip in brightness, measured 51 times around a Julian date.
const EPOCH = 2458321.9;
const dip = ([depth, level, centre], t) => level - depth * exp(-sq((t - centre) / 0.04));
const nights = Array.from({ length: 51 }, (_, i) => EPOCH + ((i - 25) * 0.04) / 6);
const brightness = nights.map((t, i) => dip([0.015, 1, EPOCH], t) + 3e-4 * sin(5 * i * i));

export const reportedCases = [
  // No multipliers, kinks and edges
  {
    name: "squared-equality",
    about: "A linear equality is written as a square, so its gradient vanishes wherever it holds.",
    problem: { x0: [0, 0], objective: ([x, y]) => x * x + 2 * y * y, equalities: [([x, y]) => sq(x + y - 3)] },
    expect: { status: "optimal", f: 6, x: [2, 1], tolerance: 1e-3 },
  },
  {
    name: "absolute-equality",
    about: "A linear equality is written as an absolute value, so every feasible point lies on a kink.",
    problem: { x0: [0, 0], objective: ([x, y]) => x * x + 2 * y * y, equalities: [([x, y]) => abs(x + y - 3)] },
    expect: { status: "optimal", f: 6, x: [2, 1], tolerance: 1e-4 },
  },
  {
    name: "least-absolute-line",
    about: "A line fitted by absolute errors. The minimum is a sharp corner, where no gradient is small.",
    problem: {
      x0: [0, 0],
      objective: ([a, b]) => sum([3, 5, 7, 15, 11, 13, 10].map((y, i) => abs(a + b * (i + 1) - y))),
      lower: [-10, 0],
    },
    expect: { status: "optimal", f: 11, x: [1, 2], tolerance: 1e-5 },
  },
  {
    name: "curved-domain-edge",
    about:
      "The objective is NaN outside a disc that a constraint also states, and the minimum is on the rim, with a finite slope.",
    problem: {
      x0: [-0.5, 0.5],
      objective: ([x, y]) => -3 * x - 4 * y + (1 - x * x - y * y) ** 1.5,
      inequalities: [([x, y]) => 1 - x * x - y * y],
    },
    expect: { status: "optimal", f: -5, x: [0.6, 0.8], tolerance: 1e-5 },
  },
  {
    name: "large-value-when-infeasible",
    about:
      "The objective returns 1e10 wherever the constraint is missed, so differences at the answer step over a cliff.",
    problem: {
      x0: [0.1, 0.1],
      objective: ([a, b]) => (a + b > 1 ? 1e10 : sq(a - 2) + sq(b - 1)),
      inequalities: [([a, b]) => 1 - (a + b)],
    },
    expect: { status: "optimal", f: 2, x: [1, 0], tolerance: 1e-5 },
  },
  {
    name: "logarithm-at-the-start",
    about:
      "The start is the corner of the bounds, where a logarithm is infinite. Any point inside the bounds would do.",
    problem: {
      x0: [0, 0],
      objective: ([a, b]) => -log(a) - 2 * log(b),
      lower: [0, 0],
      inequalities: [([a, b]) => 3 - a - b],
    },
    expect: { status: "optimal", f: -2 * log(2), x: [1, 2] },
  },

  // Unbounded, or not
  {
    name: "likelihood-of-equal-samples",
    about:
      "A normal law fitted to three equal samples: f falls without limit as the deviation goes to its bound. No success is right.",
    problem: { x0: [1, 1], objective: ([m, s]) => 3 * log(s) + (3 * sq(2 - m)) / (2 * s * s), lower: [-INF, 0] },
    expect: { status: ["unbounded", "failed", "limit"] },
  },
  {
    name: "exponential-in-a-disc",
    about: "The feasible set is bounded, but f passes -1e100 inside it.",
    problem: {
      x0: [1, 1],
      objective: ([a, b]) => -exp(3 * a + 4 * b),
      lower: [0, 0],
      inequalities: [([a, b]) => 3600 - a * a - b * b],
    },
    expect: { status: "optimal", f: -exp(300), x: [36, 48], tolerance: 1e-4 },
  },

  // Rows
  {
    name: "balance-that-always-holds",
    about: "A flow is split in two, and its balance is zero but for rounding. The differences of that row are noise.",
    problem: {
      x0: [9, 0.7],
      objective: ([flow, share]) => sq(flow * share - 30) + sq(flow * (1 - share) - 20),
      lower: [0, 0],
      upper: [100, 1],
      equalities: [([flow, share]) => flow - flow * share - flow * (1 - share)],
    },
    expect: { status: "optimal", f: 0, x: [50, 0.6] },
  },
  {
    name: "tiny-failure-probability",
    about:
      "A probability must be below 1e-12. The row is of order 0.1 at the start, so a miss of 10,000 times the limit looks like none.",
    problem: {
      x0: [1, 1],
      objective: ([a, b]) => a + b,
      lower: [0, 0],
      inequalities: [([a, b]) => 1e-12 - exp(-a) * exp(-b)],
    },
    expect: { status: "optimal", f: log(1e12), tolerance: 1e-4 },
  },
  {
    name: "ion-product",
    about:
      "Two equal concentrations whose product is 1e-14. A product thousands of times larger must not count as feasible.",
    problem: {
      x0: [1e-3, 1e-3],
      objective: () => 0,
      lower: [0, 0],
      equalities: [([h, oh]) => h * oh - 1e-14, ([h, oh]) => h - oh],
    },
    expect: { status: "optimal", f: 0, x: [1e-7, 1e-7], tolerance: 1e-10 },
  },

  // Sizes and offsets
  {
    name: "nanomolar-binding",
    about:
      "A binding constant of 2e-9 starts at 1. At its bound of 0 the difference step is longer than the whole answer, and shows the wrong sign.",
    problem: {
      x0: [1, 1],
      objective: ([K, top]) => sum([1, 2, 3, 5].map((c) => sq((top * c * 1e-9) / (K + c * 1e-9) - (3 * c) / (2 + c)))),
      lower: [0, 0],
    },
    expect: { status: "optimal", f: 0, x: [2e-9, 3] },
  },
  {
    name: "trillion-behind-a-row",
    about: "A variable of size 1e12 starts at 1, and can grow only if the other gives way along their row.",
    problem: {
      x0: [1, 1],
      objective: ([a, b]) => sq(a / 1e12 - 2) + sq(b - 2),
      lower: [0, 0],
      inequalities: [([a, b]) => 2 - a / 1e12 - b],
    },
    expect: { status: "optimal", f: 2, x: [1e12, 1] },
  },
  {
    name: "julian-date-fit",
    about: "A date near 2.5e6 must be placed within a dip 0.04 wide. Its bounds show that, but its size does not.",
    problem: {
      x0: [0.01, 1, EPOCH + 0.012],
      objective: (p) => sum(nights.map((t, i) => sq((dip(p, t) - brightness[i]) / 3e-4))),
      lower: [0, 0, EPOCH - 0.12],
      upper: [1, 2, EPOCH + 0.12],
    },
    expect: { status: "optimal", f: 23.934112877, tolerance: 1e-5 },
  },
  {
    name: "keep-out-on-a-map",
    about: "The nearest point outside a circle of 10 m, in map coordinates of millions of metres.",
    problem: {
      x0: [500003, 5400001],
      objective: ([x, y]) => sq(x - 500003) + sq(y - 5400004),
      inequalities: [([x, y]) => hypot(x - 5e5, y - 5.4e6) - 10],
    },
    expect: { status: "optimal", f: 25 },
  },
  {
    name: "huge-fixed-cost",
    about:
      "A constant of 1e12 hides a fall of 25, which is still 200,000 times the rounding in f. The start is no answer.",
    problem: {
      x0: [0.5, 0.5],
      objective: ([a, b]) => 1e12 + 100 * (sq(a - 0.1) + sq(b - 0.8)),
      lower: [0, 0],
      upper: [1, 1],
    },
    expect: { status: "optimal", f: 1e12, fScale: 25, tolerance: 1e-2 },
  },

  // Rounded values
  {
    name: "rounded-constraint",
    about: "A constraint is rounded to four decimals, so short differences find it flat. The problem is feasible.",
    problem: {
      x0: [1, 1],
      objective: ([a, b]) => a + b,
      lower: [0, 0],
      inequalities: [([a, b]) => Number((a * b).toFixed(4)) - 25],
    },
    expect: { status: ["optimal", "failed"], f: 10, tolerance: 1e-3 },
  },
  {
    name: "one-rounded-input",
    about:
      "A price is rounded to cents inside the model. The other variable is smooth, so f does not look flat as a whole.",
    problem: {
      x0: [10, 10],
      objective: ([a, b]) => {
        const price = Math.round(a * 100) / 100;
        return -price * (100 - 2 * price) - b * (80 - b);
      },
      lower: [0, 0],
    },
    expect: { status: "optimal", f: -2850, x: [25, 40], tolerance: 1e-4 },
  },
  {
    name: "single-precision-box",
    about: "Both functions return single precision. The error in f must not be thousands of times that.",
    problem: {
      x0: [1, 1, 1],
      objective: ([a, b, c]) => fround(a * b + 2 * c * (a + b)),
      lower: [0.1, 0.1, 0.1],
      inequalities: [([a, b, c]) => fround(a * b * c) - 500],
    },
    expect: { status: "optimal", f: 300, tolerance: 5e-5 },
  },

  // Others
  {
    name: "objective-changes-its-argument",
    about: "The objective subtracts its target in place. The constraint must still see the point itself.",
    problem: {
      x0: [0, 0],
      objective: (x) => {
        x[0] -= 3;
        x[1] -= 4;
        return sq(x[0]) + sq(x[1]);
      },
      inequalities: [(x) => 3 - x[0] - x[1]],
    },
    expect: { status: "optimal", f: 8 },
  },
  {
    name: "wrong-side-of-an-obstacle",
    about:
      "The start, the centre of a disc and the target inside it are in line. The first point met on the rim is the farthest from the target.",
    problem: {
      x0: [0, 0],
      objective: ([x, y]) => sq(x - 4.4) + sq(y - 3.3),
      inequalities: [([x, y]) => sq(x - 4) + sq(y - 3) - 4],
    },
    expect: { status: "optimal", f: 2.25, x: [5.6, 4.2] },
  },
  {
    name: "tune-by-absolute-error",
    about: "A frequency is matched by its absolute error in percent, which is zero along a curve.",
    problem: {
      x0: [0.2, 0.015],
      objective: ([l, h]) => (100 * abs(120 - (900 * h) / (l * l))) / 120,
      lower: [0.05, 0.005],
      upper: [0.5, 0.05],
      inequalities: [([l, h]) => 0.01 - l * h],
    },
    expect: { status: "optimal", f: 0, tolerance: 1e-4, evaluations: 3000 },
  },
  {
    name: "decay-in-large-units",
    about: "With the data in units of 1 this fit succeeds. In units of 1e5 the same answer must still be a success.",
    problem: {
      x0: [1e5, 0.001],
      objective: ([a, k]) =>
        sum(
          [1, 2, 3, 4, 5, 6, 7, 8].map((t, i) => sq(a * exp(-100 * k * t) - 1e5 * (exp(-t / 4) + 0.01 * sin(7 * i)))),
        ),
    },
    expect: { status: "optimal", f: 3392089.126 },
  },
  {
    name: "steep-cost-against-a-bound",
    about: "A slope of 1e15 that a bound holds must not excuse the other variables.",
    problem: {
      x0: [1, -1.2, 1],
      objective: ([a, b, c]) => 1e15 * a + 100 * sq(c - b * b) + sq(1 - b),
      lower: [0, -INF, -INF],
    },
    expect: { status: "optimal", f: 0, tolerance: 1e-5 },
  },
  {
    name: "exponential-under-a-linear-row",
    about: "A row in A stops x, as a bound would, after f has passed -1e100.",
    problem: { x0: [1, 1], objective: ([a]) => -exp(a), lower: [0, 0], A: [[1, 1]], lowerA: [-INF], upperA: [300] },
    expect: { status: "optimal", f: -exp(300), x: [300, 0], tolerance: 1e-4 },
  },
];
