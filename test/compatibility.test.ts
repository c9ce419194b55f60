// The first promise of CONTRIBUTING.md: a program written against the first release keeps working.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { closeTo, folderWith, fromRoot, GARDEN_NL, jsonLines } from "../apps/cli/test/harness.ts";
import { tool } from "../scripts/setup.mjs";
import released from "./first-release/command.json";

const readJson = (path) => JSON.parse(readFileSync(fromRoot(path), "utf8"));
const declarationsOf = (name) => fromRoot(`test/first-release/${name}.d.ts`);

/** Each released entry, with the files that declare what it exported. */
const ENTRIES = {
  karush: ["model", "qp", "report", "sqp"],
  "@karush/linalg": ["linalg"],
  "@karush/model": ["model"],
  "@karush/numdiff": ["numdiff"],
  "@karush/qp": ["qp"],
  "@karush/qp/quadprog": ["quadprog"],
  "@karush/report": ["report"],
  "@karush/sqp": ["sqp"],
};

function exportsOf(name) {
  const found = readFileSync(declarationsOf(name), "utf8").matchAll(/^export (\w+) (\w+)(<T\b)?/gm);
  return [...found].map(([, kind, name, generic]) => ({
    name: kind === "default" ? kind : name,
    isValue: kind !== "type" && kind !== "interface",
    typeArguments: { Returned: "<number, unknown>" }[name] ?? (generic ? "<number>" : ""),
  }));
}

/** Programs both build and read the released types, so each must fit in both directions. A function may take more. */
function shapeChecks(entry, name) {
  const checks = exportsOf(name).flatMap(({ name, isValue, typeArguments }) => {
    const [was, is] = [`was.${name}${typeArguments}`, `is.${name}${typeArguments}`];
    if (isValue) return `(now: typeof ${is}): typeof ${was} => now;`;
    return [`(now: ${is}): ${was} => now;`, `(then: ${was}): ${is} => then;`];
  });
  const imports = `import type * as was from ${JSON.stringify(declarationsOf(name))}; import type * as is from "${entry}";`;
  return [imports, ...checks].join("\n");
}

describe("the libraries", () => {
  test.each(Object.entries(ENTRIES))("%s exports its released functions and classes", async (entry, files) => {
    const values = files.flatMap(exportsOf).filter(({ isValue }) => isValue);
    expect(Object.keys(await import(entry))).toEqual(expect.arrayContaining(values.map(({ name }) => name)));
    const [, folder, path = ""] = /^(?:karush|@karush\/(\w+))(\/.*)?$/.exec(entry);
    expect(readJson(folder ? `packages/${folder}/package.json` : "package.json").exports[`.${path}`]).toBeDefined();
  });

  test("the released types keep their shapes, and a released program compiles", () => {
    const shapes = Object.entries(ENTRIES).flatMap(([entry, files]) =>
      files.map((name) => [`${entry.replace(/\W/g, "")}-${name}.ts`, shapeChecks(entry, name)]),
    );
    const paths = Object.entries({ ...readJson("tsconfig.json").compilerOptions.paths, karush: ["src/index.ts"] });
    const config = {
      extends: fromRoot("tsconfig.json"),
      compilerOptions: {
        paths: Object.fromEntries(paths.map(([name, [path]]) => [name, [fromRoot(path)]])),
        typeRoots: [fromRoot("node_modules/@types")],
        declaration: false,
        isolatedDeclarations: false,
      },
      include: ["*.ts", fromRoot("test/first-release/program.ts")],
    };
    const { cwd } = folderWith({ ...Object.fromEntries(shapes), "tsconfig.json": JSON.stringify(config) });
    const [node, ...compile] = tool("typescript", "-p", ".");
    expect(spawnSync(node, compile, { cwd, encoding: "utf8" })).toMatchObject({ stdout: "", status: 0 });
  });

  test("a released program runs", async () => {
    await expect(import("./first-release/program.ts")).resolves.toBeDefined();
  });
});

/** The value with the name of its type for each leaf, and with the first entry for each array. */
function shapeOf(value) {
  if (Array.isArray(value)) return value.slice(0, 1).map(shapeOf);
  if (value === null || typeof value !== "object") return value === null ? "null" : typeof value;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, shapeOf(field)]));
}

describe("the command", () => {
  const options = Object.entries(released.options);
  const joinedBy = (mark, name) => name.replace(/[A-Z]/g, (letter) => mark + letter.toLowerCase());
  const GARDEN_MOD = "param b; var x >= 0 := 1; var y >= 0 := 1; maximize area: x * y; s.t. fence: x + 2 * y <= b;";
  const garden = { "garden.nl": GARDEN_NL, "garden.mod": GARDEN_MOD, "b.dat": "param b := 8;" };

  test("solve takes its released flags, and prints its released fields", () => {
    const folder = folderWith(garden);
    const flags = options.flatMap(([name, value]) => [`--${joinedBy("-", name)}`, String(value)]);
    const [first] = folder.json("solve", "garden.nl", ...flags, "--out", "out", "--save-state", "state.json");
    const others = "--data b.dat --warm-start state.json --ignore-gradients --silent --echo --verbose 3".split(" ");
    const [second] = folder.json("solve", "garden.mod", ...others);
    const [plain, refusal] = folder.json("solve", "garden.nl", "missing.nl", "--silent");
    for (const line of [first, second, plain]) {
      expect(shapeOf(line)).toMatchObject(released.solve);
      expect(line.x).toEqual(closeTo([4, 2]));
    }
    expect(shapeOf(refusal)).toMatchObject(released.refusal);
    expect(folder.list("out")).toEqual(["GARDENXX.MES", "GARDENXX.PRO"]);
  });

  test("so does check", () => {
    const wrong =
      "export default { x0: [1], objective: { value: ([x]) => x, gradient: () => [2] }, equalities: [([x]) => x] }";
    const folder = folderWith({ ...garden, "wrong.mjs": wrong });
    const { status, stdout } = folder.run("check", "wrong.mjs", "--function-precision", "1e-15", "--json");
    expect([status, shapeOf(jsonLines(stdout)[0])]).toMatchObject([1, released.check]);
    expect(folder.run("check", "garden.mod", "--data", "b.dat").status).toBe(0);
  });

  test("so does qp", () => {
    const folder = folderWith({
      "a.json": '{ "H": [[1]], "c": [0], "A": [[1]], "lowerA": [1] }',
      "b.json": '{ "H": [[1]], "c": [0], "A": [[1]], "lowerA": [1], "upper": [0] }',
      "c.json": '{ "c": [1] }',
    });
    const flags = "--silent --tolerance 1e-9 --max-iterations 100 --max-seconds 100".split(" ");
    const lines = folder.json("qp", ...folder.list(), ...flags);
    expect(lines.map(shapeOf)).toMatchObject([released.qp, released.infeasibleQp, released.unboundedQp]);
  });

  test("-AMPL takes its released keywords, in each spelling", () => {
    const folder = folderWith(garden);
    const spellings = (name) => [name, joinedBy("_", name), joinedBy("-", name)];
    const keywords = options.flatMap(([name, value]) => spellings(name).map((key) => `${key}=${value}`));
    const environment = { karush_options: "out=out verbose=1 ignore_gradients=1 wantsol=1" };
    expect(folder.runWith(environment, "garden", "-AMPL", ...keywords).status).toBe(0);
    expect(folder.read("garden.sol")).toMatch(/^objno 0 0$/m);
    expect(folder.list("out")).toHaveLength(2);
  });

  test("the version and the exit statuses stay", () => {
    const { run } = folderWith(garden);
    for (const flag of ["-v", "--version"]) expect(run(flag).stdout).toMatch(/^karush \d+\.\d+\.\d+/);
    const statusOf = (steps) => run("solve", "garden.nl", "--silent", "--max-iterations", steps).status;
    expect(["100", "0", "-1"].map(statusOf)).toEqual([0, 1, 2]);
  });
});
