import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import portfolio, { budget, covariance, means, reach, weights } from "../examples/assets.mjs";
import { solve } from "../src/index.ts";

// The examples make their models with the built package, so `solve` here meets a model from another bundle.
const root = fileURLToPath(new URL("..", import.meta.url));
const node = (...args) => execFileSync(process.execPath, args, { cwd: root, encoding: "utf8", maxBuffer: 2 ** 26 });
const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);

test("the controller rights the pole and brings the cart home, within its limits", () => {
  const lines = node("examples/cart-pole/simulate.mjs").trim().split("\n").slice(1);
  const records = lines.map((line) => line.split(/ +/).map(Number));
  expect(records.filter(([, position, , force]) => Math.abs(position) > 1 || Math.abs(force) > 10)).toEqual([]);
  const [time, position, angle] = records.at(-1);
  expect([records[0][2], time]).toEqual([0.35, 4]);
  expect(Math.hypot(position, angle)).toBeLessThan(0.02);
});

test("the 200 assets meet the KKT conditions, which for a convex problem prove the least risk", () => {
  const answer = solve(portfolio);
  const [w, prices] = [answer.value(weights), answer.multiplier(weights)];
  const [ofBudget, ofReach] = answer.multiplier([budget, reach]);
  expect([answer.success, ofReach > 0]).toEqual([true, true]);
  expect([w.reduce((a, b) => a + b), dot(means, w)]).toEqual([expect.closeTo(1, 7), expect.closeTo(0.08, 7)]);
  for (const [i, row] of covariance.entries()) {
    expect(2 * dot(row, w)).toBeCloseTo(ofBudget + ofReach * means[i] + prices[i], 6);
    expect(Math.abs(prices[i] * (prices[i] > 0 ? w[i] : 0.03 - w[i]))).toBeLessThan(1e-8);
  }
});

test("the slide of 100,000 variables is the cycloid", () => {
  const args = ["dist/cli.js", "solve", "examples/brachistochrone.mjs", "--json", "--silent"];
  const { success, x, values } = JSON.parse(node(...args));
  expect([success, x.length > 100_000]).toEqual([true, true]);
  // Half a turn of a wheel of radius 1, at a steady rate.
  expect(values.time).toBeCloseTo(Math.PI / Math.sqrt(9.81), 5);
  expect([values.across[12_500], values.down[12_500]]).toEqual([Math.PI / 2 - 1, 1].map((v) => expect.closeTo(v, 3)));
});
