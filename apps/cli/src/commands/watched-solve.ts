import { createReport, formatProgress, type Report, type ReportOptions } from "@karush/report";
import { type AsyncOptions, minimizeAsync, type Observer, type Result, type SolverEvent } from "@karush/sqp";
import { version } from "../../package.json";
import { catchInterrupts, interruption } from "../io/interrupt.ts";
import { LiveLine } from "../io/live-line.ts";
import { print } from "../io/terminal.ts";
import { withoutGradients } from "../problems/adapt.ts";
import type { LoadedProblem } from "../problems/load.ts";
import { type FlatOptions, mergeOptions } from "../solver-options.ts";

/** What `karush solve` and the AMPL protocol both take. */
export interface RunFlags extends FlatOptions {
  verbose?: ReportOptions["verbose"];
  silent?: boolean;
  ignoreGradients?: boolean;
}

export function createCommandReport({ verbose }: RunFlags): Report {
  return createReport({ verbose, version, cpuClock });
}

function cpuClock(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Solves while a person watches: with progress on the terminal, and stopping at Ctrl-C. */
export async function solveWatched(
  { problem, name, options: own = {} }: LoadedProblem,
  flags: RunFlags,
  report: Report | undefined,
): Promise<{ result: Result; seconds: number }> {
  const lineForEachStep = flags.verbose !== undefined;
  const live = !lineForEachStep && !flags.silent && LiveLine.isPossible() ? new LiveLine(name) : undefined;
  const showProgress: Observer = (event) => {
    if (event.type !== "step") return;
    if (live) live.update(event.step);
    else print(`${formatProgress(event.step)}\n`);
  };
  const options: AsyncOptions = {
    ...mergeOptions(own, flags),
    observer: together(name, [own.observer, report?.observer, live || lineForEachStep ? showProgress : undefined]),
    signal: own.signal ? AbortSignal.any([own.signal, interruption]) : interruption,
  };
  const posed = flags.ignoreGradients ? withoutGradients(problem) : problem;
  catchInterrupts();
  try {
    const began = process.hrtime.bigint();
    const result = await minimizeAsync(posed, options);
    return { result, seconds: Number(process.hrtime.bigint() - began) / 1e9 };
  } finally {
    live?.close();
  }
}

/** One observer for several, which also learn the problem's name. None when nobody watches, so no event is built. */
function together(name: string, candidates: readonly (Observer | undefined)[]): Observer | undefined {
  const observers = candidates.filter((observer) => observer !== undefined);
  if (observers.length === 0) return undefined;
  const observeAll = (event: SolverEvent): void => {
    for (const observe of observers) observe(event.type === "start" ? { ...event, name } : event);
  };
  return Object.assign(observeAll, { details: observers.some((observer) => observer.details) });
}
