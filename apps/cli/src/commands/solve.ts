import { printable } from "@karush/report/internal";
import type { WarmStartState } from "@karush/sqp";
import { InputError } from "../errors.ts";
import { writeChosen } from "../io/files.ts";
import { isRecord, readJson } from "../io/json.ts";
import { ReportFolder } from "../io/report-folder.ts";
import { print } from "../io/terminal.ts";
import { loadProblem } from "../problems/load.ts";
import { asFlag } from "../wording.ts";
import { forEachFile, type Outcome } from "./each-file.ts";
import { createCommandReport, type RunFlags, solveWatched } from "./watched-solve.ts";

export interface SolveFlags extends RunFlags {
  json?: boolean;
  out?: string;
  echo?: boolean;
  data?: string;
  warmStart?: string;
  saveState?: string;
}

export function solveCommand(files: readonly string[], flags: SolveFlags): Promise<number> {
  if (flags.saveState !== undefined && files.length > 1) throw new InputError("--save-state takes a single problem");
  const warmStart = flags.warmStart === undefined ? undefined : readState(flags.warmStart);
  const folder = new ReportFolder(flags.out ?? ".");
  return forEachFile(files, flags.json, (file) => solveFile(file, flags, folder, warmStart));
}

async function solveFile(
  file: string,
  flags: SolveFlags,
  folder: ReportFolder,
  warmStart: WarmStartState | undefined,
): Promise<Outcome> {
  const { json, silent, echo, saveState } = flags;
  const loaded = await loadProblem(file, flags.data);
  if (warmStart) loaded.options = { ...loaded.options, warmStart };
  const report = createCommandReport(flags);
  const needsReport = !json || !silent || echo;
  const { result, seconds } = await solveWatched(loaded, flags, needsReport ? report : undefined, asFlag);
  const { history: _, state, ...fields } = result;

  const chores: (() => unknown)[] = [];
  if (!silent) {
    chores.push(() => {
      const paths = folder.write(loaded.name, report);
      if (!json) print(`\n  Reports: ${printable(paths.join(", "))}\n`);
    });
  }
  if (echo) chores.push(() => print(`\n${report.pro()}`));
  if (saveState !== undefined) chores.push(() => writeChosen(saveState, `${JSON.stringify(state)}\n`));
  chores.push(() => loaded.onFinish?.(result));

  return {
    success: result.success,
    fields: { ...fields, seconds, gradients: result.evaluations.gradients },
    text: () => report.summary(),
    chores,
  };
}

/** The solver checks the state's version and sizes against each problem. */
function readState(file: string): WarmStartState {
  const state = readJson(file);
  if (isRecord(state) && typeof state.version === "number") return state as WarmStartState;
  throw new InputError("this is not a warm-start state, such as --save-state writes", { file });
}
