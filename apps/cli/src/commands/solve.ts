import type { WarmStartState } from "@karush/problem";
import { InputError } from "../errors.ts";
import { STANDARD_INPUT } from "../io/files.ts";
import { guardAgainstHangs } from "../io/interrupt.ts";
import { isRecord, readJson } from "../io/json.ts";
import { ReportFolder } from "../io/report-folder.ts";
import { tellNotices } from "../io/terminal.ts";
import { isModule, type LoadedProblem, loadProblem } from "../problems/load.ts";
import { createCommandReport, solveWatched } from "../solving/watched-solve.ts";
import { asFlag } from "../wording.ts";
import { forEachFile } from "./each-file.ts";
import { needsReport, outcomeOf, type Solved, type SolveFlags } from "./solve-outcome.ts";

/** The flags as they are typed, where the warm start is still a file's name. */
export type TypedSolveFlags = Omit<SolveFlags, "warmStart"> & { warmStart?: string };

export async function solveCommand(
  files: readonly string[],
  { warmStart, ...typed }: TypedSolveFlags,
): Promise<number> {
  const flags: SolveFlags = warmStart === undefined ? typed : { ...typed, warmStart: readState(warmStart) };
  const { starts, seed, jobs = 1, queue, saveState } = flags;
  if (saveState !== undefined && files.length > 1) throw new InputError("--save-state takes a single problem");
  if (saveState !== undefined && flags.method === "interior") {
    throw new InputError("--save-state is an option of the method sqp, not of interior");
  }
  if (saveState !== undefined) flags.method = "sqp";
  if (seed !== undefined && starts === undefined) throw new InputError("--seed goes with --starts");
  if (files.some((file) => /^rediss?:\/\//.test(file))) throw new InputError("the URL of Redis goes after --queue");
  if ((jobs > 1 || queue !== undefined) && [...files, flags.data].includes(STANDARD_INPUT)) {
    throw new InputError("each worker reads the files itself, so --jobs and --queue cannot take standard input");
  }
  const folder = new ReportFolder(flags.out ?? ".");
  if (starts !== undefined || jobs > 1 || queue !== undefined) {
    return (await import("./solve-in-parallel.ts")).solveInParallel(files, flags, folder);
  }
  return forEachFile(files, flags.json, async (file) =>
    outcomeOf(await solveHere(await loadGuarded(file, flags.data), flags), flags, folder),
  );
}

/** A module's functions may never return, and Ctrl-C must still work. */
export async function loadGuarded(file: string, dataFile: string | undefined): Promise<LoadedProblem> {
  const loaded = await loadProblem(file, dataFile);
  tellNotices(loaded, file);
  if (isModule(file)) await guardAgainstHangs();
  return loaded;
}

export async function solveHere(loaded: LoadedProblem, flags: SolveFlags): Promise<Solved> {
  const report = createCommandReport(flags);
  const { result, seconds } = await solveWatched(loaded, flags, needsReport(flags) ? report : undefined, asFlag);
  return { name: loaded.name, answer: result, seconds, report, finish: () => loaded.onFinish?.(result) };
}

/** The solver checks the state's version and sizes against each problem. */
function readState(file: string): WarmStartState {
  const state = readJson(file);
  if (isRecord(state) && typeof state.version === "number") return state as WarmStartState;
  throw new InputError("this is not a warm-start state, such as --save-state writes", { file });
}
