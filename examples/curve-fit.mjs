// A curve fit with weights and constraints: a drug's concentration in the blood as the sum of a fast and a slow decay.
// Run it with `node examples/curve-fit.mjs`.
import { fitCurve } from "karush";

// Hours, and mg/l. They are made up: 7·exp(−1.5t) + 3·exp(−0.2t), with errors of up to 2%.
const times = [0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 12];
const measured = [7.74, 5.93, 4.07, 2.93, 2.39, 1.7, 1.38, 0.89, 0.61, 0.275];

const model = (t, [fast, fastRate, slow, slowRate]) => fast * Math.exp(-fastRate * t) + slow * Math.exp(-slowRate * t);
const area = ([fast, fastRate, slow, slowRate]) => fast / fastRate + slow / slowRate;
const variableNames = ["fast", "fast rate", "slow", "slow rate"];

const { status, x, standardErrors, degreesOfFreedom } = fitCurve({
  model,
  // Each error is a share of its value. The fit finds out what share.
  data: { x: times, y: measured, sigma: measured },
  variableNames,
  x0: [5, 1, 5, 0.1],
  lower: [0, 0.01, 0, 0.01],
  // The dose fixes the concentration at the start.
  equalities: [(x) => model(0, x) - 10],
  // Without this the two terms could trade places.
  inequalities: [([, fastRate, , slowRate]) => fastRate - 2 * slowRate],
  // The area under the curve is known from another measurement.
  constraints: [{ name: "area", value: area, lower: 18, upper: 19.5 }],
});

console.log(`status: ${status}, with ${degreesOfFreedom} degrees of freedom`);
for (const [j, name] of variableNames.entries()) {
  console.log(`${name}: ${x[j].toFixed(4)} ± ${standardErrors[j].toFixed(4)}`);
}
console.log(`area: ${area(x).toFixed(4)}`);
