/** A malformed problem or option, or a function that returned the wrong kind of thing. The message names the field. */
export class ProblemError extends Error {
  override name = "ProblemError";
}

/** Enough of a string to recognise it by. */
const SHOWN_CHARACTERS = 40;

/** A caller's value as it should appear in a one-line message. */
export function describe(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > SHOWN_CHARACTERS ? `${value.slice(0, SHOWN_CHARACTERS)}…` : value);
  }
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  if (isThenable(value)) return "a promise";
  return isVector(value) ? `an array of length ${value.length}` : "an object";
}

/** Throws a `ProblemError` that says what a field must be, and what it is. */
export function refuse(field: string, expected: string, value: unknown): never {
  throw new ProblemError(`${field} must be ${expected}, not ${describe(value)}`);
}

/** Whether a value can be awaited, whichever library made it. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}

/** Whether a value is a plain or a typed array, or like one. */
export function isVector(value: unknown): value is ArrayLike<unknown> {
  return typeof value === "object" && value !== null && typeof (value as ArrayLike<unknown>).length === "number";
}

/** Whether a value is an object other than a plain array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
