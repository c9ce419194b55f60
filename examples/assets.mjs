// The portfolio of 200 assets with the least risk for a wanted return, from arrays of data.
// Run it with `karush solve examples/assets.mjs`.
import { Model, math, sum } from "karush";

const COUNT = 200;
const SECTORS = 8;

// Made-up data: every asset follows the market and its sector, and has some risk of its own.
const assets = Array.from({ length: COUNT }, (_, i) => {
  const beta = 0.9 + 0.5 * Math.sin(1.7 * i);
  const ownRisk = 0.2 + 0.1 * Math.cos(2.3 * i);
  return { beta, ownRisk, sector: i % SECTORS, mean: 0.02 + 0.05 * beta + 0.02 * Math.sin(0.9 * i) };
});
export const means = assets.map((asset) => asset.mean);
export const covariance = assets.map((a) =>
  assets.map((b) => 0.02 * a.beta * b.beta + (a.sector === b.sector ? 0.01 : 0) + (a === b ? a.ownRisk ** 2 : 0)),
);

const model = new Model({ name: "200 assets" });
export const weights = model.variables(COUNT, { name: "weights", lower: 0, upper: 0.03, start: 1 / COUNT });
const dot = (factors) => sum(weights.map((weight, i) => math`${factors[i]} * ${weight}`));

export const wanted = model.parameter(0.08);
model.minimize(dot(covariance.map(dot)), { name: "variance" });
export const budget = model.constrain(math`${sum(weights)} = 1`, { name: "budget" });
export const reach = model.constrain(math`${dot(means)} >= ${wanted}`, { name: "return" });

export default model;
