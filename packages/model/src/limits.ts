import { ModelError } from "./errors.ts"; // JavaScript only

/** What a model may ask for. Each is far above real use, and low enough that a refusal is quick and small. */
export const LIMITS = {
  /** Bytes of one file, or characters of one text: 256 MiB. */
  fileSize: 268_435_456,
  variables: 2_000_000,
  /** Constraints; and in a .nl file also objectives, and defined variables. */
  rows: 4_000_000,
  /** Distinct operations in all expressions together. */
  operations: 50_000_000,
  /** Operators of a .nl expression that wait for their operands. They wait in an array, not on the call stack. */
  nlNesting: 1_000_000,
} as const;

/** The message for a count beyond its limit. `what` is a plural, such as "variables". */
export function tooMany(what: string, limit: number): string {
  return `the model is too large: it has more than ${limit} ${what}`;
}

/** Refuses a file of more than `LIMITS.fileSize` bytes or characters. */
export function checkFileSize(size: number): void {
  if (size > LIMITS.fileSize)
    throw new ModelError(`the file is too large: the limit is ${LIMITS.fileSize / 2 ** 20} MiB`);
}
