import { ball, disc, distanceTo, HS71, hs71Exact, rosenbrock } from "./problems.ts";

/** Problems with one minimum within reach of the start, each with gradients and its answer. */
export const SOLVED = {
  valley: { problem: rosenbrock, x: [1, 1] },
  disc: { problem: disc, x: [0.6, 0.8] },
  hs71: { problem: hs71Exact, x: HS71.x },
  corner: {
    problem: { x0: [0.5, 0.5, 0.5], objective: distanceTo([-1, 0.3, 4]), lower: [0, 0, 0], upper: [1, 1, 1] },
    x: [0, 0.3, 1],
  },
  sphere: {
    problem: {
      x0: [1, 0.5, -0.3],
      objective: { value: ([a, b, c]) => a + 2 * b + 2 * c, gradient: () => [1, 2, 2] },
      equalities: [ball(3)],
    },
    x: [-1, -2, -2],
  },
  decay: {
    problem: {
      x0: [1, 1],
      objective: {
        value: ([a, k]) => Math.exp(a) - 2 * a + Math.cosh(k - 3 * a),
        gradient: ([a, k]) => [Math.exp(a) - 2 - 3 * Math.sinh(k - 3 * a), Math.sinh(k - 3 * a)],
      },
    },
    x: [Math.LN2, 3 * Math.LN2],
  },
};

/** Problems without a minimum. */
export const UNSOLVABLE = {
  pole: {
    x0: [1, 1],
    objective: { value: ([a, b]) => Math.log(a) + b * b, gradient: ([a, b]) => [1 / a, 2 * b] },
    lower: [0, -5],
  },
  apart: {
    x0: [2, 1],
    objective: distanceTo([0, 0]),
    inequalities: [ball(1), { value: ([a, b]) => a + b - 3, gradient: () => [1, 1] }],
  },
};

/**
 * Draws other units and origins, and half of the time leaves each as it is. No origin is so far that double precision
 * loses the answer.
 */
export function drawUnits(random, { x0, equalities = [], inequalities = [] }) {
  const power = (least, most) => (random() < 0.5 ? 10 ** (least + (most - least) * random()) : undefined);
  const factor = () => power(-9, 9) ?? 1;
  const shift = (most) => (random() < 0.5 ? -1 : 1) * (power(0, most) ?? 0);
  return {
    f: { factor: factor(), shift: shift(6) },
    rows: [...equalities, ...inequalities].map(factor),
    x: x0.map(() => ({ factor: factor(), shift: shift(5) })),
  };
}

/** The problem in the variables factor · (x + shift), with each function changed likewise; and the way back. */
export function inOtherUnits(problem, units, withGradients) {
  const there = (x) => x?.map((v, j) => units.x[j].factor * (v + units.x[j].shift));
  const back = (y) => y.map((v, j) => v / units.x[j].factor - units.x[j].shift);
  const convert = ({ value, gradient }, factor, shift = 0) => ({
    value: (y) => factor * (value(back(y)) + shift),
    gradient: withGradients
      ? (y) => gradient(back(y)).map((slope, j) => (factor * slope) / units.x[j].factor)
      : undefined,
  });
  const { equalities = [], inequalities = [] } = problem;
  const rows = [...equalities, ...inequalities].map((row, i) => convert(row, units.rows[i]));
  const converted = {
    x0: there(problem.x0),
    lower: there(problem.lower),
    upper: there(problem.upper),
    objective: convert(problem.objective, units.f.factor, units.f.shift),
    equalities: rows.slice(0, equalities.length),
    inequalities: rows.slice(equalities.length),
  };
  return { problem: converted, back };
}
