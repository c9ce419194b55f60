import { minimize } from "@karush/sqp";
import { describe, expect, test } from "vitest";
import { largestGap } from "./support/probes.ts";
import { seeded } from "./support/problems.ts";
import { drawUnits, inOtherUnits, SOLVED, UNSOLVABLE } from "./support/units.ts";

function solveInDrawnUnits(problem, seed, withGradients) {
  const units = drawUnits(seeded(seed), problem);
  const converted = inOtherUnits(problem, units, withGradients);
  const result = minimize(converted.problem);
  return { success: result.success, x: converted.back(result.x), about: JSON.stringify({ seed, units }) };
}

describe.each([
  ["with", true],
  ["without", false],
])("rescaling and shifting f, the rows and the variables, %s gradients,", (_, withGradients) => {
  test.each(Object.entries(SOLVED))("keeps the success on %s", (_, { problem, x }) => {
    for (let seed = 0; seed < 40; seed++) {
      const result = solveInDrawnUnits(problem, seed, withGradients);
      expect(result.success, result.about).toBe(true);
      expect(largestGap(result.x, x), result.about).toBeLessThan(1e-2);
    }
  });

  test.each(Object.entries(UNSOLVABLE))("makes no success of %s", (_, problem) => {
    for (let seed = 0; seed < 6; seed++) {
      const result = solveInDrawnUnits(problem, seed, withGradients);
      expect(result.success, result.about).toBe(false);
    }
  });
});
