// Compiles assembly/ to WebAssembly and embeds it in a source file, so that importing the package needs no I/O.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const flags = "-O3 --noAssert --runtime stub --enable simd --importMemory --noExportMemory --outFile kernels.wasm";

let binary;
const { error, stderr } = await asc.main(["index.ts", "--baseDir", here("../assembly"), ...flags.split(" ")], {
  writeFile: (_name, contents) => {
    binary = contents;
  },
});
if (error) throw new Error(`The kernels did not compile:\n${stderr}`);

writeFileSync(
  here("../src/kernels/binary.generated.ts"),
  `export const KERNELS_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`,
);
