import type { Report } from "@karush/report";
import { printable } from "@karush/report/internal";
import type { SolveResult } from "@karush/solve";
import { writeChosen } from "../io/files.ts";
import type { ReportFolder } from "../io/report-folder.ts";
import { print } from "../io/terminal.ts";
import type { RunFlags } from "../solving/watched-solve.ts";
import type { Outcome } from "./each-file.ts";

export interface SolveFlags extends RunFlags {
  json?: boolean;
  out?: string;
  echo?: boolean;
  data?: string;
  saveState?: string;
  starts?: number;
  seed?: number;
  jobs?: number;
  queue?: string;
}

/** A file that has been solved, here or elsewhere. */
export interface Solved {
  name: string;
  answer: SolveResult;
  seconds: number;
  /** It has seen the solve only if `needsReport`. */
  report: Report;
  /** The module's `onFinish`. */
  finish: () => unknown;
}

export function needsReport({ json, silent, echo }: SolveFlags): boolean {
  return !json || !silent || echo === true;
}

/** What `karush solve` prints and writes for a file. */
export function outcomeOf(
  { name, answer, seconds, report, finish }: Solved,
  { json, silent, echo, saveState }: SolveFlags,
  folder: ReportFolder,
): Outcome {
  const { history: _, state, ...fields } = answer;
  const chores: (() => unknown)[] = [];
  if (!silent) {
    chores.push(() => {
      const paths = folder.write(name, report);
      if (!json) print(`\n  Reports: ${printable(paths.join(", "))}\n`);
    });
  }
  if (echo) chores.push(() => print(`\n${report.pro()}`));
  if (saveState !== undefined) chores.push(() => writeChosen(saveState, `${JSON.stringify(state)}\n`));
  chores.push(finish);
  return {
    success: answer.success,
    fields: { ...fields, seconds, gradients: answer.evaluations.gradients },
    text: () => report.summary(),
    chores,
  };
}
