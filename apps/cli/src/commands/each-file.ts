import { describeError, EXIT } from "../errors.ts";
import { stemOf } from "../io/files.ts";
import { interruption } from "../io/interrupt.ts";
import { complain, complainOf, print, printJson, reserveOutputForJson } from "../io/terminal.ts";

/** What a command has to say of one file. */
export interface Outcome {
  success: boolean;
  /** The fields of its --json line, after the name. */
  fields: object;
  text: () => string;
  /** What follows the answer, such as writing files. The failure of one loses neither the answer nor the others. */
  chores?: (() => unknown)[];
}

/**
 * Runs a command on each file, going on past the bad ones, and returns the worst exit status. After Ctrl-C it
 * skips those that have not begun.
 */
export async function forEachFile(
  files: readonly string[],
  json: boolean | undefined,
  run: (file: string, index: number) => Outcome | Promise<Outcome>,
  hasBegun: (index: number) => boolean = () => false,
): Promise<number> {
  if (json) reserveOutputForJson();
  let status: number = EXIT.solved;
  for (const [index, file] of files.entries()) {
    // Ctrl-C is only noticed when the event loop turns, which a quick solve never lets it do.
    if (index > 0) await new Promise(setImmediate);
    if (interruption.aborted && !hasBegun(index)) {
      complain(`interrupted after ${index} of ${files.length} files`);
      return Math.max(status, EXIT.notSolved);
    }
    try {
      const { success, fields, text, chores = [] } = await run(file, index);
      if (json) printJson({ name: stemOf(file), ...fields });
      else print((index > 0 ? "\n" : "") + text());
      const allDone = await doChores(chores, file);
      status = Math.max(status, success ? EXIT.solved : EXIT.notSolved, allDone ? EXIT.solved : EXIT.badInput);
    } catch (error) {
      if (json) printJson({ name: stemOf(file), error: describeError(error, file) });
      complainOf(error, file);
      status = EXIT.badInput;
    }
  }
  return status;
}

/** Returns whether all of them succeeded. */
export async function doChores(chores: readonly (() => unknown)[], file: string): Promise<boolean> {
  let allDone = true;
  for (const chore of chores) {
    try {
      await chore();
    } catch (error) {
      complainOf(error, file);
      allDone = false;
    }
  }
  return allDone;
}
