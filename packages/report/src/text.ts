// Controls, line separators, and the marks that reverse the direction of text.
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const BEYOND_PLAIN_ASCII = /[^ -~]/;

/** Below this size the leading zeros of a decimal are harder to read than an exponent. */
const SMALLEST_DECIMAL = 1e-3;
/** Whole numbers up to here read well written out, however few of their digits matter. */
const LARGEST_DECIMAL = 1e7;

/** Significant digits: of a size or an error, of a value for reading, and of a value for reuse. */
export const ROUGH = 3;
const READABLE = 7;
export const PRECISE = 15;

/** The text with each character that could steer a terminal or break a line written as an escape, such as `\u001b`. */
export function printable(text: string): string {
  if (!BEYOND_PLAIN_ASCII.test(text)) return text; // Far quicker to find, in a long line of JSON.
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A number rounded to some significant digits, without trailing zeros. */
export function formatNumber(value: number, digits: number = READABLE): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size >= SMALLEST_DECIMAL && size < LARGEST_DECIMAL ? String(rounded) : rounded.toExponential();
}

/** A bound, or nothing where there is none. */
export function formatBound(bound: number): string {
  return Number.isFinite(bound) ? formatNumber(bound) : "";
}

/** "1 step", "2 steps". */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

/** Joins groups of lines, with an empty line between those that have any. */
export function paragraphs(...groups: (readonly string[])[]): string[] {
  const parts = groups.filter((group) => group.length > 0).flatMap((group) => [[""], group]);
  return ([] as string[]).concat(...parts.slice(1));
}

/** Lines that fit a terminal even when indented. */
const PROSE_WIDTH = 76;

/** Prose, broken into lines at its spaces. */
export function wrap(text: string): string[] {
  const lines: string[] = [];
  for (const word of printable(text).split(" ").filter(Boolean)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < PROSE_WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

export function joinLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}
