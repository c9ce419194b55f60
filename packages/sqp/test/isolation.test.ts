import { currentBackend, useBackend } from "@karush/linalg/internal";
import { minimize, minimizeAsync } from "@karush/sqp";
import { expect, test } from "vitest";
import { nlpCases } from "./support/cases.ts";
import { expectSolved, mapFunctions, promising, watch } from "./support/probes.ts";
import { ball, distanceTo, HS71, hs71, hs71Exact, inconsistentStart, rosenbrock } from "./support/problems.ts";

/** Its answer is the unit vector of equal entries. */
const wide = (n) => ({
  x0: Array.from({ length: n }, (_, j) => Math.sin(j)),
  objective: distanceTo(new Array(n).fill(1)),
  inequalities: [ball(1)],
});

const problems = [hs71, hs71Exact, rosenbrock, inconsistentStart, wide(37), ...nlpCases.map(({ problem }) => problem)];
const alone = problems.map((problem) => minimize(problem));

test("a solve does not depend on those before it", () => {
  expect(problems.toReversed().map((problem) => minimize(problem))).toEqual(alone.toReversed());
});

test("solves nested in another's functions give the same bits as alone", () => {
  let calls = 0;
  const nesting = mapFunctions(hs71Exact, (fn) => (x, out) => {
    const k = calls++ % problems.length;
    if (out) out.set(fn(x));
    expect(minimize(problems[k])).toEqual(alone[k]);
    return out ? undefined : fn(x);
  });
  expect(minimize(nesting)).toEqual(alone[1]);
});

test("a nested solve that needs a larger memory leaves the outer one whole", () => {
  const onIteration = ({ iteration }) => {
    if (iteration === 2) expect(minimize(wide(700), { maxIterations: 1 }).iterations).toBe(1);
  };
  expect(minimize(hs71, { onIteration })).toEqual(alone[0]);
});

test("interleaved solves give the same bits as alone", async () => {
  const copies = 8;
  const many = new Array(copies).fill(problems).flat();
  const results = await Promise.all(many.map((problem) => minimizeAsync(promising(problem))));
  expect(results).toEqual(new Array(copies).fill(alone).flat());
});

test("an observer changes nothing, with or without details", () => {
  expect(problems.map((problem) => minimize(problem, { observer() {} }))).toEqual(alone);
  expect(problems.map((problem) => watch(problem).result)).toEqual(alone);
});

test("callbacks that write to what they get change nothing", () => {
  const observer = (event) => {
    event.x?.fill(0);
    if (event.settings) event.settings.tuning.maxDirection = 1e-3;
  };
  expect(minimize(hs71, { observer, onIteration: ({ x }) => x.fill(0) })).toEqual(alone[0]);
  expect(minimize(hs71)).toEqual(alone[0]);
});

test.each(["simd", "javascript"])("solves on the %s kernels", (backend) => {
  const before = currentBackend();
  useBackend(backend);
  try {
    expectSolved(minimize(hs71), HS71.x);
    expectSolved(minimize(inconsistentStart), [1.2, 1.6]);
    for (const n of [1, 2, 3, 7, 37]) expectSolved(minimize(wide(n)), new Array(n).fill(1 / Math.sqrt(n)));
  } finally {
    useBackend(before);
  }
});
