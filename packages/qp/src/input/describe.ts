/** Enough of a string to recognise it by. */
const SHOWN_CHARACTERS = 20;

/** A value as it may stand in a one-line message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return `the string ${JSON.stringify(value.slice(0, SHOWN_CHARACTERS))}`;
  if (typeof value === "number" || typeof value === "boolean" || value === undefined || value === null) {
    return String(value);
  }
  if (typeof value === "object") return Array.isArray(value) ? "an array" : "an object";
  return `a ${typeof value}`;
}
