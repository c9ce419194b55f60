// The tests drive the built command, which `npm test` builds first.
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";

export const fromRoot = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
export const CLI = fromRoot("dist/cli.js");
/** For a module in a temporary folder to import from. */
export const KARUSH = JSON.stringify(fromRoot("dist/index.js"));
export const ALKYLATION = fromRoot("examples/alkylation.mjs");

/** Maximise x·y with x + 2y ≤ b = 8 and x, y ≥ 0. Then x = 4, y = 2, f = b²/8 = 8, and df/db = 2. */
export const GARDEN_NL = `g3 1 1 0	# problem garden
 2 1 1 0 0
 0 1
 0 0
 0 2 0
 0 0 0 1
 0 0 0 0 0
 2 2
 0 0
 0 0 0 0 0
C0
n0
O0 1
o2
v0
v1
x2
0 1
1 1.5
r
1 8
b
2 0
2 0
k1
1
J0 2
0 1
1 2
G0 2
0 0
1 0
`;

export const ROSENBROCK = "x0: [-1.2, 1], objective: ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2";

/** Five minima, near the multiples of π. The least is −10 at 0, and the start is next to another. */
export const WAVY = "x0: [3], lower: [-7], upper: [7], objective: ([x]) => x * x - 10 * Math.cos(2 * x)";

/** A temporary folder with these files, in which the command runs. A concurrent test passes its own hook. */
export function folderWith(files = {}, whenFinished = onTestFinished) {
  const cwd = mkdtempSync(join(tmpdir(), "karush é "));
  whenFinished(() => rmSync(cwd, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), contents);
  }
  const runWith = (env, ...args) =>
    spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: "utf8", env: { ...process.env, ...env } });
  const startWith = (env, ...args) => spawn(process.execPath, [CLI, ...args], { cwd, env: { ...process.env, ...env } });
  return {
    cwd,
    startWith,
    runWith,
    run: (...args) => runWith({}, ...args),
    /** The parsed lines of a run with --json. */
    json: (...args) => jsonLines(runWith({}, ...args, "--json").stdout),
    start: (...args) => startWith({}, ...args),
    read: (name) => readFileSync(join(cwd, name), "utf8"),
    list: (name = ".") => readdirSync(join(cwd, name)).sort(),
  };
}

export function jsonLines(text) {
  return text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** A JSON line without the one field that differs from run to run. */
export function timeless({ seconds: _, ...fields }) {
  return fields;
}

export function closeTo(values, digits = 5) {
  return values.map((value) => expect.closeTo(value, digits));
}

/** Bad input: exit status 2, and one line that names the cause. */
export function expectRefusal({ status, stdout, stderr }, cause) {
  expect(stderr).toMatch(/^karush: .*\n$/);
  expect(stderr).toMatch(cause);
  expect(stdout).toBe("");
  expect(status).toBe(2);
}

/** A text as other people and programs save it. */
export function savedForms(text) {
  return {
    mark: `\ufeff${text}`,
    utf16: Buffer.from(`\ufeff${text}`, "utf16le"),
    crlf: text.replaceAll("\n", "\r\n"),
    cr: text.replaceAll("\n", "\r"),
    blanks: `${text.replaceAll("\n", "  \n")}\n\n`,
    unended: text.trimEnd(),
  };
}
