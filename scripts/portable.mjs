// Lets AssemblyScript compile a package's portable TypeScript, so that one source gives both the WebAssembly and its
// JavaScript twin. packages/model/README.md says what portable code may use.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

/** AssemblyScript's `readFile`, which also respells the few things that the two languages write differently. */
export function readPortable(name, folder) {
  const path = resolve(folder, name);
  if (!existsSync(path)) return null;
  const file = basename(path, ".ts");
  if (basename(dirname(path)) === "portable" && existsSync(join(folder, `${file}.ts`))) {
    return `export * from "../../assembly/${file}";`;
  }
  return readFileSync(path, "utf8")
    .replace(/^import .*; \/\/ JavaScript only$/gm, "")
    .replace(/^(export \* from ".*)\.ts";/gm, '$1";')
    .replace(/^(import|export) (?:type )?\{([^}]*)\} from "(.*?)(?:\.ts)?";/gm, (_, verb, names, from) => {
      return `${verb} {${names.replace(/\btype /g, "").replace(/,(\s*)$/, "$1")}} from "${from}";`;
    })
    .replace(/^(export )?const (\w+) = \{([^}]*)\} as const;/gm, (_, exported = "", table, entries) => {
      return `${exported}const enum ${table} {${entries.replace(/^( *\w+):/gm, "$1 =")}}`;
    })
    .replace(/^export type (\w+) = \(typeof (\w+)\)\[keyof typeof \w+\];/gm, "export type $1 = $2;");
}
