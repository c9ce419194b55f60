import type { Notice } from "@karush/model";
import { indent, joinLines, printable } from "@karush/report/internal";
import { describeError, EXIT, excerptOf } from "../errors.ts";

const ERASE_LINE = "\r\x1b[K";
const CREDENTIALS = /:\/\/\S*@/g;

let showsStatus = false;
const writeOutput = process.stdout.write.bind(process.stdout);

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early, which is nobody's mistake.
  if (error.code !== "EPIPE") complain(`cannot write to standard output: ${error.message}`);
  process.exit(error.code === "EPIPE" ? process.exitCode : EXIT.badInput);
});

/** From now on only `printJson` reaches standard output. The rest, and what a module logs, goes to standard error. */
export function reserveOutputForJson(): void {
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

/** Text for a person. It must be printable already. */
export function print(text: string): void {
  process.stdout.write(text);
}

/** One line. JSON itself leaves some control characters raw, and reads our escapes as those characters. */
export function printJson(value: object): void {
  writeOutput(`${printable(JSON.stringify(value))}\n`);
}

/** Replaces the line at the foot of the terminal. An empty one erases it. */
export function showStatus(line: string): void {
  if (line === "" && !showsStatus) return;
  // A line that wraps could not be erased.
  process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || Infinity) - 1));
  showsStatus = line !== "";
}

/** A message may quote a mistyped command line, and with it the password in a URL. */
export function complain(message: string): void {
  showStatus("");
  process.stderr.write(`karush: ${printable(message.replace(CREDENTIALS, "://***@"))}\n`);
}

export function complainOf(error: unknown, file?: string): void {
  complain(describeError(error, file));
  process.stderr.write(joinLines(indent(excerptOf(error))));
}

/** What a reader skipped. It goes to standard error with --json and --silent too, since it may change the answer. */
export function tellNotices(notices: readonly Notice[], file: string): void {
  for (const { message, file: where = file, line } of notices) {
    complain(`${line === undefined ? where : `${where}:${line}`}: notice: ${message}`);
  }
}

/** Ends the process, but not before a slow reader has taken all the output. */
export function exitWhenWritten(): void {
  writeOutput("", () => process.stderr.write("", () => process.exit()));
}
