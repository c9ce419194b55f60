// A portfolio: the highest expected return within a limit on risk. Run it with `node examples/portfolio.mjs`.
import { minimize } from "karush";

// Made-up yearly figures.
const assets = ["bonds", "property", "shares", "ventures"];
const returns = [0.03, 0.055, 0.08, 0.12];
const covariance = [
  [0.0025, 0.001, 0.0005, 0],
  [0.001, 0.0144, 0.008, 0.009],
  [0.0005, 0.008, 0.0324, 0.03],
  [0, 0.009, 0.03, 0.1225],
];

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const exposure = (weights) => covariance.map((row) => dot(row, weights));
const risk = (weights) => Math.sqrt(dot(weights, exposure(weights)));
const riskGradient = (weights) => exposure(weights).map((value) => value / risk(weights));

const result = minimize({
  x0: [0.25, 0.25, 0.25, 0.25],
  maximize: true,
  objective: { value: (weights) => dot(returns, weights), gradient: () => returns, linear: true },
  constraints: [{ name: "risk", value: risk, gradient: riskGradient, upper: 0.1 }],
  // All is invested, nothing is sold short, and no asset takes more than half.
  A: [[1, 1, 1, 1]],
  lowerA: [1],
  upperA: [1],
  lower: [0, 0, 0, 0],
  upper: [0.5, 0.5, 0.5, 0.5],
});
if (!result.success) throw new Error(result.termination.message);

const percent = (share) => `${(100 * share).toFixed(2)}%`;
for (const [i, asset] of assets.entries()) console.log(`${asset}: ${percent(result.x[i])}`);
console.log(`return: ${percent(result.f)}`);
console.log(`risk: ${percent(risk(result.x))}`);
// A multiplier is the derivative of the best f with respect to the bound.
console.log(`one more point of risk would add: ${percent(0.01 * result.multipliers.constraints[0])}`);
