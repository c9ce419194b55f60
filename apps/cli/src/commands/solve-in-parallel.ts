// `karush solve` with --starts, --jobs or --queue.
import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { sparseModelOf } from "@karush/problem/internal";
import { createReport } from "@karush/report";
import { formatMinima } from "@karush/report/internal";
import { version } from "../../package.json";
import { InputError } from "../errors.ts";
import { catchInterrupts, interruption } from "../io/interrupt.ts";
import type { ReportFolder } from "../io/report-folder.ts";
import { Deadline } from "../parallel/deadline.ts";
import { evaluatedBy } from "../parallel/points.ts";
import { solveRecorded } from "../parallel/recorded-solve.ts";
import { solveFromStarts } from "../parallel/starts.ts";
import { type RecordedAnswer, type SolveTask, type Source, unwrap, type Workers } from "../parallel/tasks.ts";
import type { ThreadOutputs } from "../parallel/thread.ts";
import { ThreadPool } from "../parallel/thread-pool.ts";
import { withoutGradients } from "../problems/adapt.ts";
import { isModule, type LoadedProblem } from "../problems/load.ts";
import { solverFlagsOf } from "../solver-options.ts";
import { inUsersWords } from "../solving/solve-problem.ts";
import { printSteps } from "../solving/watched-solve.ts";
import { asFlag } from "../wording.ts";
import { forEachFile, type Outcome } from "./each-file.ts";
import { loadGuarded, solveHere } from "./solve.ts";
import { needsReport, outcomeOf, type Solved, type SolveFlags } from "./solve-outcome.ts";

export async function solveInParallel(
  files: readonly string[],
  flags: SolveFlags,
  folder: ReportFolder,
): Promise<number> {
  const { starts, jobs, queue, json } = flags;
  if (jobs !== undefined && queue !== undefined) throw new InputError("with --queue, --jobs goes to karush worker");
  if (starts !== undefined && !(Number.isInteger(starts) && starts > 0)) {
    throw new InputError(`--starts must be a whole number from 1 up, not ${starts}`);
  }
  const sharesFiles = starts === undefined && queue === undefined && files.length > 1;
  const pool = new ThreadPool(
    Math.min(jobs ?? availableParallelism(), starts ?? (sharesFiles ? files.length : Infinity)),
  );
  try {
    if (sharesFiles) return await shareFiles(files, flags, folder, pool);
    return await forEachFile(files, json, (file) => shareProblem(file, flags, folder, pool));
  } finally {
    await pool.close();
  }
}

/** Each thread takes the next file when it is free. The answers are still printed in the order of the files. */
function shareFiles(
  files: readonly string[],
  flags: SolveFlags,
  folder: ReportFolder,
  pool: ThreadPool,
): Promise<number> {
  const begun: (Promise<ThreadOutputs["file"]> | undefined)[] = [];
  function beginNext(): void {
    if (begun.length === files.length || interruption.aborted) return;
    const source = { file: files[begun.length], data: flags.data };
    const solving = pool.run(source, { ...taskOf(flags), kind: "file" }, interruption);
    begun.push(solving);
    solving.then(beginNext, beginNext);
  }
  async function collect(_: string, index: number): Promise<Outcome> {
    const { name, seconds, finish, ...recorded } = await (begun[index] as Promise<ThreadOutputs["file"]>);
    begun[index] = undefined;
    return outcomeOf({ name, seconds, finish: () => unwrap(finish), ...replay(recorded, flags) }, flags, folder);
  }
  catchInterrupts();
  for (let thread = 0; thread < pool.size; thread++) beginNext();
  return forEachFile(files, flags.json, collect, (index) => index < begun.length);
}

/** The workers get the starts of one problem, or else the points of a black box. */
async function shareProblem(file: string, flags: SolveFlags, folder: ReportFolder, pool: ThreadPool): Promise<Outcome> {
  const { starts, seed, jobs, queue, silent } = flags;
  const loaded = await loadGuarded(file, flags.data);
  if (starts === undefined && (!isModule(file) || sparseModelOf(loaded.problem))) {
    if (queue !== undefined) throw new InputError("a model has exact derivatives, so --queue needs --starts");
    return outcomeOf(await solveHere(loaded, flags), flags, folder);
  }
  catchInterrupts();
  const began = performance.now();
  const deadline = new Deadline(flags.maxSeconds ?? loaded.options?.maxSeconds);
  const outcome = (recorded: RecordedAnswer): Outcome => {
    const seconds = (performance.now() - began) / 1000;
    const finish = (): unknown => loaded.onFinish?.(recorded.answer);
    return outcomeOf({ name: loaded.name, seconds, finish, ...replay(recorded, flags) }, flags, folder);
  };
  let workers: Workers | undefined;
  try {
    workers = await workersFor({ file, data: flags.data }, flags, pool, deadline.signal);
    const task = taskOf(flags);
    if (starts === undefined) return outcome(await solveByPoints(loaded, task, workers, deadline));
    const headStart = jobs === undefined && queue === undefined;
    const run = await solveFromStarts(loaded, { starts, seed, task, deadline, workers, headStart, silent });
    const best = outcome(run);
    const { minima, errors } = run;
    return {
      ...best,
      fields: { ...best.fields, starts: run.starts, minima, errors },
      text: () => `${best.text()}\n${formatMinima(run, starts, loaded.problem.variableNames)}`,
    };
  } catch (error) {
    throw inUsersWords(error, flags, asFlag);
  } finally {
    const closing = workers?.close();
    deadline.close();
    await closing;
  }
}

async function workersFor(
  source: Source,
  { jobs, queue }: SolveFlags,
  pool: ThreadPool,
  signal: AbortSignal,
): Promise<Workers | undefined> {
  // A pipe can be read only once.
  const isShareable = [source.file, source.data ?? source.file].every((path) =>
    statSync(path, { throwIfNoEntry: false })?.isFile(),
  );
  if (queue !== undefined) {
    if (!isShareable) throw new InputError("--queue needs a file that workers can have too, and not a pipe");
    return (await import("../queue/client.ts")).openQueue(queue, source, signal);
  }
  // A module's code may not be fit to run in several copies, so it does so only when asked.
  const isWanted = pool.size > 1 && (jobs !== undefined || !isModule(source.file));
  return isWanted && isShareable ? pool.workersFor(source, signal) : undefined;
}

async function solveByPoints(
  loaded: LoadedProblem,
  task: SolveTask,
  workers: Workers | undefined,
  deadline: Deadline,
): Promise<RecordedAnswer> {
  const own = task.flags.ignoreGradients ? withoutGradients(loaded.problem) : loaded.problem;
  const problem = workers ? evaluatedBy(workers, own) : own;
  const flags = { concurrency: workers?.width, ...task.flags };
  return deadline.explain(await solveRecorded({ ...loaded, problem }, { ...task, flags }, deadline.signal));
}

function taskOf(flags: SolveFlags): SolveTask {
  const { verbose } = flags;
  const wanted = needsReport(flags) || verbose !== undefined;
  return {
    kind: "solve",
    flags: solverFlagsOf(flags),
    events: wanted ? (verbose && verbose > 1 ? "detailed" : "brief") : "none",
  };
}

/** This thread's CPU clock says nothing of a solve that is over, so the report has none. */
function replay({ answer, events }: RecordedAnswer, { verbose }: SolveFlags): Pick<Solved, "answer" | "report"> {
  const report = createReport({ verbose, version });
  for (const event of events) {
    report.observer(event);
    if (verbose !== undefined) printSteps(event);
  }
  return { answer, report };
}
