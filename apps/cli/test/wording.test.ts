import { TERMINATIONS } from "@karush/problem/internal";
import { minimize } from "@karush/sqp";
import { expect, test } from "vitest";
import { asFlag, rewordAdvice } from "../src/wording.ts";
import { expectRefusal, folderWith, GARDEN_NL, ROSENBROCK } from "./harness.ts";

test("no advice keeps a name of the API, and the problem's own names stay", () => {
  for (const [, advice] of Object.values(TERMINATIONS)) {
    expect(rewordAdvice(advice, asFlag)).not.toMatch(/[a-z][A-Z]|(?<!-)\btolerance/);
  }
  expect(rewordAdvice("Most violated: maxStep by 1.00. Raise maxSeconds.", asFlag)).toBe(
    "Most violated: maxStep by 1.00. Raise --max-seconds.",
  );
});

test("advice names the flag in the summary, PRO and JSON, and the keyword for AMPL", () => {
  const folder = folderWith({ "garden.nl": GARDEN_NL });
  const call = ["solve", "garden.nl", "--max-iterations", "0"];
  expect(folder.run(...call).stdout).toContain("--max-iterations");
  expect(folder.read("GARDENXX.PRO")).toContain("--max-iterations");
  expect(folder.json(...call)[0].termination.advice).toContain("--max-iterations");
  folder.run("garden", "-AMPL", "max_iterations=0");
  expect(folder.read("garden.sol")).toContain("max_iterations");
});

test("a refused option is named as it was given", () => {
  const folder = folderWith({
    "garden.nl": GARDEN_NL,
    "own.mjs": `export default { ${ROSENBROCK}, options: { maxIterations: -1 } };`,
    "line.json": '{ "c": [1] }',
    "state.json": '{ "version": 99 }',
  });
  expectRefusal(folder.run("solve", "garden.nl", "--min-step", "4"), /: --min-step must be/);
  expectRefusal(folder.run("solve", "garden.nl", "--warm-start", "state.json"), /: --warm-start has format version/);
  expectRefusal(folder.run("qp", "line.json", "--silent", "--max-iterations", "-1"), /: --max-iterations /);
  expectRefusal(folder.run("solve", "own.mjs"), /: maxIterations must be/);
});

test("a file in place of a command is shown its command", () => {
  expectRefusal(folderWith().run("a.mod"), /karush solve a\.mod/);
  expectRefusal(folderWith().run("a.QPS"), /karush qp a\.QPS/);
});

test("the help gives the default that the solver uses for each option, and an example", () => {
  const help = folderWith().run("solve", "--help").stdout.replace(/\s+/g, " ");
  const events = [];
  minimize({ x0: Array(7).fill(0), objective: () => 0 }, { observer: (event) => events.push(event) });
  const { tuning, ...settings } = events[0].settings;
  const words = { "no limit": Infinity, "5000 + 30n for SQP": 5210, "max(4, n)": 7, auto: "auto" };
  for (const [name, value] of Object.entries({ ...settings, ...tuning })) {
    const [, stated] = new RegExp(` ${asFlag(name)} <.*?\\(default: (.*?)\\)(?! ?\\))`).exec(help);
    expect(words[stated] ?? Number(stated), name).toBeOneOf([value, Number(Number(value).toPrecision(2))]);
  }
  expect(help).toContain("karush solve model.mod");
});

test("memory that is refused gets plain words", () => {
  const folder = folderWith({ "a.mjs": "export default { x0: [1], objective: () => new ArrayBuffer(2 ** 52) };" });
  expectRefusal(folder.run("solve", "a.mjs"), /a\.mjs: there is not enough memory/);
});
