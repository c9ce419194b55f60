import { minimize } from "@karush/sqp";
import { describe, expect, test } from "vitest";
import { withoutGradients } from "./support/probes.ts";
import { distanceTo } from "./support/problems.ts";

const distance = distanceTo([3, 4]);
const curve = { value: ([a, b]) => a * a + 2 * b * b, gradient: ([a, b]) => [2 * a, 4 * b] };
const minus = ({ value, gradient }) => ({ value: (x) => -value(x), gradient: (x) => gradient(x).map((v) => -v) });
const shifted = (fn, by) => ({ ...fn, value: (x) => fn.value(x) - by });
const triple = { value: ([a]) => 1 - 3 * a, gradient: () => [-3, 0], linear: true };

// Each is a constraint whose active bound has moved by t, and the group that holds its multiplier.
const MOVING = [
  ["an equality that pushes", "equalities", (t) => ({ equalities: [shifted(curve, 9 + t)] })],
  ["an equality that pulls", "equalities", (t) => ({ equalities: [shifted(curve, 60 + t)] })],
  ["an inequality", "inequalities", (t) => ({ inequalities: [shifted(minus(curve), t - 9)] })],
  ["a row's upper side", "constraints", (t) => ({ constraints: [{ ...curve, lower: 1, upper: 9 + t }] })],
  ["a row's lower side", "constraints", (t) => ({ constraints: [{ ...curve, lower: 60 + t, upper: 99 }] })],
  ["a row with equal sides", "constraints", (t) => ({ constraints: [{ ...curve, lower: 9 + t, upper: 9 + t }] })],
  ["upperA", "A", (t) => ({ A: [[2, 5]], upperA: [4 + t] })],
  ["lowerA", "A", (t) => ({ A: [[2, 5]], lowerA: [40 + t] })],
  ["an upper bound", "bounds", (t) => ({ upper: [1 + t, 9] })],
  ["a lower bound", "bounds", (t) => ({ lower: [5 + t, 0] })],
  ["lowerA in one variable", "A", (t) => ({ A: [[-2, 0]], lowerA: [-2 + t] })],
  ["upperA in one variable", "A", (t) => ({ A: [[0, 4]], upperA: [2 + t], upper: [9, 9] })],
  ["a linear inequality in one variable", "inequalities", (t) => ({ inequalities: [shifted(triple, t)] })],
  ["a linear equality in one variable", "equalities", (t) => ({ equalities: [shifted(triple, t)] })],
  ["a bound that is tighter than a row", "bounds", (t) => ({ upper: [1 + t, 9], A: [[2, 0]], upperA: [4] })],
];

describe.each([
  ["minimising", { objective: distance }, (problem) => problem],
  ["maximising", { objective: minus(distance), maximize: true }, (problem) => problem],
  ["with scale", { objective: distance, scale: [8, 0.5] }, (problem) => problem],
  ["by differences", { objective: distance }, withoutGradients],
])("%s, the multiplier is the derivative of the optimal f", (_, base, adapt) => {
  test.each(MOVING)("for %s", (_name, group, constraint) => {
    const solve = (t) => minimize(adapt({ x0: [2, 2], ...base, ...constraint(t) }));
    const step = 0.01;
    const slope = (solve(step).f - solve(-step).f) / (2 * step);
    const { success, multipliers } = solve(0);
    expect(success).toBe(true);
    expect(
      Object.values(multipliers)
        .flat()
        .filter((v) => v !== 0),
    ).toHaveLength(1);
    expect(multipliers[group][0] / slope).toBeCloseTo(1, 2);
  });
});

test("a fixed variable has its multiplier with gradients, and NaN without", () => {
  const problem = { x0: [0, 0], objective: distance, lower: [1, -9], upper: [1, 9] };
  expect(minimize(problem).multipliers.bounds).toEqual([expect.closeTo(-4, 6), 0]);
  expect(minimize(withoutGradients(problem)).multipliers.bounds).toEqual([NaN, 0]);
});

test("copies of a constraint share its multiplier", () => {
  const row = { ...curve, upper: 9 };
  const solve = (constraints) => minimize({ x0: [2, 2], objective: distance, constraints }).multipliers.constraints;
  const [first, second] = solve([row, row]);
  expect(first + second).toBeCloseTo(solve([row])[0], 4);
  expect(Math.max(first, second)).toBeLessThanOrEqual(0);
});
