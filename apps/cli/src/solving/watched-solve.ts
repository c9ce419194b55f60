import type { Step } from "@karush/problem";
import { sparseModelOf } from "@karush/problem/internal";
import { createReport, formatProgress, type ReportOptions } from "@karush/report";
import { formatNumber, ROUGH } from "@karush/report/internal";
import type { SolveResult } from "@karush/solve";
import { version } from "../../package.json";
import { catchInterrupts, guardAgainstHangs, interruption } from "../io/interrupt.ts";
import { LiveLine } from "../io/live-line.ts";
import { print } from "../io/terminal.ts";
import type { LoadedProblem } from "../problems/load.ts";
import type { SolverFlags } from "../solver-options.ts";
import type { Spelling } from "../wording.ts";
import { type Observer, solveProblem } from "./solve-problem.ts";

/** What `karush solve` and the AMPL protocol both take. */
export interface RunFlags extends SolverFlags {
  verbose?: ReportOptions["verbose"];
  silent?: boolean;
}

/**
 * With more variables or rows than this, one factorisation may hold the thread from the solve's first second on. That
 * is worth a watchdog at once, unless nobody is at a terminal and a time limit will end the solve anyway.
 */
const LARGE = 500;

type Figures = Pick<Step, "iteration" | "f" | "violation">;

/** A report that takes the events of every method. */
export type CommandReport = ReturnType<typeof createReport>;

export function createCommandReport({ verbose }: RunFlags): CommandReport {
  return createReport({ verbose, version, cpuClock });
}

function cpuClock(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** What --verbose prints: a line for each step. */
export const printSteps: Observer = (event) => {
  if ("step" in event) print(`${formatProgress(event.step)}\n`);
};

/** Solves while a person watches: with progress on the terminal, and stopping at Ctrl-C. */
export async function solveWatched(
  loaded: LoadedProblem,
  flags: RunFlags,
  report: CommandReport | undefined,
  spell: Spelling,
): Promise<{ result: SolveResult; seconds: number }> {
  const lineForEachStep = flags.verbose !== undefined;
  let step: Figures | undefined;
  const live = lineForEachStep || flags.silent ? undefined : LiveLine.open(loaded.name, () => describeStep(step));
  const keepStep: Observer = (event) => {
    if ("step" in event) step = event.step;
  };
  const observers = [report?.observer, lineForEachStep ? printSteps : live && keepStep];
  catchInterrupts();
  if (isLarge(loaded) && (live || flags.maxSeconds === undefined)) await guardAgainstHangs();
  try {
    const began = process.hrtime.bigint();
    const result = await solveProblem(loaded, flags, { observers, signal: interruption, spell });
    return { result, seconds: Number(process.hrtime.bigint() - began) / 1e9 };
  } finally {
    live?.close();
  }
}

function isLarge({ problem }: LoadedProblem): boolean {
  return problem.x0?.length > LARGE || (sparseModelOf(problem)?.rowLower.length ?? 0) > LARGE;
}

function describeStep(step: Figures | undefined): string {
  if (!step) return "first step";
  return `step ${step.iteration}, f = ${formatNumber(step.f)}, violation ${formatNumber(step.violation, ROUGH)}`;
}
