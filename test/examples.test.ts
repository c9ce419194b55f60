import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import plant from "../examples/alkylation.mjs";
import trajectory from "../examples/trajectory.mjs";
import { minimize } from "../src/index.ts";

// The examples run as a user runs them, on the built package.
const root = fileURLToPath(new URL("..", import.meta.url));
const node = async (...args) => (await promisify(execFile)(process.execPath, args, { cwd: root })).stdout;
const solve = async (file) => JSON.parse(await node("dist/cli.js", "solve", file, "--json", "--silent"));
const figure = (text, label) => Number.parseFloat(text.split(`${label}: `)[1]);

test("each line of the sweep is the answer of a cold solve", async () => {
  const lines = (await node("examples/sweep.mjs")).trim().split("\n").slice(1);
  expect(lines).toHaveLength(20);
  for (const [price, profit] of lines.map((line) => line.trim().split(/ +/).map(Number))) {
    const cold = minimize({ ...plant, objective: (x) => plant.objective.value(x) + (price - 5.04) * x[0] });
    expect(profit).toBeCloseTo(-cold.f, 1);
  }
});

test("the curve fit finds the decays behind its data, within the limit on the area", async () => {
  const text = await node("examples/curve-fit.mjs");
  const x = ["fast", "fast rate", "slow", "slow rate"].map((name) => figure(text, name));
  expect(text).toMatch(/status: (optimal|acceptable), with 8 degrees/);
  for (const [j, planted] of [7, 1.5, 3, 0.2].entries()) expect(Math.abs(x[j] / planted - 1)).toBeLessThan(0.03);
  expect(x[0] + x[2]).toBeCloseTo(10, 3);
  expect(figure(text, "area")).toBe(19.5);
});

test("the portfolio is the closed form's, since no bound binds", async () => {
  const text = await node("examples/portfolio.mjs");
  // Markowitz: weights = C⁻¹(a·returns + b), with a and b such that they sum to 1 and the risk is 10%.
  const closedForm = { bonds: 29.89, property: 31.45, shares: 26.31, ventures: 12.35 };
  for (const [asset, share] of Object.entries(closedForm)) expect(figure(text, asset)).toBeCloseTo(share, 1);
  expect(figure(text, "risk")).toBe(10);
});

test("the external program leads to the can whose height is its diameter", async () => {
  const text = await node("examples/external/optimize.mjs");
  const radius = Math.cbrt(330 / (2 * Math.PI));
  expect(text).toMatch(/status: (optimal|acceptable)/);
  expect(figure(text, "radius")).toBeCloseTo(radius, 2);
  expect(figure(text, "height")).toBeCloseTo(2 * radius, 2);
});

test("the trajectory keeps all 3618 limits, and its multipliers prove it stationary", async () => {
  const { success, x, f, multipliers } = await solve("examples/trajectory.mjs");
  const { objective, inequalities } = trajectory;
  expect([success, x.length, inequalities.length]).toEqual([true, 51, 3618]);
  const values = inequalities.map(({ value }) => value(x));
  expect(Math.min(...values)).toBeGreaterThan(-1e-6);
  const binding = multipliers.inequalities.flatMap((weight, i) => (weight === 0 ? [] : [{ weight, i }]));
  expect(binding.filter(({ weight, i }) => weight < 0 || values[i] > 1e-4)).toEqual([]);

  const lagrangian = (at) =>
    binding.reduce((sum, { weight, i }) => sum - weight * inequalities[i].value(at), objective.value(at));
  const step = 1e-5;
  for (const [j, v] of x.entries()) {
    expect(Math.abs(lagrangian(x.with(j, v + step)) - lagrangian(x.with(j, v - step))) / (2 * step)).toBeLessThan(1e-4);
  }
  expect(f).toBeCloseTo(objective.value(x), 10);
});
