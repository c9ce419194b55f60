import { expect, test } from "vitest";
import { bundleOf } from "../src/sections/size.ts";

/** The names of error classes and of methods outlive minifying, and so show which parts a bundle holds. */
const PARTS = ["ProblemError", "SparseError", "barrierParameter", "ModelError", "standardErrors"];

test.each([
  ["solveQp", []],
  ["minimize", ["ProblemError"]],
  ["solve, readMod, fitCurve", PARTS],
])("a program that imports %s bundles no other solver or reader", async (names, expected) => {
  const code = String(await bundleOf(names));
  expect(PARTS.filter((part) => code.includes(part))).toEqual(expected);
});
