// What the command asks of other threads and machines, and what they answer. All of it is plain data.
import type { SolveEvent, SolveResult } from "@karush/solve";
import type { SolverFlags } from "../solver-options.ts";

/** The files of a problem. With a digest, a thread refuses them once they have changed. */
export interface Source {
  file: string;
  data?: string;
  digest?: string;
}

/** A solve, from the problem's own start or from another. */
export interface SolveTask {
  kind: "solve";
  x0?: number[];
  flags: SolverFlags;
  /** Which events to bring back, for the reports. */
  events: "none" | "brief" | "detailed";
}

/** The values of the problem's functions at one point. */
export interface PointTask {
  kind: "point";
  x: number[];
  /** What a black box gets as `wanted.gradients`. */
  gradients: boolean;
  /** The functions that are not wanted, counted in the order of `adapt`. */
  skipped: number[];
}

export type Task = SolveTask | PointTask;

export interface RecordedAnswer {
  answer: SolveResult;
  events: SolveEvent[];
}

export interface Outputs {
  solve: RecordedAnswer;
  point: Reply<unknown>[];
}

/** Threads, or the workers of a queue, that serve one problem until a signal aborts. */
export interface Workers {
  /** How many tasks it takes to keep them all busy. */
  readonly width: number;
  /** After the abort, a solve that was under way gives its best point, and any other task may give nothing. */
  perform<T extends Task>(task: T): Promise<Outputs[T["kind"]] | undefined>;
  close(): Promise<void>;
}

/** An error loses its class and its own fields on the way between threads, so it travels as a record. */
export type Reply<T> = { value: T } | { error: { name: string; message: string } };

export async function replyOf<T>(work: () => T | Promise<T>): Promise<Reply<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    if (!(error instanceof Error)) return { error: { name: "Error", message: String(error) } };
    const details = Object.entries(error).filter(([, value]) => ["string", "number"].includes(typeof value));
    const { name, message, stack } = error;
    return { error: { ...Object.fromEntries([...details, ["stack", stack]]), name, message } };
  }
}

export function unwrap<T>(reply: Reply<T>): T {
  if ("error" in reply) throw Object.assign(new Error(), reply.error);
  return reply.value;
}
