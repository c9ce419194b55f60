import { Model, math, readMod, sum } from "@karush/model";
import { solve } from "@karush/solve";
import { expect } from "vitest";

export const near = (value, digits = 5) =>
  Array.isArray(value) ? value.map((entry) => near(entry, digits)) : expect.closeTo(value, digits);

export const list = (count, entry) => Array.from({ length: count }, (_, k) => entry(k));

export const byInterior = (text, options = {}) => solve(readMod(text), { method: "interior", ...options });

/** The result of a solve, with its events. */
export function observed(problem, options = {}) {
  const events = [];
  const result = solve(problem, { ...options, observer: (event) => events.push(event) });
  return { result, events, types: events.map(({ type }) => type) };
}

/** Hock and Schittkowski's problem 71, and its published answer. */
export const HS71 = {
  text: `var x {i in 1..4} >= 1, <= 5, := if i = 1 or i = 4 then 1 else 5;
    minimize f: x[1] * x[4] * (x[1] + x[2] + x[3]) + x[3];
    s.t. product: x[1] * x[2] * x[3] * x[4] >= 25; s.t. squares: sum {i in 1..4} x[i]^2 = 40;`,
  x: [1, 4.7429994, 3.8211503, 1.3794082],
  f: 17.0140173,
};

/**
 * Shares out a budget for the most Σ wⱼ·log(1 + xⱼ), with x ≥ 0. By water-filling, xⱼ = max(0, wⱼ/λ − 1), where the
 * multiplier λ spends the budget. `exact` finds it by bisection.
 */
export function waterFilling(n, amount = n / 4) {
  const weights = list(n, (j) => 1 + (3 * j) / n);
  const model = new Model();
  const x = model.variables(n, { lower: 0, start: 1 });
  const budget = model.parameter(amount);
  model.maximize(sum(x.map((v, j) => math`${weights[j]} * log(1 + ${v})`)));
  model.constrain(math`${sum(x)} <= ${budget}`);
  const shares = (price) => weights.map((w) => Math.max(0, w / price - 1));
  const exact = (total = amount) => {
    let [low, high] = [0, 4];
    for (let k = 0; k < 60; k++) {
      const middle = (low + high) / 2;
      if (shares(middle).reduce((a, b) => a + b) > total) low = middle;
      else high = middle;
    }
    return { success: true, x: near(shares(low), 3), multipliers: { constraints: near([low], 4) } };
  };
  return { model, budget, exact };
}
