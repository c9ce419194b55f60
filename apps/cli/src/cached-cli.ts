#!/usr/bin/env node
// The command of the package `karush`. Compiling its code takes longer than a small solve, so the build keeps V8's
// bytecode, and this file runs the bundle with it. Another version of V8 ignores the bytecode, and compiles as usual.
import { createRequire, Module } from "node:module";
import type { Script } from "node:vm";

// `import` would load all that these export, with Node's streams among it.
const requireHere = createRequire(import.meta.url);
const { existsSync, readFileSync }: typeof import("node:fs") = requireHere("node:fs");
const { fileURLToPath }: typeof import("node:url") = requireHere("node:url");
const vm: typeof import("node:vm") = requireHere("node:vm");

const filename = fileURLToPath(new URL("cli/main.cjs", import.meta.url));
/** These two are exported for the build, which saves the bytecode after a trial run. */
export const bytecodeFile: string = `${filename}.bytecode`;
export const script: Script = new vm.Script(Module.wrap(readFileSync(filename, "utf8")), {
  filename,
  cachedData: existsSync(bytecodeFile) ? readFileSync(bytecodeFile) : undefined,
});

// The parts that load on demand require the bundle too, and must get this copy.
const bundle = Object.assign(new Module(filename), { filename, loaded: true });
requireHere.cache[filename] = bundle;
script.runInThisContext()(bundle.exports, createRequire(filename), bundle, filename);
void bundle.exports.main();
