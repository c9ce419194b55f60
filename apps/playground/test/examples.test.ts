import { readMod } from "@karush/model";
import { solve } from "@karush/solve";
import { expect, test } from "vitest";
import { EXAMPLES } from "../src/model/examples.ts";

// The scripts need a browser, and are run there.
test.each(EXAMPLES.filter(({ format }) => format === "mod"))("$file ends as its title says", ({ title, text }) => {
  // The large examples are there to be watched, so they are solved at a smaller size.
  const model = /large|variables/.test(title) ? text.replace(/param n := \d+/, "param n := 12") : text;
  expect(solve(readMod(model)).status).toBe(title.includes("(infeasible)") ? "infeasible" : "optimal");
});
