import { expect, test } from "vitest";
import { closeTo, expectRefusal, folderWith, GARDEN_NL } from "./harness.ts";

const codeOf = (sol) => Number(/\nobjno 0 (\d+)\n/.exec(sol)[1]);

test("-v prints a dotted version", () => {
  expect(folderWith().run("-v")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^karush \d+\.\d+\.\d+\n$/),
  });
});

test.each(["in/garden", "in/garden.nl"])("%s -AMPL writes the .sol file beside it, and nothing else", (stub) => {
  const folder = folderWith({ "in/garden.nl": GARDEN_NL });
  expect(folder.run(stub, "-AMPL").status).toBe(0);
  const [message, body] = folder.read("in/garden.sol").split("\n\nOptions\n");
  expect(message).toMatch(/^karush [\d.]+: optimal\n/);
  const lines = body.split("\nobjno 0 0\n")[0].split("\n");
  expect(lines.map(Number)).toEqual([3, 1, 1, 0, 1, 1, 2, 2, ...closeTo([2, 4, 2])]);
  expect([folder.list(), folder.list("in")]).toEqual([["in"], ["garden.nl", "garden.sol"]]);
});

test("options come from karush_options, and the command line wins", () => {
  const folder = folderWith({ "garden.nl": GARDEN_NL });
  const env = { karush_options: ' max_iterations = 1 max-step 7 out="my reports" ' };
  expect(folder.runWith(env, "garden", "-AMPL").status).toBe(0);
  expect(codeOf(folder.read("garden.sol"))).toBe(400);
  expect(folder.read("my reports/GARDENXX.PRO")).toMatch(/maxStep +7\n/);
  folder.runWith(env, "garden", "-AMPL", "maxIterations=100", "ignore_gradients=1", "wantsol=1");
  expect(codeOf(folder.read("garden.sol"))).toBe(0);
});

test.each([
  [{}, ["max_iterations=1 out=reports"], "reports"],
  [{}, ["out=reports max_iterations = 1"], "reports"],
  [{}, ["max_iterations 1", "out=my reports"], "my reports"],
  [{}, ["max_iterations", "1", "out", "my reports"], "my reports"],
  [{ karush_options: "out = 'a = b' max_iterations=1" }, [], "a = b"],
])("the settings %j %j write to %j", (env, args, out) => {
  const folder = folderWith({ "garden.nl": GARDEN_NL });
  folder.runWith(env, "garden", "-AMPL", ...args);
  expect([codeOf(folder.read("garden.sol")), folder.list(out).length]).toEqual([400, 2]);
});

test("-= lists the keywords", () => {
  expect(folderWith().run("-=")).toMatchObject({ status: 0, stdout: expect.stringMatching(/^max_seconds +the most/m) });
});

test("the multiplier of a bound is a suffix, and stale names do not stop the solve", () => {
  // With x ≤ u = 2, f = u(8 − u)/2, and df/du = 2.
  const folder = folderWith({ "garden.nl": GARDEN_NL.replace("b\n2 0", "b\n0 0 2"), "garden.col": "old\n" });
  expect(folder.run("garden", "-AMPL").stderr).toMatch(/notice: the names are not used: the \.col file/);
  expect(Number(/\nipopt_zU_out\n0 (.*)\n/.exec(folder.read("garden.sol"))[1])).toBeCloseTo(2, 5);
});

test("an infeasible model still exits with 0", () => {
  const folder = folderWith({ "garden.nl": GARDEN_NL.replace("r\n1 8", "r\n1 -8") });
  expect(folder.run("garden", "-AMPL").status).toBe(0);
  expect(codeOf(folder.read("garden.sol"))).toBe(200);
});

test.each([
  [["garden", "-AMPL", "tol=1"], /unknown option "tol"/],
  [["garden", "-AMPL", "__proto__=1"], /unknown option/],
  [["garden", "-AMPL", "tolerance=tight"], /tolerance.*not a number/],
  [["garden", "-AMPL", "tolerance"], /needs a value/],
  [["lost", "-AMPL"], /lost\.nl.*no such file/],
  [["whole", "-AMPL"], /integer/],
  [["-AMPL"], /usage/],
])("%j is refused, and leaves no .sol file", (args, cause) => {
  const folder = folderWith({ "garden.nl": GARDEN_NL, "whole.nl": GARDEN_NL.replace(" 0 0 0 0 0\n", " 0 1 0 0 0\n") });
  expectRefusal(folder.run(...args), cause);
  expect(folder.list()).toEqual(["garden.nl", "whole.nl"]);
});

test("a .sol file that cannot be written is an error, and leaves no part behind", () => {
  const folder = folderWith({ "garden.nl": GARDEN_NL, "garden.sol/x": "" });
  expect(folder.run("garden", "-AMPL")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/garden\.sol: cannot write/),
  });
  expect(folder.list()).toEqual(["garden.nl", "garden.sol"]);
});
