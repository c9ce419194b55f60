import { truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectRefusal, folderWith, GARDEN_NL, ROSENBROCK } from "./harness.ts";

const problem = (fields) => `export default { ${fields} };`;

test.each([
  ["cut.nl", GARDEN_NL.slice(0, GARDEN_NL.indexOf("v1")), /cut\.nl.*(cut off|ends)/],
  ["damaged.nl", GARDEN_NL.replace("v1", "v7"), /damaged\.nl:16:/],
  ["empty.nl", "", /empty\.nl/],
  ["billion.nl", GARDEN_NL.replace(" 2 1 1", " 1000000000 1 1"), /variables/],
  ["crossed.mjs", problem(`${ROSENBROCK}, lower: [0, 2], upper: [1, 1]`), /lower\[1\]/],
  ["short.mjs", problem(`${ROSENBROCK}, lower: [0]`), /lower/],
  ["nothing.mjs", problem("x0: [1], objective() {}"), /objective.*undefined/],
  ["unknown.mjs", problem(`${ROSENBROCK}, options: { tolerence: 1 }`), /tolerence/],
  ["throws.mjs", problem("x0: [1],\nobjective: (x) => y"), /ReferenceError: y is not defined \(at throws\.mjs:2\)/],
  ["hangs.mjs", problem("x0: [1], objective: () => new Promise(() => {})"), /never settled/],
  ["unexported.mjs", "export const x0 = [1];", /default export/],
  ["syntax.mjs", "export default {", /syntax\.mjs:1: SyntaxError/],
  ["syntax.ts", "export default {", /syntax\.ts.*Unexpected token/],
  ["huge.mjs", problem("x0: Array(30000).fill(1), objective: () => 0"), /30000 variables.*limit is 2 GiB/],
  ["notes.txt", "", /must end in \.nl, \.mod/],
  ["small.qps", "", /karush qp/],
])("%s is refused in one line", (file, contents, cause) => {
  const folder = folderWith({ [file]: contents });
  expectRefusal(folder.run("solve", file), cause);
  expect(folder.list()).toEqual([file]);
});

test.each([
  [["lost.nl"], /lost\.nl: .*no such file/],
  [["lost.ts"], /lost\.ts: .*no such file/],
  [["folder.nl"], /it is a folder/],
  [[], /missing required argument/],
  [["garden.nl", "--tolerence", "1"], /unknown option.*--tolerance/],
  [["garden.nl", "--tolerance", "0,5"], /--tolerance.*comma/],
  [["garden.nl", "--tolerance", ""], /not a number/],
  [["garden.nl", "--tolerance", "-1"], /tolerance/],
  [["garden.nl", "--verbose", "4"], /--verbose/],
  [["garden.nl", "--differences", "backward"], /richardson/],
  [["garden.nl", "--data", "other.json"], /\.run files only/],
  [["a.mod", "--data", "a.dat", "--data", "b.dat"], /only one data file/],
  [["garden.nl", "--warm-start", "other.json"], /other\.json: .*not a warm-start state/],
  [["garden.nl", "--warm-start", "future.json"], /version/],
  [["garden.nl", "garden.nl", "--save-state", "state.json"], /single problem/],
])("solve %j is refused in one line", (args, cause) => {
  const files = { "garden.nl": GARDEN_NL, "folder.nl/x": "", "other.json": "[]", "future.json": '{"version":999}' };
  expectRefusal(folderWith(files).run("solve", ...args), cause);
});

test("a file beyond the limit is refused by its size", () => {
  const folder = folderWith({ "vast.nl": "" });
  truncateSync(join(folder.cwd, "vast.nl"), 2 ** 28 + 1);
  expectRefusal(folder.run("solve", "vast.nl"), /too large: the limit is 256 MiB/);
});

test("a mistake in a .mod file is shown in its line, and one in the data in its own file", () => {
  const folder = folderWith({
    "typo.mod": "var width;\nminimize f: widht ^ 2;\n",
    "fine.mod": "param a; var x; minimize f: (x - a) ^ 2;",
    "typo.dat": "\nparam b := 1;",
  });
  const { status, stderr } = folder.run("solve", "typo.mod");
  const [message, ...excerpt] = stderr.split("\n");
  expect(message).toMatch(/^karush: typo\.mod:2:13: .*widht.*width/);
  expect(excerpt).toEqual(["  minimize f: widht ^ 2;", "              ^", ""]);
  expect(status).toBe(2);
  expect(folder.run("solve", "fine.mod", "--data", "typo.dat").stderr).toMatch(/^karush: typo\.dat:2:/);
});

test("help is no mistake, but a missing command is", () => {
  const folder = folderWith();
  expect(folder.run("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("-AMPL") });
  expect(folder.run()).toMatchObject({ status: 2, stderr: expect.stringContaining("Usage") });
});
