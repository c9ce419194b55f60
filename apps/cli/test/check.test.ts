import { expect, test } from "vitest";
import { folderWith, GARDEN_NL } from "./harness.ts";

const WRONG = `export default {
  x0: [1, 2], variableNames: ["a", "b"],
  objective: { value: ([a, b]) => a * b, gradient: ([a, b]) => [b, a] },
  inequalities: [{ name: "disc", value: ([a, b]) => 1 - a * a - b * b, gradient: ([a, b]) => [-2 * a, 2 * b] }],
};`;

test("gives a model's size and its values at the start", () => {
  const folder = folderWith({ "garden.nl": GARDEN_NL, "garden.row": "fence\narea\n" });
  const { status, stdout } = folder.run("check", "garden.nl");
  expect(stdout).toMatch(/^garden: 2 gradients checked.*none wrong\n/);
  expect(stdout).toContain("2 variables, 1 constraint (equalities: 0, linear: 1)");
  expect(stdout).toContain("f = 1.5,");
  expect(stdout).toMatch(/fence +4 +8\n/);
  expect(status).toBe(0);
});

test("names the function and the component of a wrong gradient", () => {
  const folder = folderWith({ "wrong.mjs": WRONG });
  const { status, stdout } = folder.run("check", "wrong.mjs");
  expect(stdout).toMatch(/1 gradient of 2 is wrong/);
  expect(stdout).toMatch(/disc +b +1 +4 +-4\n/);
  expect(stdout).toMatch(/disc +-4 +0 +violated/);
  expect(status).toBe(1);
  const mismatches = [{ name: "disc", variable: "b", index: 1, given: 4 }];
  expect(folder.json("check", "wrong.mjs")).toMatchObject([{ name: "wrong", ok: false, f: 2, mismatches }]);
});

test("says when there is nothing to check, and when the start is outside a domain", () => {
  const folder = folderWith({
    "bare.mjs": "export default { x0: [1], objective: ([x]) => x * x };",
    "log.mjs":
      'export default { x0: [-1], objective: ([x]) => x, equalities: [{ name: "log", value: ([x]) => Math.log(x) }] };',
  });
  expect(folder.run("check", "bare.mjs")).toMatchObject({ status: 0, stdout: expect.stringMatching(/none to check/) });
  expect(folder.run("check", "log.mjs")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^log: log has no finite/),
  });
});
