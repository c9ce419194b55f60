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
/** After a stop, workers have this long to send their best points, and this share of the run's time on top. */
const LAST_ANSWERS_MS = 300;
const LAST_ANSWERS_SHARE = 0.1;
const LAST_ANSWERS_POLL_MS = 20;
/** The time that Redis has for each step of leaving the queue. */
const REDIS_MS = 2000;

interface Pending {
  kind: Task["kind"];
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
  readonly #began = performance.now();
  readonly #pending = new Map<string, Pending>();
  readonly #submissions = new Set<Promise<unknown>>();
  #jobs = 0;
  #hadWorkers = true;
  #wasAnswered = false;
  #closing: Promise<void> | undefined;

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
      this.#pending.set(id, { kind: task.kind, data, resolve, reject, absences: 0 });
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
    if (this.#connection.redis.status === "ready") await this.#leaveQueue().catch(ignore);
    for (const id of this.#pending.keys()) this.#take(id)?.resolve(undefined);
    for (const part of [this.#events, this.#queue]) part.close().catch(ignore);
    this.#connection.disconnect();
  }

  async #leaveQueue(): Promise<void> {
    await promptly(this.#withdraw());
    await this.#awaitBestPoints();
    await promptly(this.#clear());
  }

  /** Tells the running jobs to stop, and removes the others. */
  async #withdraw(): Promise<void> {
    await Promise.all([this.#connection.redis.del(leaseKey(this.#run)), ...this.#submissions]);
    const removeWaiting = async (id: string): Promise<void> => {
      if (await this.#queue.remove(id)) this.#take(id)?.resolve(undefined);
    };
    await Promise.all((await this.#ownJobs("waiting")).map(removeWaiting));
  }

  /** A solve answers only after its present call, and may hold all that the run has found. A point is of no more use. */
  async #awaitBestPoints(): Promise<void> {
    const solves = (): string[] => [...this.#pending].filter(([, { kind }]) => kind === "solve").map(([id]) => id);
    const stopped = performance.now();
    const patience = LAST_ANSWERS_MS + LAST_ANSWERS_SHARE * (stopped - this.#began);
    for (let lastSignOfLife = stopped; solves().length > 0; await sleep(LAST_ANSWERS_POLL_MS)) {
      const locks = solves().map((id) => this.#lockKey(id));
      if ((await promptly(this.#connection.redis.exists(locks))) > 0) lastSignOfLife = performance.now();
      if (performance.now() > Math.min(stopped + patience, lastSignOfLife + LAST_ANSWERS_MS)) return;
    }
  }

  /** Leaves nothing of this run in Redis. */
  async #clear(): Promise<void> {
    const { redis } = this.#connection;
    const queue = this.#queue;
    for (const id of await this.#ownJobs("waiting", "active")) {
      // Its worker is dead or deep in one call, and a locked job cannot be removed.
      await redis.del(this.#lockKey(id));
      await queue.remove(id);
    }
    // The events hold the answers.
    if ((await queue.getRanges(["waiting", "active"])).length === 0)
      await redis.xtrim(queue.toKey("events"), "MAXLEN", 0);
  }

  /** It exists while a living worker has the job. */
  #lockKey(id: string): string {
    return `${this.#queue.toKey(id)}:lock`;
  }
}

/** Commands wait while Redis is down. This rejects instead. */
function promptly<T>(commands: Promise<T>): Promise<T> {
  const late = sleep(REDIS_MS, undefined, { ref: false }).then(() => Promise.reject(new Error("Redis is late")));
  return Promise.race([commands, late]);
}
