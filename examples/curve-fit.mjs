// A curve fit with constraints: a drug's concentration in the blood as the sum of a fast and a slow decay.
// Solve it with `karush solve examples/curve-fit.mjs`.

// Hours, and mg/l. They are made up: 7·exp(−1.5t) + 3·exp(−0.2t), with errors of up to 2%.
const times = [0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 12];
const measured = [7.74, 5.93, 4.07, 2.93, 2.39, 1.7, 1.38, 0.89, 0.61, 0.275];

const model = ([fast, fastRate, slow, slowRate], t) => fast * Math.exp(-fastRate * t) + slow * Math.exp(-slowRate * t);

export default {
  name: "decay",
  variableNames: ["fast", "fast rate", "slow", "slow rate"],
  x0: [5, 1, 5, 0.1],
  lower: [0, 0.01, 0, 0.01],
  objective: (x) => times.reduce((sum, t, i) => sum + (model(x, t) / measured[i] - 1) ** 2, 0),
  // The dose fixes the concentration at the start.
  equalities: [{ name: "dose", value: (x) => model(x, 0) - 10, linear: true }],
  // Without this the two terms could trade places.
  inequalities: [
    { name: "distinct rates", value: ([, fastRate, , slowRate]) => fastRate - 2 * slowRate, linear: true },
  ],
  // The area under the curve is known from another measurement.
  constraints: [
    {
      name: "area",
      value: ([fast, fastRate, slow, slowRate]) => fast / fastRate + slow / slowRate,
      lower: 18,
      upper: 19.5,
    },
  ],
};
