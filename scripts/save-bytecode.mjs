// Saves the bytecode that the built command starts from: node scripts/save-bytecode.mjs DIST
// V8 compiles a function at its first call, so the command first solves a problem by each method.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** Minimise Σ term(xⱼ) over 0 ≤ x ≤ 2, with row(xⱼ) + xⱼ₊₁ ≤ 1 for even j and = 1 for odd j. */
function chain(n, term, row) {
  const each = (count, lines) => Array.from({ length: count }, (_, j) => lines(j)).join(";");
  const m = n - 1;
  const header = `g3 1 1 0;${n} ${m} 1 0 ${m >> 1};${m} 1;0 0;${n} ${n} ${n};0 0 0 1;0 0 0 0 0;${2 * m} ${n};0 0;0 0 0 0 0`;
  return [
    header,
    each(m, (j) => `C${j};${row(`v${j}`)}`),
    `O0 0;o54;${n};${each(n, (j) => term(`v${j}`))}`,
    `x${n};${each(n, (j) => `${j} 1.5`)}`,
    `r;${each(m, (j) => (j % 2 ? "4 1" : "1 1"))};b;${each(n, () => "0 0 2")}`,
    `k${m};${each(m, (j) => 2 * j + 1)}`,
    each(m, (j) => `J${j} 2;${j} 0;${j + 1} 1`),
    `G0 ${n};${each(n, (j) => `${j} -1`)};`,
  ]
    .join(";")
    .replaceAll(";", "\n");
}

const square = (x) => `o5;${x};n2`;
const PROBLEMS = {
  "small.nl": chain(5, (x) => `o44;${x}`, square),
  "large.nl": chain(400, (x) => `o41;${x}`, square),
  "quadratic.nl": chain(400, square, (x) => `o2;n0.5;${x}`),
};

const command = pathToFileURL(resolve(process.argv[2], "cli.js"));
const folder = mkdtempSync(join(tmpdir(), "karush-bytecode-"));
for (const [name, text] of Object.entries(PROBLEMS)) writeFileSync(join(folder, name), text);
const files = Object.keys(PROBLEMS).map((name) => join(folder, name));
process.argv.splice(2, Infinity, "solve", ...files, "--out", folder, "--max-seconds", "60");

const { script, bytecodeFile } = await import(command);
process.on("exit", () => {
  writeFileSync(bytecodeFile, script.createCachedData());
  rmSync(folder, { recursive: true });
});
