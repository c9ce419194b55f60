import { once } from "node:events";
import { availableParallelism } from "node:os";
import { count, printable } from "@karush/report/internal";
import type { Job } from "bullmq";
import { EXIT, InputError } from "../errors.ts";
import { STANDARD_INPUT } from "../io/files.ts";
import { catchInterrupts, interruption } from "../io/interrupt.ts";
import { complainOf, print } from "../io/terminal.ts";
import { digestOf } from "../parallel/digest.ts";
import { encode } from "../parallel/exact-json.ts";
import { replyOf, type Source } from "../parallel/tasks.ts";
import { ThreadPool } from "../parallel/thread-pool.ts";
import { isModule } from "../problems/load.ts";
import { type Connection, connect, ignore } from "../queue/connection.ts";
import { checkJob, type JobReturn, leaseKey, queueName } from "../queue/protocol.ts";

export interface WorkerFlags {
  queue: string;
  data?: string;
  jobs?: number;
}

/**
 * Jobs run on threads, so this thread is always free to renew their locks, which can then be short. A dead worker's job
 * runs again once its lock has run out and two checks have seen that. A job that has killed many workers is given up.
 */
const LOCKS = { lockDuration: 5000, lockRenewTime: 1000, stalledInterval: 1000, maxStalledCount: 10 };
const RETRY_MS = 500;
const LEASE_POLL_MS = 100;

/** Serves one problem until Ctrl-C. */
export async function workerCommand(file: string, { queue, data, jobs }: WorkerFlags): Promise<number> {
  if ([file, data].includes(STANDARD_INPUT)) {
    throw new InputError("each thread reads the files itself, so a worker cannot take standard input");
  }
  const pool = new ThreadPool(jobs ?? (isModule(file) ? 1 : availableParallelism()));
  try {
    const source = { file, data, digest: digestOf({ file, data }) };
    await Promise.all(Array.from({ length: pool.size }, () => pool.run(source, { kind: "load" }, interruption)));
    await serve(connect(queue), pool, source);
    return EXIT.solved;
  } catch (error) {
    complainOf(error, file);
    return EXIT.badInput;
  } finally {
    await pool.close();
  }
}

async function serve(
  { bullmq, redis, address, refusal, disconnect }: Connection,
  pool: ThreadPool,
  source: Required<Pick<Source, "digest">> & Source,
): Promise<void> {
  const running = new Set<AbortController>();

  async function perform(job: Job<unknown>): Promise<JobReturn> {
    const { run, task } = checkJob(job.data, source.digest);
    const isLeased = async (): Promise<boolean> => (await redis.exists(leaseKey(run))) === 1;
    if (!(await isLeased()) || interruption.aborted) return { cutShort: true };
    const stop = new AbortController();
    const poll = (): unknown => redis.status === "ready" && isLeased().then((leased) => leased || stop.abort(), ignore);
    const timer = setInterval(poll, LEASE_POLL_MS);
    running.add(stop);
    const reply = await replyOf(() => pool.run(source, task, stop.signal));
    running.delete(stop);
    clearInterval(timer);
    return { reply: encode(reply), cutShort: stop.signal.aborted };
  }

  const options = { connection: redis, concurrency: pool.size, runRetryDelay: RETRY_MS, ...LOCKS };
  const worker = new bullmq.Worker(queueName(source.digest), perform, options).on("error", ignore);
  worker.once("ready", () =>
    print(`Serving ${printable(source.file)} at ${address} on ${count(pool.size, "thread")}\n`),
  );
  catchInterrupts();
  try {
    await Promise.race([once(interruption, "abort"), refusal]);
    for (const stop of running) stop.abort();
  } finally {
    // Jobs that were cut short go back to their commands at once, unless Redis is out of reach.
    if (redis.status === "ready") await worker.close();
    else worker.close(true).catch(ignore);
    disconnect();
  }
}
