import { solveQp } from "@karush/qp";
import { expect, onTestFinished, test, vi } from "vitest";
import { DualActiveSet } from "../src/engine/dual-active-set.ts";

test("the engine's word that rows conflict is not taken unless their normals cancel", () => {
  // An engine that takes nearly parallel rows for parallel ones, as rounding can make it do.
  const { proceed } = DualActiveSet.prototype;
  const outcomes = [];
  const spy = vi.spyOn(DualActiveSet.prototype, "proceed").mockImplementation(function (maxSteps) {
    const { rankTolerance } = this;
    this.rankTolerance = 1e-3;
    outcomes.push(proceed.call(this, maxSteps));
    this.rankTolerance = rankTolerance;
    return outcomes.at(-1);
  });
  onTestFinished(() => spy.mockRestore());

  // Both rows hold at (1 + 10⁹, −10⁹).
  const A = [
    [1, 1],
    [1, 1 + 2e-9],
  ];
  const result = solveQp({
    H: [
      [1, 0],
      [0, 1],
    ],
    c: [0, 0],
    A,
    lowerA: [1, null],
    upperA: [null, 0],
  });
  expect(outcomes).toContain("infeasible");
  expect(result.status).not.toBe("infeasible");
  expect(result.certificate).toBeUndefined();
});
