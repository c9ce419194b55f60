import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "tsdown";
import { scratchFolder } from "../measure/scratch.ts";
import { printTable } from "../measure/table.ts";
import { fromRoot } from "../paths.ts";

const PACKAGES = ["linalg", "numdiff", "qp", "sqp", "model", "report"];

export async function printSizes(): Promise<void> {
  const outDir = scratchFolder();
  const rows = [];
  for (const name of PACKAGES) {
    await build({
      config: false,
      cwd: fromRoot(""),
      entry: { [name]: `packages/${name}/src/index.ts` },
      outDir,
      platform: "neutral",
      minify: true,
      target: false,
      dts: false,
      clean: false,
      logLevel: "error",
    });
    const code = readFileSync(join(outDir, `${name}.js`));
    const gzipped = gzipSync(code, { level: 9 });
    rows.push({ Package: `@karush/${name}`, "Minified, kB": code.length / 1000, "Gzipped, kB": gzipped.length / 1000 });
  }
  printTable(rows);
}
