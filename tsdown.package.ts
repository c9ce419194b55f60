import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { defineConfig } from "tsdown";
import { notices } from "./scripts/notices.mjs";

// Builds the package in the current folder. Each dist/NAME.js in its `exports` or `bin` comes from src/NAME.ts.
const manifest: { exports?: Record<string, { default: string }>; bin?: Record<string, string> } = JSON.parse(
  readFileSync("package.json", "utf8"),
);
const outputs = [
  ...Object.values(manifest.exports ?? {}).map((to) => to.default),
  ...Object.values(manifest.bin ?? {}),
];

export default defineConfig({
  cwd: process.cwd(),
  entry: outputs.map((output) => `src/${basename(output, ".js")}.ts`),
  platform: manifest.bin ? "node" : "neutral",
  dts: !manifest.bin,
  target: false,
  fixedExtension: false,
  report: false,
  plugins: [notices()],
});
