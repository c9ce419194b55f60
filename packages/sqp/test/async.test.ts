import { getEventListeners } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { minimize, minimizeAsync } from "@karush/sqp";
import { expect, test, vi } from "vitest";
import { nlpCases } from "./support/cases.ts";
import { mapFunctions, promising } from "./support/probes.ts";
import { distanceTo, hs71, hs71Exact, rosenbrock, seeded } from "./support/problems.ts";

const never = () => new Promise(() => {});

test.each([{ name: "exact gradients", problem: hs71Exact }, ...nlpCases])(
  "minimizeAsync gives the bits of minimize on $name",
  async ({ problem }) => {
    const expected = minimize(problem);
    expect(await minimizeAsync(problem)).toEqual(expected);
    expect(await minimizeAsync(promising(problem))).toEqual(expected);
  },
);

test("an asynchronous gradient may fill `out` after it has waited", async () => {
  const late = mapFunctions(hs71Exact, (fn, kind) => async (x, out) => {
    await nextTurn();
    return kind === "value" ? fn(x) : out.set(fn(x));
  });
  expect(await minimizeAsync(late)).toEqual(minimize(hs71Exact));
});

test.each([undefined, 2, 4])(
  "concurrency %s is reached and kept, whatever the order of answers",
  async (concurrency) => {
    const random = seeded(1);
    const busy = new Set();
    let most = 0;
    const slow = mapFunctions(hs71, (fn) => async (x) => {
      most = Math.max(most, busy.add(x).size);
      while (random() < 0.7) await nextTurn();
      busy.delete(x);
      return fn(x);
    });
    expect(await minimizeAsync(slow, { concurrency })).toEqual(minimize(hs71));
    expect(most).toBe(concurrency ?? 1);
  },
);

test("the points that check an answer are concurrent too", async () => {
  const n = 24;
  let [busy, alone] = [0, 0];
  const objective = async (x) => {
    busy++;
    await Promise.resolve();
    if (busy === 1) alone++;
    await nextTurn();
    busy--;
    return x.reduce((sum, value, j) => sum + (1 + j / n) * (value - 1) ** 2, 0);
  };
  const result = await minimizeAsync({ x0: new Array(n).fill(0), objective }, { concurrency: 8 });
  expect(result.x).toEqual(new Array(n).fill(expect.closeTo(1, 6)));
  // Only these wait alone: the start, the far point that gives the noise its scale, and those of the line searches.
  expect(alone).toBeLessThanOrEqual(2 + result.history.reduce((sum, step) => sum + step.searchEvaluations, 0));
});

test.each([1, 3])("a rejection passes through unchanged with concurrency %i", async (concurrency) => {
  const error = new Error("the simulator crashed");
  let calls = 0;
  const objective = async (x) => (++calls >= 3 ? Promise.reject(error) : hs71.objective(x));
  await expect(minimizeAsync({ ...hs71, objective }, { concurrency })).rejects.toBe(error);
});

test("an abort before the start gives `stopped` at the start", async () => {
  const result = await minimizeAsync(promising(rosenbrock), { signal: AbortSignal.abort() });
  expect(result).toMatchObject({ status: "stopped", success: false, x: rosenbrock.x0, iterations: 0 });
});

test("an abort in mid-solve gives the best point so far", async () => {
  const controller = new AbortController();
  const onIteration = ({ iteration }) => {
    if (iteration === 5) controller.abort();
  };
  const options = { signal: controller.signal, onIteration };
  const result = await minimizeAsync(promising(rosenbrock), options);
  expect(result).toMatchObject({ status: "stopped", iterations: 5, f: result.history[4].f });
  expect(result.f).toBe(rosenbrock.objective.value(result.x));
});

test.each([1, 2, 12])("an abort ends a solve whose call number %i never settles", async (hangAt) => {
  for (const field of ["objective", "evaluate"]) {
    const controller = new AbortController();
    let calls = 0;
    const fn = async (x) => {
      const objective = rosenbrock.objective.value(x);
      if (++calls < hangAt) return field === "objective" ? objective : { objective };
      setImmediate(() => controller.abort());
      return never();
    };
    const result = await minimizeAsync(
      { x0: rosenbrock.x0, [field]: fn },
      { signal: controller.signal, concurrency: 2 },
    );
    expect(result.status).toBe("stopped");
    if (hangAt > 1) expect(result.f).toBe(rosenbrock.objective.value(result.x));
  }
});

test("no new point is begun after an abort, also when those under way settle later", async () => {
  const controller = new AbortController();
  const objective = vi.fn(async (x) => {
    if (objective.mock.calls.length === 4) controller.abort();
    await nextTurn();
    return distanceTo(new Array(20).fill(1)).value(x);
  });
  await minimizeAsync({ x0: new Array(20).fill(0), objective }, { signal: controller.signal, concurrency: 2 });
  for (let turn = 0; turn < 20; turn++) await nextTurn();
  expect(objective).toHaveBeenCalledTimes(4);
});

test("a timer can abort a solve whose functions never wait", async () => {
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  const objective = (x) => {
    Atomics.wait(sleeper, 0, 0, 10);
    return rosenbrock.objective.value(x);
  };
  const result = await minimizeAsync({ ...rosenbrock, objective }, { signal: AbortSignal.timeout(1) });
  expect(result.status).toBe("stopped");
});

test("a signal that never aborts changes nothing, and keeps no listener", async () => {
  const { signal } = new AbortController();
  expect(await minimizeAsync(promising(hs71), { signal })).toEqual(minimize(hs71));
  await nextTurn();
  expect(getEventListeners(signal, "abort")).toEqual([]);
});
