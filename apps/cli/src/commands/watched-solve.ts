import { createReport, formatProgress, type Report, type ReportOptions } from "@karush/report";
import {
  type AsyncOptions,
  minimizeAsync,
  type Observer,
  ProblemError,
  type Result,
  type SolverEvent,
} from "@karush/sqp";
import { version } from "../../package.json";
import { catchInterrupts, interruption } from "../io/interrupt.ts";
import { LiveLine } from "../io/live-line.ts";
import { print } from "../io/terminal.ts";
import { withoutGradients } from "../problems/adapt.ts";
import type { LoadedProblem } from "../problems/load.ts";
import { type FlatOptions, mergeOptions } from "../solver-options.ts";
import { rewordAdvice, rewordRefusal, type Spelling } from "../wording.ts";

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
  spell: Spelling,
): Promise<{ result: Result; seconds: number }> {
  const lineForEachStep = flags.verbose !== undefined;
  const live = !lineForEachStep && !flags.silent && LiveLine.isPossible() ? new LiveLine(name) : undefined;
  const showProgress: Observer = (event) => {
    if (event.type !== "step") return;
    if (live) live.update(event.step);
    else print(`${formatProgress(event.step)}\n`);
  };
  const reworded = (result: Result): Result => ({
    ...result,
    termination: { ...result.termination, advice: rewordAdvice(result.termination.advice, spell) },
  });
  const retold = (event: SolverEvent): SolverEvent => {
    if (event.type === "start") return { ...event, name };
    return event.type === "finish" ? { ...event, result: reworded(event.result) } : event;
  };
  const options: AsyncOptions = {
    ...mergeOptions(own, flags),
    observer: together(retold, [own.observer, report?.observer, live || lineForEachStep ? showProgress : undefined]),
    signal: own.signal ? AbortSignal.any([own.signal, interruption]) : interruption,
  };
  const posed = flags.ignoreGradients ? withoutGradients(problem) : problem;
  catchInterrupts();
  try {
    const began = process.hrtime.bigint();
    const result = await minimizeAsync(posed, options);
    const seconds = Number(process.hrtime.bigint() - began) / 1e9;
    return { result: reworded(result), seconds };
  } catch (error) {
    if (error instanceof ProblemError) error.message = rewordRefusal(error.message, flags, spell);
    throw error;
  } finally {
    live?.close();
  }
}

/** One observer for several, who get each event as `retold`. None when nobody watches, so no event is built. */
function together(
  retold: (event: SolverEvent) => SolverEvent,
  candidates: readonly (Observer | undefined)[],
): Observer | undefined {
  const observers = candidates.filter((observer) => observer !== undefined);
  if (observers.length === 0) return undefined;
  const observeAll = (event: SolverEvent): void => {
    for (const observe of observers) observe(retold(event));
  };
  return Object.assign(observeAll, { details: observers.some((observer) => observer.details) });
}
