import { inspect } from "node:util";
import { createReport } from "@karush/report";
import { minimize } from "@karush/sqp";
import { describe, expect, test } from "vitest";
import { hs71 } from "./support/problems.ts";

test("one number bounds every variable or row, and null bounds none", () => {
  const problem = {
    x0: [5, 5, 5],
    objective: ([a, b, c]) => (a + 1) ** 2 + (b - 9) ** 2 + (c - 9) ** 2,
    A: [[0, 0, 2]],
  };
  const result = minimize({ ...problem, lower: 0, upper: [null, null, 8], lowerA: null, upperA: 14 });
  expect(result.x).toEqual([0, expect.closeTo(9, 5), 7]);
  const written = { lower: [0, 0, 0], upper: [Infinity, Infinity, 8], upperA: [14] };
  expect(result).toEqual(minimize({ ...problem, ...written }));
  expect(() => minimize({ ...problem, lower: NaN })).toThrow(
    "lower must be a finite number, -Infinity or null, not NaN",
  );
});

test("a field that is another word is the caller's own, and a slip is not", () => {
  expect(minimize({ ...hs71, power: 2, force: 3, game: "chess" }).success).toBe(true);
  for (const slip of ["lowre", "uper", "unequalities"]) expect(() => minimize({ ...hs71, [slip]: [] })).toThrow(slip);
});

describe("a result", () => {
  const result = minimize(hs71);

  test("prints in a line for each field", () => {
    const lines = inspect(result).split("\n");
    expect(lines).toHaveLength(Object.keys(result).length + 2);
    expect(lines).toContain(`  history: [Array(${result.iterations})],`);
    expect(lines).toContain(`  x: [ ${result.x.join(", ")} ],`);
  });

  test("prints whole for whoever asks, and stays plain data", () => {
    expect(inspect(result, { depth: null })).toContain("curvatureRatio");
    expect(inspect(result.history)).toContain("curvatureRatio");
    expect(structuredClone(result)).toStrictEqual(result);
  });
});

describe("options inside the problem", () => {
  const problem = { ...hs71, options: { maxIterations: 1, tolerance: 0.1, colour: "red" } };

  test("change no answer, and are named in the advice and in MES", () => {
    const report = createReport();
    const result = minimize(problem, { tolerance: 1e-6, observer: report.observer });
    expect(result.x).toEqual(minimize(hs71).x);
    expect(result.termination.advice).toContain("own options (maxIterations) were not used");
    expect(report.mes()).toMatch(/unused options +The problem's own options \(maxIterations\)/);
  });

  test("need no word when they were passed, or are not ours", () => {
    const { advice } = minimize(hs71).termination;
    expect(minimize(problem, { maxIterations: 99, tolerance: 1e-6 }).termination.advice).toBe(advice);
    for (const options of [{ colour: "red" }, ["tolerance"], null]) {
      expect(minimize({ ...hs71, options }).termination.advice).toBe(advice);
    }
  });
});
