import { setTimeout as sleep } from "node:timers/promises";
import { formatNumber } from "@karush/report/internal";
import type { MultistartProgress, MultistartResult, SolveEvent, SolveResult } from "@karush/solve";
import { MultistartRun, type Start, solveStarts } from "@karush/solve/internal";
import { LiveLine } from "../io/live-line.ts";
import type { LoadedProblem } from "../problems/load.ts";
import { mergeOptions } from "../solver-options.ts";
import type { Deadline } from "./deadline.ts";
import { solveRecorded } from "./recorded-solve.ts";
import type { RecordedAnswer, SolveTask, Workers } from "./tasks.ts";

/** About what it takes to start a thread and warm it up. A run that ends sooner is quicker without. */
const HEAD_START_MS = 100;
const BAR_WIDTH = 20;

export interface StartsPlan {
  starts: number;
  seed: number | undefined;
  /** The task of each start, but for x0. */
  task: SolveTask;
  deadline: Deadline;
  /** Without them, every start is solved on this thread. */
  workers: Workers | undefined;
  /** Begin on this thread, and turn to the workers only if the run lasts. */
  headStart: boolean;
  silent: boolean | undefined;
}

export async function solveFromStarts(
  loaded: LoadedProblem,
  { starts, seed, task, deadline, workers, headStart, silent }: StartsPlan,
): Promise<MultistartResult<SolveResult> & RecordedAnswer> {
  const { signal } = deadline;
  const { maxSeconds, feasibilityTolerance } = mergeOptions(loaded.options ?? {}, task.flags);
  let progress: MultistartProgress = { done: 0, total: starts, best: undefined };
  const onProgress = (latest: MultistartProgress): void => {
    progress = latest;
  };
  const run = new MultistartRun(loaded.problem, { starts, seed, maxSeconds, feasibilityTolerance, signal, onProgress });
  const eventsOf = new WeakMap<SolveResult, SolveEvent[]>();
  let elsewhere = headStart ? undefined : workers;

  async function solveFrom({ index, x0, maxSeconds }: Start): Promise<SolveResult | undefined> {
    const fromHere = { ...task, x0, flags: { ...task.flags, maxSeconds } };
    let recorded = await (elsewhere ? elsewhere.perform(fromHere) : solveRecorded(loaded, fromHere, signal));
    // The run ended before any worker answered. The first start is then evaluated here, to have a point to show.
    if (index === 0 && !progress.best) recorded ??= await solveRecorded(loaded, fromHere, AbortSignal.abort());
    if (!recorded) return undefined;
    const { answer, events } = deadline.explain(recorded);
    eventsOf.set(answer, events);
    return answer;
  }

  const live = silent ? undefined : LiveLine.open(loaded.name, () => describeProgress(progress));
  try {
    const first = solveStarts(run, solveFrom);
    if (workers && headStart) await Promise.race([first, sleep(HEAD_START_MS, undefined, { ref: false })]);
    elsewhere = workers;
    await Promise.all([first, ...Array.from({ length: (workers?.width ?? 1) - 1 }, () => solveStarts(run, solveFrom))]);
  } finally {
    live?.close();
  }
  const result = run.result();
  return { ...result, answer: result.best, events: eventsOf.get(result.best) ?? [] };
}

function describeProgress({ done, total, best }: MultistartProgress): string {
  const bar = "#".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "-");
  return `[${bar}] ${done}/${total}${best ? `, best f = ${formatNumber(best.f)}` : ""}`;
}
