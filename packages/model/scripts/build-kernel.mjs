// Compiles assembly/tape.ts and embeds it in a source file. Run it after each change there: a test checks that you did.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const FLAGS = "-O3 --noAssert --runtime stub --importMemory --noExportMemory --outFile tape.wasm";

/** The kernel's binary, in base 64. */
export async function compileKernel() {
  let binary;
  const writeFile = (_name, contents) => {
    binary = contents;
  };
  const { error, stderr } = await asc.main(["tape.ts", "--baseDir", here("../assembly"), ...FLAGS.split(" ")], {
    writeFile,
  });
  if (error) throw new Error(`The kernel did not compile:\n${stderr}`);
  return Buffer.from(binary).toString("base64");
}

if (process.argv[1] === here("build-kernel.mjs")) {
  const notice = "// Written by scripts/build-kernel.mjs from assembly/tape.ts.";
  const source = `${notice}\nexport const KERNEL_BASE64: string =\n  "${await compileKernel()}";\n`;
  writeFileSync(here("../src/evaluate/kernel-binary.ts"), source);
}
