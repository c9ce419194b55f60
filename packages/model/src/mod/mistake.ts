import { ModelError, type SourceLocation } from "../errors.ts";
import { lineAt } from "../text/lines.ts";

/** A place in one of the files of a model. Each file's places follow the last one's, so one number tells both. */
export type Position = number;

/** A text, with the position of its first character. */
export interface Source {
  text: string;
  file: string | undefined;
  base: Position;
  /** The text that names this one. */
  parent?: Source;
  /** Where that text goes on, if this one stands in for an `include` in the middle of it. */
  resume?: Position;
}

/** A fault at a position. Lines are counted only when it leaves the reader, so the syntax tree need not carry them. */
export class Mistake extends Error {
  readonly at: Position;

  constructor(at: Position, message: string) {
    super(message);
    this.at = at;
  }
}

/** The mistake as users see it, with file, line and column. */
export function locate(mistake: Mistake, sources: readonly Source[]): ModelError {
  return new ModelError(mistake.message, locationOf(mistake.at, sources));
}

export function sourceAt(at: Position, sources: readonly Source[]): Source {
  return sources.findLast(({ base }) => base <= at) ?? sources[0];
}

export function locationOf(at: Position, sources: readonly Source[]): SourceLocation {
  const { text, file, base } = sourceAt(at, sources);
  if (text === "") return { file }; // Data from code has no lines.
  const offset = at - base;
  const { line, start } = lineAt(text, offset);
  const end = text.indexOf("\n", start);
  return { file, line, column: offset - start + 1, sourceLine: text.slice(start, end < 0 ? text.length : end) };
}

/** "1 subscript", "2 subscripts". */
export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
