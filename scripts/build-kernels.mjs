// node scripts/build-kernels.mjs [PACKAGE...]
// Compiles a package's assembly/ to WebAssembly and embeds it in a source file, so that importing it needs no I/O.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import asc from "assemblyscript/asc";
import { KERNELS_CREDIT } from "./notices.mjs";
import { readPortable } from "./portable.mjs";
import { root } from "./setup.mjs";

const FLAGS = "-O3 --noAssert --runtime stub --importMemory --noExportMemory --outFile kernels.wasm".split(" ");
const SIMD = ["--enable", "simd"];
/** Each package's modules. */
const MODULES = {
  sparse: [
    { input: ["main.ts", ...SIMD, "--use", "__new=../assembly/platform/allocate"], output: "src/binary.generated.ts" },
  ],
  interior: [{ input: ["main.ts", ...SIMD], output: "src/kernels/binary.generated.ts" }],
  linalg: [{ input: ["index.ts", ...SIMD], output: "src/kernels/binary.generated.ts" }],
  model: [
    { input: ["evaluate.ts", ...SIMD], output: "src/evaluate/binary.generated.ts", credit: KERNELS_CREDIT },
    {
      input: ["build.ts", "--uncheckedBehavior", "always", "--use", "abort="],
      output: "src/portable/binary.generated.ts",
      credit: KERNELS_CREDIT,
    },
  ],
};

async function compile(folder, input) {
  let binary;
  const { error, stderr } = await asc.main([...input, "--baseDir", folder, ...FLAGS], {
    readFile: readPortable,
    writeFile: (_name, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`The kernels in ${folder} did not compile:\n${stderr}`);
  // A character for each byte, which compresses about a fifth smaller than base64.
  return Buffer.from(binary).toString("hex").replace(/../g, "\\x$&");
}

const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(MODULES)) {
  const folder = join(root, "packages", name);
  for (const { input, output, credit = "" } of MODULES[name]) {
    const escaped = await compile(join(folder, "assembly"), input);
    writeFileSync(join(folder, output), `${credit}export const BINARY: string = "${escaped}";\n`);
  }
}
