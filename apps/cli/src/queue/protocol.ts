// What passes through Redis. A job has numbers, the words of a few options and a digest: never code, and never a path.
import { InputError } from "../errors.ts";
import { isRecord } from "../io/json.ts";
import { decode } from "../parallel/exact-json.ts";
import type { Task } from "../parallel/tasks.ts";
import { solverFlagsOf } from "../solver-options.ts";

export interface JobData {
  digest: string;
  /** Names the lease of the command that waits for the job. */
  run: string;
  /** A `Task`, in exact JSON. */
  task: string;
}

export interface JobReturn {
  /** A `Reply`, in exact JSON. There is none if the job was not begun. */
  reply?: string;
  /** The lease ran out or the worker is leaving, so the reply is at most the best point so far. */
  cutShort: boolean;
}

/** Enough of a digest to tell problems apart. Jobs carry all of it. */
const SHORT_DIGEST = 16;

/** Each problem has its own queue, so a worker never takes a job that it could not do. */
export function queueName(digest: string): string {
  return `karush-${digest.slice(0, SHORT_DIGEST)}`;
}

/** A key that exists only while a command waits. Workers drop the jobs of one that has stopped or died. */
export function leaseKey(run: string): string {
  return `karush:lease:${run}`;
}

/** The run and the task of a job, whoever may have written it. The solver checks lengths and the options' values. */
export function checkJob(data: unknown, digest: string): { run: string; task: Task } {
  if (!isRecord(data) || data.digest !== digest) throw new InputError("the job is for another problem");
  const task = typeof data.task === "string" ? decode(data.task) : undefined;
  if (typeof data.run !== "string" || !isTask(task)) throw new InputError("the job is malformed");
  return { run: data.run, task };
}

function isTask(task: unknown): task is Task {
  if (!isRecord(task)) return false;
  if (task.kind === "point") return isNumbers(task.x) && isNumbers(task.skipped) && typeof task.gradients === "boolean";
  if (task.kind !== "solve" || !isNumbers(task.x0) || !isRecord(task.flags)) return false;
  const onlySolverFlags = Object.keys(solverFlagsOf(task.flags)).length === Object.keys(task.flags).length;
  return onlySolverFlags && ["none", "brief", "detailed"].includes(task.events as string);
}

function isNumbers(list: unknown): boolean {
  return Array.isArray(list) && list.every((value) => typeof value === "number");
}
