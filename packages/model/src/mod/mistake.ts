import { ModelError } from "../errors.ts";
import { lineAt } from "../text/lines.ts";

/** A place in the model or in the data file. The data file's places follow the model's, so one number tells both. */
export type Position = number;

/** A text, with the position of its first character. */
export interface Source {
  text: string;
  file: string | undefined;
  base: Position;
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
  const { text, file, base } = sources.findLast((source) => source.base <= mistake.at) ?? sources[0];
  const offset = mistake.at - base;
  const { line, start } = lineAt(text, offset);
  const end = text.indexOf("\n", start);
  const sourceLine = text.slice(start, end < 0 ? text.length : end);
  return new ModelError(mistake.message, { file, line, column: offset - start + 1, sourceLine });
}

/** "1 subscript", "2 subscripts". */
export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
