import { EXIT } from "../errors.ts";

/** Under `npm run`, one press arrives twice: from the terminal, and passed on by npm. */
const SAME_PRESS_MS = 500;
/** A watchdog costs a thread, which a short solve of a model has no use for. */
const LONG_SOLVE_MS = 1000;

const controller = new AbortController();
let firstPress: number | undefined;
let watchdog: Promise<void> | undefined;

/** Aborts at the first Ctrl-C after `catchInterrupts`. */
export const interruption: AbortSignal = controller.signal;

function onInterrupt(): void {
  firstPress ??= Date.now();
  if (Date.now() - firstPress > SAME_PRESS_MS) process.exit(EXIT.killed);
  controller.abort();
}

/** From now on the first Ctrl-C stops the solve and keeps its best point, and a second one ends the process. */
export function catchInterrupts(): void {
  if (process.listeners("SIGINT").includes(onInterrupt)) return;
  process.on("SIGINT", onInterrupt);
  setTimeout(guardAgainstHangs, LONG_SOLVE_MS).unref();
}

/** Catches Ctrl-C during this work only. Before and after it, one press ends the process. */
export async function whileCatchingInterrupts<T>(work: () => Promise<T>): Promise<T> {
  process.on("SIGINT", onInterrupt);
  try {
    return await work();
  } finally {
    // A press during the last step is only noticed when the event loop turns.
    await new Promise(setImmediate);
    process.off("SIGINT", onInterrupt);
  }
}

/** From now on a second Ctrl-C ends the process even while this thread is held by one call. */
export function guardAgainstHangs(): Promise<void> {
  catchInterrupts();
  watchdog ??= import("./watchdog.ts").then(({ startWatchdog }) => startWatchdog(SAME_PRESS_MS));
  return watchdog;
}
