import type { AsyncOptions, AsyncProblem, Problem, Result } from "@karush/sqp";
import { InputError } from "../errors.ts";
import { extensionOf, stemOf } from "../io/files.ts";
import { checkWorkspace } from "../workspace.ts";
import { loadNl } from "./nl.ts";

/** A problem, with what its module asks of the command. */
export interface ProblemFile {
  problem: Problem | AsyncProblem;
  options?: AsyncOptions;
  onFinish?: (result: Result) => unknown;
}

export interface LoadedProblem extends ProblemFile {
  problem: AsyncProblem;
  /** The problem's own name, or else its file's. */
  name: string;
}

const MODULE = /^\.[cm]?[jt]s$/;

export async function loadProblem(file: string, dataFile?: string): Promise<LoadedProblem> {
  return admit(await readByExtension(file, dataFile), file);
}

/** Checks the size and settles the name. A module's problem may be malformed in any way; the solver says how. */
export function admit(loaded: ProblemFile, file: string): LoadedProblem {
  const problem = loaded.problem as AsyncProblem; // Its functions may return promises, but need not.
  const { x0, equalities, inequalities, constraints, A, name } = problem;
  const rows = [equalities, inequalities, constraints, A].reduce((sum, group) => sum + lengthOf(group), 0);
  checkWorkspace(lengthOf(x0), rows);
  return { ...loaded, problem, name: typeof name === "string" && name !== "" ? name : stemOf(file) };
}

function lengthOf(list: unknown): number {
  const { length, shape } = Object(list);
  return Number(length ?? shape?.[0]) || 0;
}

/** The readers of the other formats are loaded on demand, which keeps the start quick for .nl files. */
async function readByExtension(file: string, dataFile: string | undefined): Promise<ProblemFile> {
  const extension = extensionOf(file);
  if (extension === ".mod") return { problem: (await import("./mod.ts")).loadMod(file, dataFile) };
  if (dataFile !== undefined) throw new InputError("--data goes with .mod files only");
  if (extension === ".nl") return { problem: loadNl(file) };
  if (MODULE.test(extension)) return (await import("./module.ts")).loadModule(file);
  if (extension === ".dat") throw new InputError("a data file goes after --data, with its .mod file");
  if ([".qps", ".mps", ".json"].includes(extension)) throw new InputError("a QP file is solved by `karush qp`");
  throw new InputError("the name must end in .nl, .mod, or that of a JavaScript or TypeScript module");
}
