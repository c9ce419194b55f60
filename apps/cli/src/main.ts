import { EXIT } from "./errors.ts";
import { complain, complainOf, exitWhenWritten } from "./io/terminal.ts";
import { runProgram } from "./program.ts";

/** Time for a write that a module began, and did not wait for. */
const GRACE_MS = 2000;

// Node ends without a word when all that is left to wait for is a promise that nothing can settle.
function reportDeadEnd(): void {
  complain("a promise of the problem's code was never settled");
  process.exit(EXIT.badInput);
}

/** What a module throws from a timer or a callback reaches no caller. */
function reportStrayException(error: unknown): void {
  complainOf(error);
  process.exit(EXIT.badInput);
}

export async function main(): Promise<void> {
  process.on("uncaughtException", reportStrayException);
  process.on("beforeExit", reportDeadEnd);
  try {
    process.exitCode = await runProgram(process.argv.slice(2));
  } catch (error) {
    complainOf(error);
    process.exitCode = EXIT.badInput;
  }
  process.off("beforeExit", reportDeadEnd);
  // A module may leave a timer, a worker or a server open, which would keep the command from ever ending.
  setTimeout(exitWhenWritten, GRACE_MS).unref();
}
