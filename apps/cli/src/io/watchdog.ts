// Node tells only the main thread of a signal, and only between callbacks, so a call that never returns would leave
// Ctrl-C without effect. But a script that runs with `breakOnSigint` is broken off by the signal on any thread. So a
// thread of its own sleeps in such a script, and passes each press on.
import { runInNewContext } from "node:vm";
import { parentPort, Worker, workerData } from "node:worker_threads";

/** The time that the main thread has to end in good order after a second press. */
const LAST_CHANCE_MS = 300;

export function startWatchdog(samePressMs: number): void {
  // With streams of its own, the thread does not make this one open standard output.
  const options = { workerData: { samePressMs }, execArgv: [], stdout: true, stderr: true };
  new Worker(new URL(import.meta.url), options)
    .on("message", () => process.emit("SIGINT", "SIGINT"))
    // Where threads are forbidden, the main thread hears of Ctrl-C by itself.
    .on("error", () => undefined)
    .unref();
}

/** Returns when `work` does, or at a press. Of nested calls, a press ends only the innermost. */
function untilPress(work: () => void): void {
  try {
    runInNewContext("work()", { work }, { breakOnSigint: true });
  } catch {
    // The press.
  }
}

function sleep(milliseconds?: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)), 0, 0, milliseconds);
}

function watch(samePressMs: number): void {
  let firstPress = Infinity;
  const relay = (): void => {
    for (let now = 0; now - firstPress <= samePressMs; firstPress = Math.min(firstPress, now)) {
      untilPress(sleep);
      now = Date.now();
      parentPort?.postMessage("press");
    }
    sleep(LAST_CHANCE_MS);
  };
  // Outside every such script the signal is fatal, so an outer one covers the moments between the inner ones.
  untilPress(relay);
  process.kill(process.pid, "SIGINT");
}

if (workerData?.samePressMs !== undefined) watch(workerData.samePressMs);
