import type { AsyncOptions, AsyncProblem, Result } from "@karush/sqp";
import { InputError } from "../errors.ts";
import { extensionOf, stemOf } from "../io/files.ts";
import { loadNl } from "./nl-file.ts";

/** A problem, with what its module asks of the command. */
export interface ProblemFile {
  problem: AsyncProblem;
  options?: AsyncOptions;
  onFinish?: (result: Result) => unknown;
}

export interface LoadedProblem extends ProblemFile {
  /** The problem's own name, or else its file's. */
  name: string;
}

export const QP_EXTENSIONS: readonly string[] = [".json", ".qps", ".mps"];
const MODULE = /^\.[cm]?[jt]s$/;

export async function loadProblem(file: string, dataFile?: string): Promise<LoadedProblem> {
  const loaded = await readByExtension(file, dataFile);
  const { name } = loaded.problem; // Unchecked as yet, when it comes from a module.
  return { ...loaded, name: typeof name === "string" && name !== "" ? name : stemOf(file) };
}

/** The readers of the other formats are loaded on demand, which keeps the start quick for .nl files. */
async function readByExtension(file: string, dataFile: string | undefined): Promise<ProblemFile> {
  const extension = extensionOf(file);
  if (extension === ".mod") return { problem: (await import("./mod-file.ts")).loadMod(file, dataFile) };
  if (dataFile !== undefined) throw new InputError("--data goes with .mod files only");
  if (extension === ".nl") return { problem: loadNl(file) };
  if (MODULE.test(extension)) return (await import("./module.ts")).loadModule(file);
  if (extension === ".dat") throw new InputError("a data file goes after --data, with its .mod file");
  if (QP_EXTENSIONS.includes(extension)) throw new InputError("a QP file is solved by `karush qp`");
  throw new InputError("the name must end in .nl, .mod, or that of a JavaScript or TypeScript module");
}
