// Node loads its streams at the first use of `process.stdout` or `process.stderr`. Only a terminal needs them.
import { fstatSync, writeSync } from "node:fs";
import type { Notice } from "@karush/model";
import { indent, joinLines, printable } from "@karush/report/internal";
import { describeError, EXIT, excerptOf } from "../errors.ts";
import { whenReady } from "./files.ts";

const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;
const ERASE_LINE = "\r\x1b[K";
const CREDENTIALS = /:\/\/\S*@/g;

let showsStatus = false;
let isReservedForJson = false;

function endAtBrokenOutput(error: NodeJS.ErrnoException): never {
  // A reader such as `head` may leave early, which is nobody's mistake.
  if (error.code !== "EPIPE") complain(`cannot write to standard output: ${error.message}`);
  process.exit(error.code === "EPIPE" ? process.exitCode : EXIT.badInput);
}

function mayBeTerminal(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice();
}

function writeOutput(text: string): void {
  const bytes = Buffer.from(text);
  try {
    for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(STANDARD_OUTPUT, bytes, done));
  } catch (error) {
    endAtBrokenOutput(error as NodeJS.ErrnoException);
  }
}

/** From now on only `printJson` reaches standard output. The rest, and what a module logs, goes to standard error. */
export function reserveOutputForJson(): void {
  isReservedForJson = true;
  Object.defineProperty(process, "stdout", { get: () => process.stderr });
}

/** Text for a person. It must be printable already. */
export function print(text: string): void {
  if (!isReservedForJson && !mayBeTerminal(STANDARD_OUTPUT)) {
    writeOutput(text);
    return;
  }
  const { stdout } = process;
  if (!stdout.listeners("error").includes(endAtBrokenOutput)) stdout.on("error", endAtBrokenOutput);
  stdout.write(text);
}

/** One line. JSON itself leaves some control characters raw, and reads our escapes as those characters. */
export function printJson(value: object): void {
  writeOutput(`${printable(JSON.stringify(value))}\n`);
}

export function canShowStatus(): boolean {
  return mayBeTerminal(STANDARD_ERROR) && process.stderr.isTTY && process.env.TERM !== "dumb";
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
export function tellNotices({ notices = [] }: { notices?: readonly Notice[] }, file: string): void {
  for (const { message, file: where = file, line } of notices) {
    complain(`${line === undefined ? where : `${where}:${line}`}: notice: ${message}`);
  }
}

/** Ends the process, but not before a slow reader has taken all the output. */
export function exitWhenWritten(): void {
  process.stdout.write("", () => process.stderr.write("", () => process.exit()));
}
