import { minimize, minimizeAsync } from "@karush/sqp";
import { afterEach, expect, test, vi } from "vitest";
import { dot, spy, watch } from "./support/probes.ts";
import { hs71, rosenbrock } from "./support/problems.ts";

afterEach(() => vi.restoreAllMocks());

test.each([0, 1, 7])("maxIterations %i ends the solve at that step of the full one", (maxIterations) => {
  const result = minimize(rosenbrock, { maxIterations });
  expect(result).toMatchObject({
    status: "limit",
    success: false,
    iterations: maxIterations,
    termination: { code: -3 },
  });
  expect(result.x).toEqual(watch(rosenbrock).steps[maxIterations - 1]?.x ?? rosenbrock.x0);
});

test("maxEvaluations holds wherever it falls, and f belongs to the point returned", () => {
  for (let maxEvaluations = 1; maxEvaluations <= 16; maxEvaluations++) {
    const { result, calls } = spy(hs71, { maxEvaluations });
    expect(new Set(calls.map(({ x }) => x)).size).toBeLessThanOrEqual(maxEvaluations);
    expect(result).toMatchObject({ status: "limit", f: hs71.objective(result.x), termination: { code: -11 } });
  }
});

test("a limit that is just enough changes nothing", () => {
  const free = minimize(hs71);
  expect(minimize(hs71, { maxIterations: free.iterations, maxEvaluations: free.evaluations.values })).toEqual(free);
});

test("maxSeconds ends the solve by the clock", () => {
  let seconds = 0;
  vi.spyOn(performance, "now").mockImplementation(() => 1000 * seconds);
  const objective = (x) => {
    seconds++;
    return rosenbrock.objective.value(x);
  };
  const result = minimize({ ...rosenbrock, objective }, { maxSeconds: 19.5 });
  expect(result).toMatchObject({ status: "limit", termination: { code: -12 } });
  expect(seconds).toBe(20);
  expect(result.f).toBeLessThan(rosenbrock.objective.value(rosenbrock.x0));
});

test("onIteration gets each step with its point, and only `false` stops the solve", () => {
  const seen = [];
  const onIteration = (progress) => [undefined, 0, null, true, false][seen.push(progress) - 1];
  const result = minimize(rosenbrock, { onIteration });
  expect(result).toMatchObject({ status: "stopped", iterations: 5, x: seen[4].x, termination: { code: -13 } });
  expect(seen).toMatchObject(result.history);
});

test("a solve that is cut short returns its best point, not its last", () => {
  // The start is feasible, and the first step leaves the circle along its tangent.
  const problem = { x0: [1, 0], objective: ([, b]) => b, equalities: [([a, b]) => a * a + b * b - 1] };
  const { result, steps } = watch(problem, { maxIterations: 1 });
  expect(result.violation).toBeLessThanOrEqual(Math.min(1e-6, steps[0].violation));
});

/** A transport problem, whose first subproblem takes hundreds of steps in 900 variables. */
function transport() {
  const n = 30;
  const indicator = (test) => Array.from({ length: n * n }, (_, k) => Number(test(Math.floor(k / n), k % n)));
  const lines = (pick) => Array.from({ length: n }, (_, line) => indicator((i, j) => pick(i, j) === line));
  const costs = Array.from({ length: n * n }, (_, k) => 1 + ((7 * k * k + k) % 23));
  return {
    x0: costs.map(() => 0),
    objective: { value: (x) => dot(costs, x), gradient: () => costs },
    lower: costs.map(() => 0),
    A: [...lines((i) => i), ...lines((_, j) => j)],
    lowerA: Array(2 * n).fill(10),
    upperA: Array(2 * n).fill(12),
  };
}

test("maxSeconds acts inside a long subproblem", () => {
  let readings = 0;
  vi.spyOn(performance, "now").mockImplementation(() => 1000 * readings++);
  const result = minimize(transport(), { maxSeconds: 0.5 });
  expect(result).toMatchObject({ status: "limit", iterations: 0, evaluations: { values: 1 } });
});

test("an abort acts inside a long subproblem", async () => {
  let readings = 0;
  vi.spyOn(performance, "now").mockImplementation(() => 1000 * readings++);
  const controller = new AbortController();
  const problem = transport();
  const gradient = () => {
    setTimeout(() => controller.abort());
    return problem.objective.gradient();
  };
  const watched = { ...problem, objective: { ...problem.objective, gradient } };
  const result = await minimizeAsync(watched, { signal: controller.signal });
  expect(result).toMatchObject({ status: "stopped", iterations: 0, evaluations: { values: 1 } });
});
