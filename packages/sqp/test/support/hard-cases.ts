// Problems as people write them, without gradients: kinks, edges, poles, rounding, offsets and odd units.

const INF = Infinity;
const { abs, cos, exp, fround, hypot, log, max, round, sin, sqrt } = Math;
const sq = (v) => v * v;
const sum = (x) => x.reduce((total, v) => total + v, 0);
const range = (n) => Array.from({ length: n }, (_, i) => i);
const rosenbrock = (a, b) => 100 * sq(b - a * a) + sq(1 - a);
const solved = (f, x, tolerance, more) => ({ status: "optimal", f, x, tolerance, ...more });
const noSuccess = { status: ["unbounded", "failed", "limit"] };

/** In [−1, 1], and fixed by the bits of x. */
function jitter(x) {
  let hash = 7;
  for (const word of new Uint32Array(Float64Array.from(x).buffer)) {
    hash = Math.imul(hash ^ word, 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  }
  return hash / 2 ** 31;
}

const NOON = 1.7e9;
const pulse = (t, centre, height) => height * exp(-sq((t - centre) / 3));
const [EAST, NORTH] = [4.5e5, 6.1e6];

export const hardCases = [
  // Kinks
  ["median", { x0: [0], objective: ([a]) => sum([1, 4, 6, 30, 100].map((v) => abs(a - v))) }, solved(125, [6])],
  [
    "largest-of-three",
    { x0: [2, 2], objective: ([a, b]) => max(a * a + b ** 4, sq(2 - a) + sq(2 - b), 2 * exp(b - a)) },
    solved(1.9522245),
  ],
  [
    "distance-to-a-point",
    { x0: [0, 0, 0], objective: ([a, b, c]) => hypot(a - 1, b - 2, c + 3) },
    solved(0, [1, 2, -3], 1e-6, { evaluations: 1500 }),
  ],
  [
    "depot-at-the-heavy-town",
    { x0: [3, 3], objective: ([a, b]) => 5 * hypot(a - 1, b - 1) + hypot(a - 4, b - 5) + hypot(a - 1, b - 7) },
    solved(11, [1, 1]),
  ],
  [
    "depot-on-a-map",
    {
      x0: [EAST + 30, NORTH + 30],
      objective: ([a, b]) =>
        5 * hypot(a - EAST - 10, b - NORTH - 10) +
        hypot(a - EAST - 40, b - NORTH - 50) +
        hypot(a - EAST - 10, b - NORTH - 70),
    },
    solved(110, undefined, 1e-5),
  ],
  [
    "lasso",
    { x0: [1, 1, 1, 1, 1, 1], objective: (x) => sum(x.map((v, j) => sq(v - (j - 2) * 0.4) + abs(v))) },
    solved(2.37, [-0.3, 0, 0, 0, 0.3, 0.7]),
  ],
  [
    "chebyshev-line",
    { x0: [0, 0], objective: ([a, b]) => max(...range(11).map((i) => abs(a + (b * i) / 10 - sq(i / 10)))) },
    solved(0.125, [-0.125, 1]),
  ],
  [
    "absolute-cubic-fit",
    {
      x0: [0, 0, 0, 0],
      objective: ([a, b, c, d]) =>
        sum(
          range(21).map((i) => {
            const t = i / 10 - 1;
            return abs(a - 1 + (b - 2) * t + (c + 1) * t * t + (d - 0.5) * t ** 3 + (i % 7 === 3 ? 5 : 0));
          }),
        ),
    },
    solved(15, [1, 2, -1, 0.5]),
  ],
  [
    "exact-penalty",
    { x0: [0, 0], objective: ([a, b]) => sq(a - 2) + sq(b - 1) + 1e4 * abs(a + b - 1) },
    solved(2, [1, 0], 1e-5),
  ],
  [
    "corner-of-a-diamond",
    { x0: [0.1, 0.2], objective: ([a, b]) => sq(a - 3) + sq(b - 0.5), inequalities: [([a, b]) => 1 - abs(a) - abs(b)] },
    solved(4.25, [1, 0]),
  ],
  [
    "largest-under-a-limit",
    { x0: [0, 0, 0], objective: ([a, b, c]) => -a - 2 * b - 3 * c, inequalities: [(x) => 2 - max(...x)] },
    solved(-12, [2, 2, 2]),
  ],
  [
    "absolute-error-on-a-circle",
    { x0: [1, 0.2], objective: ([a, b]) => 3 * abs(a - b) - a, equalities: [([a, b]) => a * a + b * b - 2] },
    solved(-1, [1, 1]),
  ],
  [
    "tuned-ratio",
    { x0: [3, 7], objective: ([r, c]) => abs(1 / (r * c) - 0.25), lower: [0.1, 0.1] },
    solved(0, undefined, 1e-6, { evaluations: 1500 }),
  ],
  [
    "hinges-all-met",
    { x0: [0, 0], objective: ([a, b]) => sq(max(0, 3 - a - b)) + sq(max(0, a + b - 3.01)) + sq(max(0, a - b)) },
    solved(0),
  ],
  [
    "distance-as-equality",
    {
      x0: [0, 0, 0],
      objective: ([a, b, c]) => sq(a) + sq(b) + sq(c - 1),
      equalities: [([a, b]) => hypot(a - 1, b - 2)],
    },
    solved(5, [1, 2, 1], 1e-4),
  ],
  [
    "absolute-product",
    { x0: [1, 1], objective: ([a, b]) => a + 4 * b, lower: [0.1, 0.1], equalities: [([a, b]) => abs(a * b - 9)] },
    solved(12, [6, 1.5], 1e-4),
  ],

  // Edges and cliffs
  [
    "undefined-beyond-a-row",
    {
      x0: [0.2, 0.3],
      objective: ([a, b]) => (a + 2 * b > 2 ? NaN : sq(a - 2) + sq(b - 2.5)),
      inequalities: [([a, b]) => 2 - a - 2 * b],
    },
    solved(5, [1, 0.5], 1e-5),
  ],
  [
    "undefined-outside-an-ellipsoid",
    {
      x0: [0.1, 0, -0.2],
      objective: ([a, b, c]) => -a - 2 * b - 2 * c + sqrt(9 - a * a - b * b - c * c) ** 3,
      inequalities: [([a, b, c]) => 9 - a * a - b * b - c * c],
    },
    solved(-9, [1, 2, 2], 1e-5),
  ],
  [
    "penalty-value-outside-a-disc",
    {
      x0: [0, 0],
      objective: ([a, b]) => (a * a + b * b > 1 ? 1e6 : sq(a - 3) + sq(b - 4)),
      inequalities: [([a, b]) => 1 - a * a - b * b],
    },
    solved(16, [0.6, 0.8], 1e-5),
  ],
  [
    "infinite-below-a-row",
    {
      x0: [3, 3],
      objective: ([a, b]) => (a * b < 4 ? INF : a + 4 * b),
      lower: [0, 0],
      inequalities: [([a, b]) => a * b - 4],
    },
    solved(8, [4, 1], 1e-5),
  ],
  [
    "reciprocal-at-the-start",
    { x0: [0, 1], objective: ([a, b]) => 4 / a + a - log(1 - b) - log(b), lower: [0, 0], upper: [10, 1] },
    solved(4 + log(4), [2, 0.5]),
  ],
  [
    "entropy-from-a-vertex",
    {
      x0: [1, 0, 0],
      objective: (x) => sum(x.map((p) => p * log(p))),
      lower: [0, 0, 0],
      equalities: [(x) => sum(x) - 1],
    },
    solved(-log(3), [1 / 3, 1 / 3, 1 / 3]),
  ],

  // Unbounded, or not
  ["logarithm-to-its-bound", { x0: [1, 1], objective: ([a, b]) => log(a) + sq(b - 2), lower: [0, -INF] }, noSuccess],
  ["pole-at-an-upper-bound", { x0: [0], objective: ([a]) => -1 / (2 - a), upper: [2] }, noSuccess],
  [
    "pole-behind-a-row",
    { x0: [2, 1], objective: ([a, b]) => log(a - b) + sq(b), inequalities: [([a, b]) => a - b] },
    noSuccess,
  ],
  [
    "root-to-its-bound",
    { x0: [2, 3], objective: ([a, b]) => sqrt(a) + sq(b - 1), lower: [0, -INF] },
    solved(0, [0, 1], 1e-5),
  ],
  [
    "exponential-under-a-curve",
    { x0: [1, 1], objective: ([a, b]) => -exp(a * b), lower: [0, 0], inequalities: [([a, b]) => 40 - a - b] },
    solved(-exp(400), [20, 20], 1e-4),
  ],
  [
    "power-on-a-circle",
    { x0: [1, 1], objective: ([a]) => -(a ** 80), equalities: [([a, b]) => a * a + b * b - 1e4] },
    solved(-1e160, [100, 0], 1e-4),
  ],
  [
    "exponential-beside-a-row",
    { x0: [1, 1], objective: ([a, b]) => -exp(a) + b * b, inequalities: [([a, b]) => a - b] },
    { status: "unbounded" },
  ],
  [
    "top-of-a-circle",
    { x0: [0, 3], objective: ([, b]) => b, equalities: [([a, b]) => a * a + b * b - 1] },
    solved(-1, [0, -1]),
  ],
  [
    "far-side-of-a-sphere",
    {
      x0: [0, 0, 0],
      objective: ([a, b, c]) => sq(a - 3.3) + sq(b - 6.6) + sq(c - 6.6),
      inequalities: [([a, b, c]) => sq(a - 3) + sq(b - 6) + sq(c - 6) - 4],
    },
    solved(1.21),
  ],

  // Rows
  [
    "identity-as-a-row",
    {
      x0: [0.3, 2],
      objective: ([a, b]) => sq(a - 1) + sq(b + 1),
      equalities: [([a, b]) => sq(sin(a + b)) + sq(cos(a + b)) - 1],
    },
    solved(0, [1, -1]),
  ],
  [
    "shares-that-always-add-up",
    {
      x0: [1, 2, 3],
      objective: ([a, b, c]) => sq(a - 5) + sq(b - 1) + sq(c - 7) + 1,
      lower: [0.1, 0.1, 0.1],
      equalities: [(x) => sum(x.map((v) => (1000 * v) / sum(x))) - 1000],
    },
    solved(1, [5, 1, 7]),
  ],
  [
    "rare-failure",
    { x0: [1], objective: ([a]) => a, inequalities: [([a]) => 1e-15 - exp(-a * a)], lower: [0] },
    solved(sqrt(log(1e15)), undefined, 1e-5),
  ],
  [
    "solubility-product",
    {
      x0: [1, 1],
      objective: () => 0,
      lower: [0, 0],
      equalities: [([a, b]) => a * b * b - 4e-18, ([a, b]) => b - 2 * a],
    },
    solved(0, [1e-6, 2e-6], 1e-11),
  ],
  [
    "acid",
    {
      x0: [0.1, 0.1],
      objective: () => 0,
      lower: [0, 0],
      equalities: [([h, oh]) => h * oh - 1e-14, ([h, oh]) => h - oh - 1e-5],
    },
    solved(0, [1.0001e-5, 9.999e-10], 1e-13),
  ],
  [
    "product-too-large",
    { x0: [1, 1], objective: ([a, b]) => a + b, lower: [1e-6, 1e-6], equalities: [([a, b]) => a * b - 1e-14] },
    { status: ["infeasible", "failed"] },
  ],
  [
    "row-in-huge-units",
    {
      x0: [3, 0.5],
      objective: ([a, b]) => a + 4 * b,
      lower: [0.1, 0.1],
      equalities: [([a, b]) => 1e15 * a * b - 1e15 * sqrt(82) + 0.3],
    },
    solved(4 * 82 ** 0.25),
  ],

  // Sizes and offsets
  [
    "picofarad",
    {
      x0: [1, 1],
      objective: ([c, gain]) => sum([1, 2, 4, 8].map((w) => sq(gain / (1 + w * 1e11 * c) - 2 / (1 + w * 0.5)))),
      lower: [0, 0],
    },
    solved(0, [5e-12, 2]),
  ],
  ["nanometre", { x0: [1e-9, 1], objective: ([a, b]) => 3 + rosenbrock(a * 1e9 - 2, b) }, solved(3)],
  [
    "national-budget",
    {
      x0: [0, 0],
      objective: ([a, b]) => -log(1 + a / 1e12) - 2 * log(1 + b),
      lower: [0, 0],
      inequalities: [([a, b]) => 4 - a / 1e12 - b],
    },
    solved(-log(32), [1e12, 3], 1e-5),
  ],
  [
    "far-from-its-start",
    { x0: [1, 1], objective: ([a, b]) => sq(a / 1e10 - 3) + sq(b - a / 1e10) },
    solved(0, [3e10, 3]),
  ],
  [
    "timestamp",
    {
      x0: [NOON + 2, 1],
      objective: ([centre, height]) =>
        1 + sum(range(21).map((i) => sq(pulse(NOON + i - 10, centre, height) - pulse(NOON + i - 10, NOON, 2)))),
    },
    solved(1),
  ],
  [
    "beacons-on-a-map",
    {
      x0: [EAST + 1, NORTH + 1],
      objective: ([a, b]) =>
        sum(
          [
            [0, 0, 5],
            [6, 0, 5],
            [3, 10, 6],
          ].map(([u, v, d]) => sq(hypot(a - EAST - u, b - NORTH - v) - d)),
        ),
    },
    solved(0),
  ],
  [
    "fence-on-a-map",
    {
      x0: [EAST, NORTH],
      objective: ([a, b]) => 3 * (a - EAST) + 4 * (b - NORTH),
      inequalities: [([a, b]) => 4 - sq(a - EAST) - sq(b - NORTH)],
    },
    solved(-10),
  ],
  [
    "valley-on-a-plateau",
    { x0: [-1.2, 1], objective: ([a, b]) => 1e9 + rosenbrock(a, b) },
    solved(1e9, undefined, 1e-4, { fScale: 1 }),
  ],
  [
    "fixed-cost-on-a-disc",
    { x0: [0, 0], objective: ([a, b]) => 1e13 + 30 * a + 40 * b, inequalities: [([a, b]) => 1 - a * a - b * b] },
    solved(1e13 - 50, undefined, 1e-2, { fScale: 50 }),
  ],
  [
    "steep-cost-against-a-row",
    { x0: [1, 3, 1], objective: ([a, b, c]) => 1e12 * a + sq(b - 1) + sq(c - b), inequalities: [([a]) => a] },
    solved(0, undefined, 1e-3),
  ],
  ["stiff-and-slack", { x0: [3, 3], objective: ([a, b]) => 1e14 * sq(a - 1) + sq(b - 1) }, solved(0, [1, 1])],

  // Rounded and noisy values
  [
    "single-precision-valley",
    { x0: [-1.2, 1], objective: ([a, b]) => fround(1 + rosenbrock(a, b)) },
    solved(1, undefined, 2e-5),
  ],
  [
    "single-precision-inputs",
    { x0: [3, 1], objective: ([a, b]) => 2 + sq(fround(a) - 1.3) + sq(fround(a) * fround(b) - 2) },
    solved(2),
  ],
  [
    "single-precision-circle",
    { x0: [2, 1], objective: ([a, b]) => fround(3 * a + 4 * b), equalities: [([a, b]) => fround(a * a + b * b) - 25] },
    solved(-25, undefined, 1e-5),
  ],
  [
    "cost-in-cents",
    { x0: [5, 5], objective: ([a, b]) => round(100 * (500 + sq(a - 20) + 3 * sq(b - a / 2))) / 100 },
    solved(500, undefined, 2e-4),
  ],
  [
    "length-in-millimetres",
    { x0: [1, 1], objective: ([a, b]) => 1 + sq(round(a * 1000) / 1000 - 2.5) + sq(b - round(a * 1000) / 1000) },
    solved(1, undefined, 1e-4),
  ],
  [
    "rounded-input-on-a-row",
    {
      x0: [1, 1],
      objective: ([a, b]) => -(round(a * 1000) / 1000) * b,
      lower: [0, 0],
      inequalities: [([a, b]) => 20 - a - b],
    },
    solved(-100, undefined, 5e-4),
  ],
  [
    "rounded-stress",
    {
      x0: [1, 1],
      objective: ([a, b]) => a + 4 * b,
      lower: [0.1, 0.1],
      inequalities: [([a, b]) => 10 - Number((90 / (a * b)).toFixed(3))],
    },
    solved(12, undefined, 1e-3),
  ],
  [
    "undeclared-noise",
    { x0: [3, 2], objective: (x) => (1 + sq(x[0] - 1) + 10 * sq(x[1] - x[0])) * (1 + 1e-7 * jitter(x)) },
    solved(1, undefined, 1e-5),
  ],
  [
    "noisy-row",
    {
      x0: [0, 0],
      objective: ([a, b]) => sq(a - 3) + sq(b - 4),
      inequalities: [(x) => 1 - sq(x[0]) - sq(x[1]) + 1e-9 * jitter(x)],
    },
    solved(16, [0.6, 0.8]),
  ],

  // Functions that change their argument
  [
    "sorts-in-place",
    {
      x0: [1, 2, 3],
      objective: (x) => sum(x.sort((a, b) => a - b).map(sq)),
      equalities: [([a, b, c]) => 3 * a + 2 * b + c - 14],
    },
    solved(14, [3, 2, 1]),
  ],
  [
    "row-scales-in-place",
    {
      x0: [0, 0],
      objective: ([a, b]) => sq(a - 3) + sq(b - 4),
      inequalities: [(x) => 4 - x.fill(2 * x[0], 0, 1)[0], ([a, b]) => 3 - a - b],
    },
    solved(8, [1, 2]),
  ],
].map(([name, problem, expect]) => ({ name, problem, expect }));
