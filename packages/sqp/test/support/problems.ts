/** Hock and Schittkowski's problem 71, without gradients. */
export const hs71 = {
  x0: [1, 5, 5, 1],
  objective: ([a, b, c, d]) => a * d * (a + b + c) + c,
  lower: [1, 1, 1, 1],
  upper: [5, 5, 5, 5],
  equalities: [([a, b, c, d]) => a * a + b * b + c * c + d * d - 40],
  inequalities: [([a, b, c, d]) => a * b * c * d - 25],
};
export const HS71 = { x: [1, 4.7429996, 3.82115, 1.3794083], f: 17.0140173 };

export const hs71Exact = {
  ...hs71,
  objective: {
    value: hs71.objective,
    gradient: ([a, b, c, d]) => [d * (2 * a + b + c), a * d, a * d + 1, a * (a + b + c)],
  },
  equalities: [{ value: hs71.equalities[0], gradient: (x) => x.map((v) => 2 * v) }],
  inequalities: [
    { value: hs71.inequalities[0], gradient: ([a, b, c, d]) => [b * c * d, a * c * d, a * b * d, a * b * c] },
  ],
};

/** The answer is (1, 1), some twenty steps away. */
export const rosenbrock = {
  x0: [-1.2, 1],
  objective: {
    value: ([a, b]) => 100 * (b - a * a) ** 2 + (1 - a) ** 2,
    gradient: ([a, b]) => [-400 * a * (b - a * a) - 2 * (1 - a), 200 * (b - a * a)],
  },
};

/** ‖x − centre‖². */
export const distanceTo = (centre) => ({
  value: (x) => x.reduce((sum, v, j) => sum + (v - centre[j]) ** 2, 0),
  gradient: (x) => x.map((v, j) => 2 * (v - centre[j])),
});

/** radius² − ‖x‖². */
export const ball = (radius) => ({
  value: (x) => x.reduce((room, v) => room - v * v, radius * radius),
  gradient: (x) => x.map((v) => -2 * v),
});

/** The answer is (0.6, 0.8), with f = 16 and a multiplier of 4. */
export const disc = { x0: [-0.5, 0.1], objective: distanceTo([3, 4]), inequalities: [ball(1)] };

/** Within the bounds, no point meets the constraint as linearised at the start. The answer is (1.2, 1.6). */
export const inconsistentStart = {
  x0: [0.1, 0.05],
  objective: distanceTo([0.6, 0.8]),
  lower: [0, 0],
  upper: [3, 3],
  constraints: [{ ...distanceTo([0, 0]), lower: 4 }],
};

/** The bound x[0] ≥ 0 binds when `pull` is negative. With a state of that solve, the next begins by holding it. */
export const atBound = (pull) => ({
  x0: [0, 0],
  lower: [0, -Infinity],
  scale: [1, 1],
  objective: distanceTo([pull, 1]),
});

/** Uniform on [0, 1), from a linear congruential generator. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
