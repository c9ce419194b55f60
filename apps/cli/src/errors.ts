import { printable } from "@karush/report/internal";

export const EXIT = { solved: 0, notSolved: 1, badInput: 2, killed: 130 } as const;

/** Where in a file a mistake lies, in the fields that a `ModelError` has too. */
interface Location {
  file?: string;
  line?: number;
  column?: number;
  sourceLine?: string;
}

/** A mistake in a file or on the command line. The message is one line that names the cause. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(message: string, { file, line }: Pick<Location, "file" | "line"> = {}) {
    super(message);
    this.file = file;
    this.line = line;
  }
}

/** Known by name and not by class, since a problem's module may bring its own copy of the libraries. */
const EXPLAINED = new Set(["InputError", "ModelError", "ProblemError", "QpError"]);
/** How V8 and Node word it when the machine, or their own limits, will not give an array, a string or a heap. */
const REFUSED_MEMORY =
  /allocation failed|could not allocate|out of memory|Invalid string length|create a string longer/i;
/** A message or a quoted line is cut here, in case it holds a whole file that has no line ends. */
const LONGEST_MESSAGE = 600;
const EXCERPT_WIDTH = 100;

/** One printable line: the location, which is `file` unless the error knows better, and the cause. */
export function describeError(error: unknown, file?: string): string {
  const location = locationOf(error);
  const where = [location.file ?? file, location.line, location.column].filter((part) => part !== undefined).join(":");
  const cause = causeOf(error).replace(/\s*\n\s*/g, " ");
  const shortCause = cause.length > LONGEST_MESSAGE ? `${cause.slice(0, LONGEST_MESSAGE)}...` : cause;
  return printable(where ? `${where}: ${shortCause}` : shortCause);
}

/** The faulty line with a caret under the mistake. Only for what people type: errors of .nl files carry no `file`. */
export function excerptOf(error: unknown): string[] {
  const { file, sourceLine, column } = locationOf(error);
  if (file === undefined || !sourceLine?.trim() || column === undefined) return [];
  const first = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const before = printable(sourceLine.slice(first, column - 1));
  return [printable(sourceLine.slice(first, first + EXCERPT_WIDTH)), `${" ".repeat(before.length)}^`];
}

function locationOf(error: unknown): Location {
  return error instanceof Error && EXPLAINED.has(error.name) ? (error as Location) : {};
}

/** An exception that we did not word ourselves comes with its kind and the innermost line in a source file. */
function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return `something that is not an Error was thrown: ${String(error)}`;
  if (EXPLAINED.has(error.name)) return error.message;
  if (REFUSED_MEMORY.test(error.message)) {
    return `there is not enough memory for this problem (${error.message}); use a smaller one, or allow more memory`;
  }
  const origin = /^\s+at (?!.*\bnode:).*[\\/]([^\\/]+:\d+):\d+\)?$/m.exec(error.stack ?? "")?.[1];
  return `${error.name}: ${error.message}${origin ? ` (at ${origin})` : ""}`;
}
