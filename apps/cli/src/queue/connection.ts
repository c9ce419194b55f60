import { createRequire } from "node:module";
import type * as BullMq from "bullmq";
import type { Redis } from "ioredis";
import { InputError } from "../errors.ts";
import { complain } from "../io/terminal.ts";

const RECONNECT_MS = 250;
/** Answers of Redis that trying again will not change. */
const REFUSAL = /^(WRONGPASS|NOAUTH|NOPERM|ERR (AUTH|DB index))/;

export interface Connection {
  bullmq: typeof BullMq;
  redis: Redis;
  /** The server as it may be printed: without the user and the password. */
  address: string;
  /** Rejects if Redis turns us away. */
  refusal: Promise<never>;
  /** Drops this connection and those that BullMQ copied from it. Its own `close` would wait for a Redis that is down. */
  disconnect(): void;
}

/** Connects in the background, and again after any loss. Each outage is reported once. */
export function connect(url: string): Connection {
  const address = addressOf(url);
  const bullmq = requireOptional<typeof BullMq>("bullmq");
  const { Redis } = requireOptional<typeof import("ioredis")>("ioredis");
  const redis = new Redis(url, { maxRetriesPerRequest: null, retryStrategy: () => RECONNECT_MS, disconnectTimeout: 0 });
  const clients = [redis];
  redis.duplicate = (changes) => {
    const copy = new Redis({ ...redis.options, ...changes }).on("error", ignore);
    clients.push(copy);
    return copy;
  };
  let isDown = false;
  redis.on("ready", () => {
    if (isDown) complain(`reached Redis at ${address}`);
    isDown = false;
  });
  const refusal = new Promise<never>((_, reject) => {
    redis.on("error", ({ code, message }: NodeJS.ErrnoException) => {
      if (REFUSAL.test(message)) return reject(new InputError(`Redis at ${address} refuses us: ${message}`));
      if (!isDown) complain(`cannot reach Redis at ${address} (${code ?? message}); trying again`);
      isDown = true;
    });
  });
  refusal.catch(ignore);
  return {
    bullmq,
    redis,
    address,
    refusal,
    disconnect() {
      for (const client of clients) client.disconnect();
    },
  };
}

/** For the errors of BullMQ's own connections and of single commands, which only repeat those reported above. */
export function ignore(): void {}

function addressOf(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.hostname && /^rediss?:$/.test(url.protocol)) return `${url.protocol}//${url.host}`;
  throw new InputError("--queue must be a URL such as redis://HOST:PORT, or rediss:// for TLS");
}

/** These packages are CommonJS, which `import` would read twice, at twice the time. */
function requireOptional<Exports>(name: string): Exports {
  try {
    return createRequire(import.meta.url)(name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    throw new InputError("--queue needs two optional packages; install them beside karush: npm install bullmq ioredis");
  }
}
