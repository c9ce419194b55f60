/** A malformed problem or option, or a function that returned the wrong kind of thing. The message names the field. */
export class ProblemError extends Error {
  override name = "ProblemError";
}

/** A caller's value as it should appear in a one-line message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  if (isThenable(value)) return "a promise";
  return isVector(value) ? `an array of length ${value.length}` : "an object";
}

export function refuse(field: string, expected: string, value: unknown): never {
  throw new ProblemError(`${field} must be ${expected}, not ${describe(value)}`);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}

export function isVector(value: unknown): value is ArrayLike<unknown> {
  return typeof value === "object" && value !== null && typeof (value as ArrayLike<unknown>).length === "number";
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
