import type { ModProblem, NlProblem, Notice } from "@karush/model";
import { NO_LP_FORMAT } from "@karush/model/internal";
import type { AsyncProblem } from "@karush/problem";
import type { AsyncSolveOptions, SolveResult } from "@karush/solve";
import { InputError } from "../errors.ts";
import { extensionOf, stemOf } from "../io/files.ts";
import { readInput } from "../io/input.ts";
import { type Conflict, uncross } from "./crossed-bounds.ts";
import { loadNl } from "./nl-file.ts";

/** A problem, with what its module asks of the command. */
export interface ProblemFile {
  problem: AsyncProblem;
  options?: AsyncSolveOptions;
  onFinish?: (result: SolveResult) => unknown;
  /** Crossed bounds in a model file, which `problem` no longer has. */
  conflict?: Conflict;
  /** What the reader skipped. A file may be loaded on several threads, of which one tells them. */
  notices?: readonly Notice[];
}

export interface LoadedProblem extends ProblemFile {
  /** The problem's own name, or else its file's. */
  name: string;
}

export const MOD_EXTENSIONS: readonly string[] = [".mod", ".run"];
export const QP_EXTENSIONS: readonly string[] = [".json", ".qps", ".mps", ".sif"];
const MODULE = /^\.[cm]?[jt]s$/;

export function isModule(file: string): boolean {
  return MODULE.test(extensionOf(file));
}

export async function loadProblem(file: string, dataFile?: string): Promise<LoadedProblem> {
  const loaded = await readByFormat(file, dataFile);
  const { name } = loaded.problem; // Unchecked as yet, when it comes from a module.
  return { ...loaded, name: typeof name === "string" && name !== "" ? name : stemOf(file) };
}

export function fromModelFile(problem: NlProblem | ModProblem): ProblemFile {
  return { problem, conflict: uncross(problem), notices: problem.notices };
}

/** The readers of the other formats are loaded on demand, which keeps the start quick for .nl files. */
async function readByFormat(file: string, dataFile: string | undefined): Promise<ProblemFile> {
  const { format, contents } = readInput(file);
  if (MOD_EXTENSIONS.includes(format))
    return fromModelFile((await import("./mod-file.ts")).loadMod(file, contents, dataFile));
  if (dataFile !== undefined) throw new InputError("--data goes with .mod and .run files only");
  if (format === ".nl") return fromModelFile(loadNl(file, contents));
  if (MODULE.test(format)) return (await import("./module.ts")).loadModule(file);
  if (format === ".lp") throw new InputError(NO_LP_FORMAT);
  if (format === ".dat") throw new InputError("a data file goes after --data, with its .mod file");
  if (QP_EXTENSIONS.includes(format)) throw new InputError("a QP file is solved by `karush qp`");
  throw new InputError("the name must end in .nl, .mod, .run, or that of a JavaScript or TypeScript module");
}
