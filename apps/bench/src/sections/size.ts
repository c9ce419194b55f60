import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "tsdown";
import { scratchFolder } from "../measure/scratch.ts";
import { printTable } from "../measure/table.ts";
import { fromRoot } from "../paths.ts";

const IMPORTS = ["solveQp", "minimize", "fitCurve", "solveSparseQp", "solve", "solve, Model, math, sum"];

/** The minified bundle of a program that imports these names from the built package `karush`. */
export async function bundleOf(names: string): Promise<Buffer> {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "program.js"), `export { ${names} } from ${JSON.stringify(fromRoot("dist/index.js"))};`);
  const options = { platform: "neutral", target: false, minify: true, dts: false, fixedExtension: true } as const;
  await build({ ...options, config: false, cwd, entry: "program.js", logLevel: "error" });
  return readFileSync(join(cwd, "dist/program.mjs"));
}

export async function printSizes(): Promise<void> {
  const rows = [];
  for (const names of IMPORTS) {
    const code = await bundleOf(names);
    const gzipped = gzipSync(code, { level: 9 });
    rows.push({ Imports: names, "Minified, kB": code.length / 1000, "Gzipped, kB": gzipped.length / 1000 });
  }
  printTable(rows);
}
