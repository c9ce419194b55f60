import type { Tinypool } from "tinypool";
import { type Reply, type Source, unwrap, type Workers } from "./tasks.ts";
import type { Assignment, ThreadOutputs, ThreadTask } from "./thread.ts";

/** Threads that load problems from their files. They start with the first task. */
export class ThreadPool {
  readonly size: number;
  #pool: Promise<Tinypool> | undefined;

  constructor(size: number) {
    this.size = size;
  }

  async run<T extends ThreadTask>(source: Source, task: T, signal: AbortSignal): Promise<ThreadOutputs[T["kind"]]> {
    this.#pool ??= this.#open();
    const assignment: Assignment = { source, task, stop: stopFlagOf(signal) };
    const reply: Reply<ThreadOutputs[T["kind"]]> = await (await this.#pool).run(assignment);
    return unwrap(reply);
  }

  workersFor(source: Source, signal: AbortSignal): Workers {
    return { width: this.size, perform: (task) => this.run(source, task, signal), close: async () => {} };
  }

  async close(): Promise<void> {
    await (await this.#pool)?.destroy();
  }

  async #open(): Promise<Tinypool> {
    const { Tinypool } = await import("tinypool");
    // Imported this way, the file stays a part of its own in the bundle.
    const { default: handler } = await import("./thread.ts");
    // With atomics an idle thread would sleep, and a module's timers and connections with it.
    return new Tinypool({ filename: handler.url, minThreads: this.size, maxThreads: this.size, useAtomics: false });
  }
}

const stopFlags = new WeakMap<AbortSignal, Int32Array>();

/** A signal cannot cross to a thread, but shared memory can. */
function stopFlagOf(signal: AbortSignal): Int32Array {
  const known = stopFlags.get(signal);
  if (known) return known;
  const flag = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)).fill(Number(signal.aborted));
  signal.addEventListener("abort", () => Atomics.store(flag, 0, 1));
  stopFlags.set(signal, flag);
  return flag;
}
