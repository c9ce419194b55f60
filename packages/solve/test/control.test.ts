import { readMod } from "@karush/model";
import { solve, solveAsync } from "@karush/solve";
import { describe, expect, test } from "vitest";
import { HS71, list, near, observed, waterFilling } from "./support/models.ts";

const LP = `var x {1..150} >= 0; maximize f: sum {i in 1..150} i * x[i];
  s.t. pair {i in 1..149}: x[i] + x[i + 1] <= 1;`;
const pause = () => new Promise((resolve) => setTimeout(resolve));

describe.each([
  { ran: "interior", method: "interior", text: HS71.text },
  { ran: "sparse", method: "auto", text: LP },
])("the method $ran", ({ ran, method, text }) => {
  const problem = readMod(text);
  const run = (options) => solve(problem, { method, ...options });
  const runAsync = (options) => solveAsync(problem, { method, ...options });

  test("stops at the limit on steps", () => {
    const stopped = { method: ran, status: "limit", success: false, termination: { code: -3 } };
    for (const steps of [0, 2]) expect(run({ maxIterations: steps })).toMatchObject({ ...stopped, iterations: steps });
  });

  test("stops at the limit on time, with a finite point", () => {
    const { x, f, ...result } = run({ maxSeconds: 1e-9 });
    expect(result).toMatchObject({ status: "limit", termination: { code: -12 } });
    expect([f, ...x].every(Number.isFinite)).toBe(true);
  });

  test("reports each step to onIteration, with a copy of x", () => {
    const steps = [];
    const result = run({ onIteration: ({ iteration, x }) => steps.push(iteration) && x.fill(NaN) });
    expect(steps).toEqual(list(result.iterations, (k) => k + 1));
    expect(result).toEqual(run({}));
  });

  test("stops when onIteration says so, at once or by a promise", async () => {
    const stopped = { method: ran, status: "stopped", iterations: 2 };
    expect(run({ onIteration: ({ iteration }) => iteration < 2 })).toMatchObject(stopped);
    expect(await runAsync({ onIteration: ({ iteration }) => pause().then(() => iteration < 2) })).toMatchObject(
      stopped,
    );
  });

  test("passes on what onIteration throws, and solves as before afterwards", async () => {
    const [before, error] = [run({}), new Error("mine")];
    const raise = () => {
      throw error;
    };
    expect(() => run({ onIteration: raise })).toThrow(error);
    await expect(runAsync({ onIteration: () => Promise.reject(error) })).rejects.toBe(error);
    expect(await runAsync({})).toEqual(before);
  });

  test("obeys an abort, before the start or while onIteration hangs", async () => {
    expect(await runAsync({ signal: AbortSignal.abort() })).toMatchObject({ status: "stopped", iterations: 0 });
    const controller = new AbortController();
    const onIteration = ({ iteration }) => iteration < 2 || new Promise(() => setTimeout(() => controller.abort()));
    expect(await runAsync({ signal: controller.signal, onIteration })).toMatchObject({
      status: "stopped",
      iterations: 2,
    });
  });

  test("sends a start, each step and a finish, as plain data", () => {
    const { result, events, types } = observed(problem, { method });
    const steps = list(result.iterations, () => "interior-step");
    expect(types.filter((type) => type !== "notice")).toEqual(["interior-start", ...steps, "interior-finish"]);
    expect(structuredClone(events)).toEqual(events);
    expect(events[0].variables).toHaveLength(result.x.length);
    expect(events.at(-1).result).toMatchObject({ x: result.x, status: "optimal" });
    expect(events.at(-1).rows.map(({ multiplier }) => multiplier)).toEqual(result.multipliers.constraints);
    expect(events.findLast(({ step }) => step).step.f).toBeCloseTo(result.f, 2);
  });

  test("takes the same steps when solves of one model are nested or interleaved", async () => {
    const moved = { ...problem, x0: problem.x0.map(() => 2) };
    const alone = [run({}).x, solve(moved, { method }).x];
    expect(run({ onIteration: () => void solve(moved, { method }) }).x).toEqual(alone[0]);
    const results = await Promise.all([problem, moved].map((p) => solveAsync(p, { method, onIteration: pause })));
    expect(results.map(({ x }) => x)).toEqual(alone);
  });
});

test("the interior method stops at the limit on evaluations", () => {
  expect(solve(readMod(HS71.text), { method: "interior", maxEvaluations: 3 })).toMatchObject({
    status: "limit",
    termination: { code: -11 },
    evaluations: { values: 3 },
  });
});

test("the interior method meets tighter tolerances", () => {
  const result = solve(readMod(HS71.text), { method: "interior", tolerance: 1e-11, feasibilityTolerance: 1e-12 });
  expect(result).toMatchObject({ status: "optimal", f: near(HS71.f, 6) });
  expect(result.optimality).toBeLessThanOrEqual(1e-11);
  expect(result.violation).toBeLessThanOrEqual(1e-12);
});

describe.each([
  ["interior", "interior"],
  ["sqp", "interior"],
  ["interior", "sqp"],
  ["sqp", "sqp"],
])("a warm start from %s to %s", (from, method) => {
  test.each([10.01, 0.5, 400])("follows a budget from 10 to %d", (amount) => {
    const { model, budget, exact } = waterFilling(40, 10);
    const warmStart = JSON.parse(JSON.stringify(solve(model, { method: from })));
    budget.set(amount);
    expect(solve(model, { method, warmStart })).toMatchObject({ ...exact(amount), method });
  });

  test("saves steps after a small change, and leaves the earlier result as it was", () => {
    const { model, budget } = waterFilling(40, 10);
    const warmStart = solve(model, { method: from });
    const before = JSON.stringify(warmStart);
    budget.set(10.01);
    expect(solve(model, { method, warmStart }).iterations).toBeLessThan(solve(model, { method }).iterations);
    expect(JSON.stringify(warmStart)).toBe(before);
  });
});
