#!/usr/bin/env node
import { EXIT } from "./errors.ts";
import { complain, complainOf } from "./io/terminal.ts";
import { runProgram } from "./program.ts";

// Node ends without a word when all that is left to wait for is a promise that nothing can settle.
function reportDeadEnd(): void {
  complain("a promise of the problem's code was never settled");
  process.exit(EXIT.badInput);
}

async function main(): Promise<void> {
  process.on("beforeExit", reportDeadEnd);
  try {
    process.exitCode = await runProgram(process.argv.slice(2));
  } catch (error) {
    complainOf(error);
    process.exitCode = EXIT.badInput;
  }
  process.off("beforeExit", reportDeadEnd);
}

// Not awaited: the parts that load on demand import this file's bundle, and would wait for it for ever.
void main();
