// What runs on each thread of the pool.
import { InputError } from "../errors.ts";
import { tellNotices } from "../io/terminal.ts";
import { type LoadedProblem, loadProblem } from "../problems/load.ts";
import { digestOf } from "./digest.ts";
import { evaluatePoint } from "./points.ts";
import { solveRecorded } from "./recorded-solve.ts";
import {
  type Outputs,
  type RecordedAnswer,
  type Reply,
  replyOf,
  type SolveTask,
  type Source,
  type Task,
} from "./tasks.ts";

/** Well within the time for which `withLateExceptions` holds back what Ctrl-C has made a function throw. */
const STOP_POLL_MS = 5;

/** Beside the tasks that may come from a queue: loading alone, and all the work on one of several files. */
export type ThreadTask = Task | { kind: "load" } | (Omit<SolveTask, "kind"> & { kind: "file" });

export interface ThreadOutputs extends Outputs {
  load: undefined;
  file: RecordedAnswer & { name: string; seconds: number; finish: Reply<void> };
}

export interface Assignment {
  source: Source;
  task: ThreadTask;
  /** Shared memory that turns to 1 at a stop. */
  stop: Int32Array;
}

/** A thread gets many tasks of one problem in a row. */
let latest: { key: string; loaded: Promise<LoadedProblem> } | undefined;

function load(source: Source): Promise<LoadedProblem> {
  const key = JSON.stringify(source);
  if (latest?.key === key) return latest.loaded;
  if (source.digest !== undefined && source.digest !== digestOf(source)) {
    throw new InputError("the worker's file has changed since it started; start the worker again");
  }
  latest = { key, loaded: loadProblem(source.file, source.data) };
  return latest.loaded;
}

async function perform({ source, task }: Assignment, signal: AbortSignal): Promise<unknown> {
  const loaded = await load(source);
  if (task.kind === "load") return undefined;
  if (task.kind === "point") return evaluatePoint(loaded.problem, task);
  const began = performance.now();
  if (task.kind === "file") tellNotices(loaded, source.file);
  const { answer, events } = await solveRecorded(loaded, task, signal);
  const seconds = (performance.now() - began) / 1000;
  if (task.kind === "solve") return { answer, events };
  // It runs here, where it can see what the module's functions have left behind.
  const finish = await replyOf(async () => void (await loaded.onFinish?.(answer)));
  return { name: loaded.name, answer, events, seconds, finish };
}

/** A module's `process.exit`, or an exception from its timer, would end only this thread. They fail the task instead. */
async function contained<T>(work: () => Promise<T>): Promise<T> {
  const { exit } = process;
  let fail: (error: unknown) => void = () => undefined;
  const strayException = new Promise<never>((_, reject) => {
    fail = reject;
  });
  process.on("uncaughtException", fail);
  process.exit = (code) => {
    throw new InputError(`the module called process.exit(${code ?? ""}) on a thread`);
  };
  try {
    return await Promise.race([work(), strayException]);
  } finally {
    process.exit = exit;
    process.off("uncaughtException", fail);
  }
}

async function serve(assignment: Assignment): Promise<Reply<unknown>> {
  const controller = new AbortController();
  const poll = (): unknown => Atomics.load(assignment.stop, 0) === 1 && controller.abort();
  const timer = setInterval(poll, STOP_POLL_MS);
  poll();
  const reply = await replyOf(() => contained(() => perform(assignment, controller.signal)));
  controller.abort(); // After a stray exception, the solve may still be waiting.
  clearInterval(timer);
  // What a module has logged would be lost if the pool ended now.
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write("", resolve));
  }
  return reply;
}

/** The pool needs the place of this file in the bundle, which only the file itself knows. */
const handler: typeof serve & { url: string } = Object.assign(serve, { url: import.meta.url });
export default handler;
