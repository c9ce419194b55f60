import { readMod } from "@karush/model";
import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { EXAMPLES } from "../src/model/examples.ts";

test.each(EXAMPLES)("$file ends as its title says", ({ title, text }) => {
  // The large example is there to be slow, so it is solved at a smaller size.
  const model = title.includes("(large)") ? text.replace(/param n := \d+/, "param n := 12") : text;
  expect(minimize(readMod(model)).status).toBe(title.includes("(infeasible)") ? "infeasible" : "optimal");
});
