import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue, QueueEvents } from "bullmq";
import { InputError } from "../errors.ts";
import { complain } from "../io/terminal.ts";
import { digestOf } from "../parallel/digest.ts";
import { decode, encode } from "../parallel/exact-json.ts";
import { type Outputs, type Reply, type Source, type Task, unwrap, type Workers } from "../parallel/tasks.ts";
import { type Connection, connect, ignore } from "./connection.ts";
import { type JobData, type JobReturn, leaseKey, queueName } from "./protocol.ts";

/** Jobs in the queue at a time, and so the most workers that one command keeps busy. */
const WINDOW = 256;
/** Redis keeps this many events, which is several for each job of a full window. */
const EVENTS_KEPT = 8 * WINDOW;
const CHECK_MS = 500;
const LEASE_MS = 20_000;
/** After a stop, the time for workers to send their best points, and then for clearing the queue. */
const LAST_ANSWERS_MS = 300;
const CLEARING_MS = 2000;

interface Pending {
  data: JobData;
  resolve(reply: Reply<unknown> | undefined): void;
  reject(error: unknown): void;
  /** At how many checks in a row Redis did not have the job. */
  absences: number;
}

export function openQueue(url: string, source: Source, signal: AbortSignal): Workers {
  const digest = digestOf(source);
  return new QueueClient(connect(url), digest, signal);
}

/** The command's side of a queue. It keeps each job until it has the answer, so Redis may forget everything. */
class QueueClient implements Workers {
  readonly width = WINDOW;
  readonly #connection: Connection;
  readonly #digest: string;
  readonly #queue: Queue<JobData>;
  readonly #events: QueueEvents<JobReturn>;
  readonly #run = randomUUID();
  readonly #pending = new Map<string, Pending>();
  readonly #submissions = new Set<Promise<unknown>>();
  #jobs = 0;
  #hadWorkers = true;
  #wasAnswered = false;
  #closing: Promise<void> | undefined;
  #whenAllAnswered = ignore;

  constructor(connection: Connection, digest: string, signal: AbortSignal) {
    const { bullmq, redis, refusal } = connection;
    this.#connection = connection;
    this.#digest = digest;
    this.#queue = new bullmq.Queue<JobData>(queueName(digest), {
      connection: redis,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: EVENTS_KEPT } },
    }).on("error", ignore);
    // From the first event, since a quick answer may come before this connection listens.
    this.#events = new bullmq.QueueEvents<JobReturn>(queueName(digest), { connection: redis, lastEventId: "0" })
      .on("completed", ({ jobId, returnvalue }) => this.#receive(jobId, returnvalue))
      .on("failed", ({ jobId, failedReason }) => this.#take(jobId)?.reject(new InputError(failedReason)))
      .on("error", ignore);
    refusal.catch((error) => {
      for (const id of this.#pending.keys()) this.#take(id)?.reject(error);
      void this.close();
    });
    void this.#watch();
    if (signal.aborted) void this.#giveUp();
    signal.addEventListener("abort", () => this.#giveUp());
  }

  async perform<T extends Task>(task: T): Promise<Outputs[T["kind"]] | undefined> {
    if (this.#closing) return undefined;
    const id = `${this.#run}-${this.#jobs++}`;
    const data = { digest: this.#digest, run: this.#run, task: encode(task) };
    const reply = await new Promise<Reply<unknown> | undefined>((resolve, reject) => {
      this.#pending.set(id, { data, resolve, reject, absences: 0 });
      this.#submit(id);
    });
    return reply && (unwrap(reply) as Outputs[T["kind"]]);
  }

  close(): Promise<void> {
    this.#closing ??= this.#shutDown();
    return this.#closing;
  }

  async #giveUp(): Promise<void> {
    if (this.#closing) return;
    await this.close();
    if (!this.#wasAnswered) complain(`no worker answered in time through Redis at ${this.#connection.address}`);
  }

  /** BullMQ ignores a job whose id it has. A submission that fails is made again by `#check`. */
  #submit(jobId: string): void {
    const pending = this.#pending.get(jobId);
    if (!pending || this.#closing) return;
    pending.absences = 0;
    const submission = this.#queue.add("task", pending.data, { jobId }).catch(ignore);
    this.#submissions.add(submission);
    submission.then(() => this.#submissions.delete(submission));
  }

  #receive(id: string, returned: JobReturn): void {
    if (!this.#pending.has(id)) return;
    this.#wasAnswered = true;
    if (returned.cutShort && !this.#closing) this.#submit(id);
    else this.#take(id)?.resolve(returned.reply === undefined ? undefined : (decode(returned.reply) as Reply<unknown>));
  }

  #take(id: string): Pending | undefined {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    if (this.#pending.size === 0) this.#whenAllAnswered();
    return pending;
  }

  /** While Redis is down, its commands wait, and so does this loop. */
  async #watch(): Promise<void> {
    while (!this.#closing) {
      await this.#check().catch(ignore);
      await sleep(CHECK_MS, undefined, { ref: false });
    }
  }

  async #check(): Promise<void> {
    await this.#connection.redis.set(leaseKey(this.#run), "", "PX", LEASE_MS);
    const queued = new Set(await this.#ownJobs("waiting", "active"));
    for (const [id, pending] of this.#pending) {
      // One absence proves nothing: the job or its answer may be on its way.
      pending.absences = queued.has(id) ? 0 : pending.absences + 1;
      if (pending.absences > 1) this.#submit(id);
    }
    const hasWorkers = (await this.#queue.getWorkersCount()) > 0;
    if (this.#hadWorkers && !hasWorkers && !this.#closing) {
      complain(
        `no worker serves this problem at ${this.#connection.address}; waiting for a karush worker with the same file and version`,
      );
    }
    this.#hadWorkers = hasWorkers;
  }

  async #ownJobs(...states: ("waiting" | "active")[]): Promise<string[]> {
    return (await this.#queue.getRanges(states, 0, -1)).filter((id) => id.startsWith(this.#run));
  }

  async #shutDown(): Promise<void> {
    const { redis } = this.#connection;
    if (redis.status === "ready") await within(LAST_ANSWERS_MS + CLEARING_MS, this.#withdraw().catch(ignore));
    for (const id of this.#pending.keys()) this.#take(id)?.resolve(undefined);
    for (const part of [this.#events, this.#queue]) part.close().catch(ignore);
    this.#connection.disconnect();
  }

  /** Collects what running jobs have found, and leaves nothing of this run in Redis. */
  async #withdraw(): Promise<void> {
    const { redis } = this.#connection;
    const queue = this.#queue;
    await Promise.all([redis.del(leaseKey(this.#run)), ...this.#submissions]);
    const removeWaiting = async (id: string): Promise<void> => {
      if (await queue.remove(id)) this.#take(id)?.resolve(undefined);
    };
    await Promise.all((await this.#ownJobs("waiting")).map(removeWaiting));
    if (this.#pending.size > 0) {
      await within(
        LAST_ANSWERS_MS,
        new Promise<void>((resolve) => {
          this.#whenAllAnswered = resolve;
        }),
      );
    }
    for (const id of await this.#ownJobs("waiting", "active")) {
      // Its worker is dead or deep in one call, and a locked job cannot be removed.
      await redis.del(`${queue.toKey(id)}:lock`);
      await queue.remove(id);
    }
    // The events hold the answers.
    if ((await queue.getRanges(["waiting", "active"])).length === 0)
      await redis.xtrim(queue.toKey("events"), "MAXLEN", 0);
  }
}

function within(milliseconds: number, work: Promise<void>): Promise<void> {
  return Promise.race([work, sleep(milliseconds, undefined, { ref: false })]);
}
