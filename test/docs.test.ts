import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { folderWith, GARDEN_NL } from "../apps/cli/test/harness.ts";
import { TERMINATIONS } from "../packages/problem/src/verdict/terminations.ts";
import { minimize } from "../src/index.ts";
import { PAGES, readPage, root } from "./support/pages.ts";
import { programOf } from "./support/samples.ts";

/** The files that the samples take for granted. */
const FILES = { "garden.nl": GARDEN_NL, "garden.col": "length\nwidth\n" };

const isScript = ({ language }) => language === "js" || language === "ts";
const isModule = (block) => isScript(block) && /^export default/m.test(block.code);
const isModel = ({ language, code }) => language === "ampl" && /^(minimize|maximize) /m.test(code);

const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** `karush` is the built package. The `@karush` packages are their sources, as in all other tests. */
const resolve = (name) => {
  const entry = exports[name.replace(/^karush/, ".")];
  return entry ? join(root, entry.default) : name;
};

async function runSamples(samples) {
  const { cwd } = folderWith(FILES);
  const file = join(cwd, "samples.ts");
  writeFileSync(file, programOf(samples, resolve));
  const { default: program } = await import(file);
  const before = process.cwd();
  onTestFinished(() => process.chdir(before));
  process.chdir(cwd);
  await program(expect, { log() {} });
}

function expectSolved(command, file, contents) {
  const linked = contents.replace('from "karush"', `from "${pathToFileURL(resolve("karush"))}"`);
  const { status, stdout, stderr } = folderWith({ [file]: linked }).run(command, file);
  expect(status, stdout + stderr).toBe(0);
}

/** The words of a summary, with numbers to four digits, and without the figures that any change of method moves. */
function gist(summary) {
  const rounded = (word) => (Number.isNaN(Number(word)) ? word : Number(Number(word).toFixed(6)).toPrecision(4));
  const lines = summary.split("\n").filter((line) => !/^\s*(…|violation |\d+ iterations|$)/.test(line));
  return lines.map((line) => line.trim().split(/ +/).map(rounded).join(" "));
}

describe.each(PAGES)("%s", (path) => {
  const { text, blocks, links } = readPage(path);
  const samples = blocks.filter((block) => isScript(block) && !isModule(block)).map(({ code }) => code);
  const models = blocks.filter(isModel).map(({ code }) => code);

  test("its links lead to files and headings, and its npm scripts exist", () => {
    const dead = links.filter((link) => {
      if (/^https?:/.test(link)) return false;
      const [file, anchor] = link.split("#");
      const target = file ? join(dirname(path), file) : path;
      return !existsSync(join(root, target)) || (anchor && !readPage(target).anchors.includes(anchor));
    });
    expect(dead).toEqual([]);
    const { scripts } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    for (const [, name] of text.matchAll(/npm run (?:-s )?([\w:]+)/g)) expect(scripts).toHaveProperty([name]);
  });

  if (samples.length > 0) test("its samples run, and give the results that they state", () => runSamples(samples));

  for (const [i, block] of blocks.entries()) {
    const { language, code } = block;
    if (isModule(block)) test(`block ${i} is a module that solves`, () => expectSolved("solve", `m.${language}`, code));
    if (isModel(block)) test(`block ${i} is a model that solves`, () => expectSolved("solve", "m.mod", code));
    if (language === "json" && code.includes('"c":')) {
      test(`block ${i} is a QP that solves`, () => expectSolved("qp", "m.json", code));
    }
    if (code.startsWith("$ karush solve ")) {
      test(`block ${i} is what the command prints`, () => {
        const [call, ...shown] = code.split("\n");
        const [, , , file, ...flags] = call.split(" ");
        const contents = file.startsWith("examples/") ? readFileSync(join(root, file)) : models[0];
        const { stdout } = folderWith({ [file]: contents }).run("solve", file, ...flags);
        expect(gist(stdout)).toEqual(gist(shown.join("\n")));
      });
    }
  }
});

test.each([
  "[1.234, 2]; // ≈ [1.236, 2]",
  "0.51; // ≈ 0.5",
  'const { a, b } = { a: 1, b: "yes" }; // 1, "no…"',
  "const a = { b: [1] }; // { b: ≈ [-1], … }, which is wrong",
  "const a = 1, b = 2;\n// a ≈ 1, b ≈ 3",
])("a wrong result in a comment is caught: %s", async (sample) => {
  await expect(runSamples([sample])).rejects.toThrow(/to match object/);
});

describe("the reference", () => {
  const n = 7;
  const events = [];
  const result = minimize(
    { x0: new Array(n).fill(0), objective: (x) => Math.hypot(1, ...x.map((v) => v - 1)) },
    { observer: (event) => events.push(event) },
  );

  test("gives every option with its default", () => {
    const { rows } = readPage("docs/options.md");
    const formulas = { "5000 + 30n": 5000 + 30 * n, "max(4, n)": Math.max(4, n) };
    const { tuning, ...settings } = events[0].settings;
    for (const [name, value] of Object.entries({ ...settings, ...tuning })) {
      const stated = rows.find(([first]) => first === name)?.[1];
      if (typeof value === "string") expect(stated, name).toBe(value);
      else expect(formulas[stated] ?? Number(stated), name).toBeOneOf([value, Number(value.toPrecision(2))]);
    }
  });

  test("gives every field of a result and of a step, and every termination code", () => {
    const { rows } = readPage("docs/results.md");
    const names = rows.flatMap((row) => row.slice(0, 2).flatMap((cell) => cell.split(", ")));
    for (const name of Object.keys({ ...result, ...result.evaluations, ...result.history[0] })) {
      expect(names).toContain(name);
    }
    for (const [code, [message]] of Object.entries(TERMINATIONS)) {
      expect(rows).toContainEqual([code.replace("-", "−"), message]);
    }
  });

  test("is all in the README's table", () => {
    const { links } = readPage("README.md");
    expect(PAGES.filter((path) => path.startsWith("docs/") && !links.includes(path))).toEqual([]);
  });
});
