import { ProblemError } from "../input/problem-error.ts";
import { UnawaitedPromise } from "./caller.ts";
import { Code, Interrupt } from "./codes.ts";
import type { Task } from "./pending.ts";

/** With a signal, the event loop gets a turn this often (in ms), since nothing can abort while it is held. */
const TURN_INTERVAL = 25;

/** Runs a task in which nothing needs waiting for. `twin` is the call to advise if a function returns a promise. */
export function runSync<T>(task: Task<T>, twin: string = "minimizeAsync"): T {
  try {
    for (;;) {
      const step = task.next();
      if (step.done) return step.value;
    }
  } catch (thrown) {
    throw thrown instanceof UnawaitedPromise ? new ProblemError(`${thrown.message}; use ${twin}`) : thrown;
  }
}

/** Waits for `pending`, or only until the signal aborts. */
function settle(pending: PromiseLike<unknown>, signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", resolve, { once: true });
    Promise.resolve(pending)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", resolve));
  });
}

/** Runs a task, waiting for what it yields. A rejection is thrown into the task, so that it can clean up. */
export async function runAsync<T>(task: Task<T>, signal: AbortSignal | undefined): Promise<T> {
  let lastTurn = performance.now();
  let step = task.next();
  while (!step.done) {
    try {
      if (signal === undefined) await step.value;
      else {
        if (step.value !== undefined && !signal.aborted) await settle(step.value, signal);
        if (performance.now() - lastTurn > TURN_INTERVAL) {
          // A timer idles for a millisecond or more, which Node has a way to avoid.
          await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
          lastTurn = performance.now();
        }
        if (signal.aborted) {
          step.value?.then(undefined, () => undefined);
          throw new Interrupt(Code.stopped);
        }
      }
    } catch (thrown) {
      step = task.throw(thrown);
      continue;
    }
    step = task.next();
  }
  return step.value;
}
