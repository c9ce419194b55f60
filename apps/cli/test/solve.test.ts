import { spawnSync } from "node:child_process";
import { cpSync, readlinkSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { OPTION_HELP, TUNING_HELP } from "../src/solver-options.ts";
import {
  ALKYLATION,
  CLI,
  closeTo,
  folderWith,
  fromRoot,
  GARDEN_NL,
  jsonLines,
  ROSENBROCK,
  savedForms,
} from "./harness.ts";

const named = (name) => `export default { name: ${JSON.stringify(name)}, ${ROSENBROCK} };`;

test("solves the alkylation example and writes its reports", () => {
  const folder = folderWith();
  const { status, stdout, stderr } = folder.run("solve", ALKYLATION);
  expect(stdout).toContain("alkylation: optimal\n  f = -1768.807\n");
  expect(stdout).toMatch(/makeup +2000 +at upper +-0\.88/);
  expect([status, stderr]).toEqual([0, ""]);
  expect(folder.list()).toEqual(["ALKYLATI.MES", "ALKYLATI.PRO"]);
  expect(folder.read("ALKYLATI.PRO")).toMatch(/CPU time +[\d.e-]+ s/);
});

describe("models", () => {
  test("a .nl file takes its names from .col and .row", () => {
    const folder = folderWith({
      "garden.nl": GARDEN_NL,
      "garden.col": "width\ndepth\n",
      "garden.row": "fence\narea\n",
    });
    const { stdout } = folder.run("solve", "garden.nl");
    expect(stdout).toMatch(/^garden: optimal\n {2}f = 8\n/);
    expect(stdout).toMatch(/width +4\n/);
    expect(stdout).toMatch(/fence +8 +at upper +2\n/);
  });

  test("a .mod file takes its data from --data", () => {
    const folder = folderWith({
      "garden.mod": "param b; var x{1..2} >= 0 := 1; maximize area: x[1] * x[2]; s.t. fence: x[1] + 2 * x[2] <= b;",
      "garden.dat": "param b := 8;",
    });
    const { stdout } = folder.run("solve", "garden.mod", "--data", "garden.dat");
    expect(stdout).toMatch(/x\[1\] +4\n/);
    expect(stdout).toMatch(/fence +\S+ +at upper +2\n/);
  });

  test("files as people save them give the same answer", () => {
    const forms = Object.entries(savedForms(GARDEN_NL)).map(([name, text]) => [`${name}.NL`, text]);
    const answers = folderWith(Object.fromEntries(forms)).json("solve", ...forms.map(([name]) => name));
    expect(answers.map(({ x }) => x)).toEqual(forms.map(() => closeTo([4, 2])));
  });
});

describe("--json", () => {
  test("prints a line for each file, goes on past a bad one, and exits with the worst status", () => {
    const folder = folderWith({
      "a/garden.nl": GARDEN_NL,
      "none.mjs": `export default { ${ROSENBROCK}, inequalities: [([x]) => -1 - x * x] };`,
    });
    const { status, stdout } = folder.run("solve", "lost.nl", "a/garden.nl", "none.mjs", "--json", "--silent");
    const [lost, garden, none] = jsonLines(stdout);
    expect(lost).toEqual({ name: "lost", error: expect.stringContaining("no such file") });
    expect(garden).toMatchObject({ name: "garden", status: "optimal", success: true, x: closeTo([4, 2]) });
    expect(garden.gradients).toBe(garden.evaluations.gradients);
    expect(garden.seconds).toBeGreaterThan(0);
    expect(Object.keys(garden).filter((key) => key === "history" || key === "state")).toEqual([]);
    expect(none.success).toBe(false);
    expect(status).toBe(2);
    expect(folder.run("solve", "a/garden.nl", "none.mjs", "--json", "--silent").status).toBe(1);
    expect(folder.list()).toEqual(["a", "none.mjs"]);
  });

  test("stays pure when a module logs, and under --echo and --verbose", () => {
    const folder = folderWith({
      "loud.mjs": `console.log("loading");
        export default { x0: [1], objective: ([x]) => { process.stdout.write("called"); return x * x; } };`,
    });
    const { stdout, stderr } = folder.run("solve", "loud.mjs", "--json", "--echo", "--verbose", "0");
    expect(jsonLines(stdout)).toMatchObject([{ success: true }]);
    expect(stderr).toMatch(/loading.*called.*Working set.*Run statistics/s);
  });
});

describe("flags", () => {
  test("each option and each field of tuning reaches the solver", () => {
    const folder = folderWith({
      "spy.mjs": `import { writeFileSync } from "node:fs";
        export const options = { observer: (e) => e.settings && writeFileSync("seen.json", JSON.stringify(e.settings)) };
        export default { ${ROSENBROCK} };`,
    });
    folder.run("solve", "spy.mjs");
    const seen = () => {
      const { tuning, differences: _, ...rest } = JSON.parse(folder.read("seen.json"));
      return { ...rest, ...tuning };
    };
    // A little off each default, so that the value is both valid and recognisable.
    const changed = (value) => (!value ? 500 : Number.isInteger(value) ? value + 1 : value * 0.99);
    const wanted = Object.fromEntries(Object.entries(seen()).map(([name, value]) => [name, changed(value)]));
    const flags = Object.entries(wanted).map(
      ([name, value]) => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}=${value}`,
    );
    expect(folder.run("solve", "spy.mjs", ...flags, "--differences", "central").stderr).toBe("");
    expect(seen()).toEqual(wanted);
    expect(folder.read("SPYXXXXX.PRO")).toMatch(/differences +central/);
    expect(flags).toHaveLength(
      Object.keys({ ...OPTION_HELP, ...TUNING_HELP }).length - ["differences", "concurrency", "method"].length,
    );
  });

  test("win over a module's options, one by one", () => {
    const folder = folderWith({
      "own.mjs": `export default { ${ROSENBROCK}, options: { maxIterations: 2, tuning: { maxStep: 7, weightFactor: 3 } } };`,
    });
    expect(folder.json("solve", "own.mjs")).toMatchObject([{ status: "limit", iterations: 2 }]);
    expect(folder.json("solve", "own.mjs", "--max-iterations", "3", "--max-step", "9")[0].iterations).toBe(3);
    expect(folder.read("OWNXXXXX.PRO")).toMatch(/weightFactor +3\n.*maxStep +9\n/s);
  });

  test("--ignore-gradients never calls or reads a problem's gradients", () => {
    const folder = folderWith({
      "each.mjs": `const gradient = () => { throw new Error("called"); };
        export default { x0: [3], objective: { value: ([x]) => x * x, gradient }, constraints: [{ value: ([x]) => x ** 3, gradient, lower: 1 }] };`,
      "block.mjs":
        "export default { x0: [3], evaluate: ([x]) => ({ objective: (x - 1) ** 2, gradients: { objective: [0] } }) };",
    });
    const answers = folder.json("solve", "each.mjs", "block.mjs", "--ignore-gradients");
    expect(answers.map(({ x }) => x)).toEqual([closeTo([1]), closeTo([1])]);
  });

  test("--save-state and --warm-start carry the Hessian to the next run", () => {
    const folder = folderWith({
      "bowl.mjs": `export default { x0: [1, 1, 1, 1, 1, 1], objective: (x) => x.reduce((sum, v, i) => sum + 3 ** i * v * v, x[0] * x[5]) };`,
    });
    const [cold] = folder.json("solve", "bowl.mjs", "--save-state", "state.json");
    const [warm] = folder.json("solve", "bowl.mjs", "--warm-start", "state.json");
    expect(warm.success).toBe(true);
    expect(warm.gradients).toBeLessThan(cold.gradients);
  });

  test("--save-state writes through a link, and leaves it a link", () => {
    const folder = folderWith({ "garden.nl": GARDEN_NL, "kept.json": "" });
    symlinkSync("kept.json", join(folder.cwd, "link.json"));
    folder.run("solve", "garden.nl", "--save-state", "link.json");
    expect(JSON.parse(folder.read("kept.json"))).toHaveProperty("version");
    expect(readlinkSync(join(folder.cwd, "link.json"))).toBe("kept.json");
  });
});

describe("reports", () => {
  test("a name cannot leave --out, and names that begin alike do not collide", () => {
    const folder = folderWith({
      "a.mjs": named("../../up"),
      "b.mjs": named("reaction one"),
      "c.mjs": named("Reaction two"),
    });
    folder.run("solve", "a.mjs", "b.mjs", "c.mjs", "--out", "deep/out");
    const stubs = ["REACTION-2", "REACTION", "XXXXXXUP"];
    expect(folder.list("deep/out")).toEqual(stubs.flatMap((stub) => [`${stub}.MES`, `${stub}.PRO`]));
    expect(folder.read("deep/out/REACTION-2.PRO")).toContain("Reaction two");
  });

  test("a link in a report's place is not followed", () => {
    const folder = folderWith({ "garden.nl": GARDEN_NL, "precious.txt": "keep" });
    symlinkSync("precious.txt", join(folder.cwd, "GARDENXX.PRO"));
    folder.run("solve", "garden.nl");
    expect(folder.read("precious.txt")).toBe("keep");
    expect(folder.read("GARDENXX.PRO")).toContain("Run statistics");
  });

  test("a failure to write them loses neither the answer nor the state", () => {
    const folder = folderWith({ "garden.nl": GARDEN_NL, out: "a file" });
    const { status, stdout, stderr } = folder.run("solve", "garden.nl", "--out", "out", "--save-state", "state.json");
    expect(stdout).toContain("f = 8\n");
    expect(stderr).toMatch(/^karush: out: cannot write it: .*\n$/);
    expect(folder.list()).toContain("state.json");
    expect(status).toBe(2);
  });

  test("--echo prints PRO, and --verbose a line for each step", () => {
    const folder = folderWith({ "garden.nl": GARDEN_NL });
    const { stdout } = folder.run("solve", "garden.nl", "--echo", "--verbose", "1");
    expect(stdout).toContain(folder.read("GARDENXX.PRO"));
    expect(stdout).toMatch(/^ Step .*\n +1 /);
    expect(stdout).toContain("History");
  });

  test("no control sequence in a name reaches the terminal", () => {
    const name = "a\x1b[2J\x9b1m\u202e\nb";
    const folder = folderWith({
      "\x1b[1m.mjs": `const name = ${JSON.stringify(name)};
        export default { name, variableNames: [name], x0: [1], objective: ([x]) => x * x, equalities: [{ name, value: ([x]) => x * x + 1 }] };`,
    });
    for (const args of [["solve", "--echo", "--verbose=3"], ["solve", "--json"], ["check"], ["solve", `--${name}`]]) {
      const { stdout, stderr } = folder.run(...args, "\x1b[1m.mjs", `${name}.nl`);
      expect(stdout + stderr).toContain("\\u001b");
      expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    }
  });
});

// util-linux's `script` lends the command a terminal.
const hasScript = spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux");

test.skipIf(!hasScript)("a long solve shows a live line on a terminal, and only there", () => {
  const folder = folderWith({
    "slow.mjs": `let first = true;
      export default { x0: [1], objective: async ([x]) => {
        if (first) await new Promise((resolve) => setTimeout(resolve, 1500));
        first = false;
        return x * x;
      } };`,
  });
  const command = `"${process.execPath}" "${CLI}" solve slow.mjs`;
  const env = { ...process.env, TERM: "xterm" };
  const { stdout } = spawnSync("script", ["-qc", command, "/dev/null"], { cwd: folder.cwd, env, encoding: "utf8" });
  expect(stdout).toMatch(/slow: \d+\.\d s, .*Ctrl-C stops/);
  expect(stdout).toContain("\r\x1b[Kslow: optimal");
  expect(folder.run("solve", "slow.mjs").stderr).toBe("");
});

test("the command starts from its saved bytecode, and works as well without", () => {
  const { cwd } = folderWith({ "garden.nl": GARDEN_NL, "package.json": '{ "type": "module" }' });
  cpSync(fromRoot("dist"), join(cwd, "dist"), { recursive: true });
  writeFileSync(
    join(cwd, "start.js"),
    'import { script } from "./dist/cli.js"; console.error(script.cachedDataRejected);',
  );
  const start = () => spawnSync(process.execPath, ["start.js", "solve", "garden.nl"], { cwd, encoding: "utf8" });
  expect(start()).toMatchObject({ status: 0, stderr: "false\n" });
  writeFileSync(join(cwd, "dist/cli/main.cjs.bytecode"), "of another version of V8");
  expect(start()).toMatchObject({ status: 0, stderr: "true\n" });
});
