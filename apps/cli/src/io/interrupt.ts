import { EXIT } from "../errors.ts";

/** Under `npm run`, one press arrives twice: from the terminal, and passed on by npm. */
const SAME_PRESS_MS = 500;

const controller = new AbortController();
let firstPress: number | undefined;

/** Aborts at the first Ctrl-C after `catchInterrupts`. */
export const interruption: AbortSignal = controller.signal;

function onInterrupt(): void {
  firstPress ??= Date.now();
  if (Date.now() - firstPress > SAME_PRESS_MS) process.exit(EXIT.killed);
  controller.abort();
}

/** From now on the first Ctrl-C stops the solve and keeps its best point, and a second one ends the process. */
export function catchInterrupts(): void {
  if (!process.listeners("SIGINT").includes(onInterrupt)) process.on("SIGINT", onInterrupt);
}
