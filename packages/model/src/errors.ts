/** Where in a file a mistake lies. Lines and columns count from 1. */
export interface SourceLocation {
  file?: string;
  line?: number;
  column?: number;
  /** The text of that line. */
  sourceLine?: string;
}

/** Control characters, line separators, and the marks that reorder text on a screen. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

/** Replaces each character that could steer a terminal by one that cannot, so that columns stay in place. */
function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => (character === "\t" ? " " : "\ufffd"));
}

/**
 * A model that cannot be read. `message` is one line that names the cause; the place is in the other fields.
 * For a `math` template, which has no file, two more lines show the place.
 */
export class ModelError extends Error {
  override readonly name: string = "ModelError";
  /** The file's name, where the reader was told it. */
  readonly file: string | undefined;
  /** Counted from 1. */
  readonly line: number | undefined;
  /** Counted from 1. */
  readonly column: number | undefined;
  /** The text of that line, free of control characters. */
  readonly sourceLine: string | undefined;

  constructor(message: string, location: SourceLocation = {}) {
    super(printable(message));
    this.file = location.file;
    this.line = location.line;
    this.column = location.column;
    this.sourceLine = location.sourceLine === undefined ? undefined : printable(location.sourceLine);
  }
}

/** Something in a file that a reader skipped or had to interpret, and that could change the answer. */
export interface Notice {
  /** One line, free of control characters. */
  message: string;
  /** The file's name, where the reader was told it. */
  file?: string;
  /** Counted from 1. */
  line?: number;
}

export function createNotice(message: string, { file, line }: SourceLocation = {}): Notice {
  return { message: printable(message), ...(file !== undefined && { file }), ...(line !== undefined && { line }) };
}
