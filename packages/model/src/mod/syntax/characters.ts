import { TYPOGRAPHIC_MINUS } from "../../text/numbers.ts";

/** What word processors and PDFs put in place of the characters of a model, with the advice for each. */
const LOOKALIKES: readonly [RegExp, string, string][] = [
  [TYPOGRAPHIC_MINUS, "a typographic minus or dash", "type - in its place"],
  [/[\u2018-\u201f\u00ab\u00bb\u00b4\u2032\u2033`]/, "a typographic quote", "type ' or \" in its place"],
  [/[\u00d7\u00b7\u2217\u22c5]/, "a typographic multiplication sign", "type * in its place"],
  [/[\u00f7\u2044\u2215]/, "a typographic division sign", "type / in its place"],
  [/[\u2264\u2a7d]/, "a typographic sign", "type <= in its place"],
  [/[\u2265\u2a7e]/, "a typographic sign", "type >= in its place"],
  [/\u2260/, "a typographic sign", "type != in its place"],
  [/\u2026/, "a typographic ellipsis", "type .. in its place"],
  [/[\u02c6\u00b2\u00b3\u00b9\u2070-\u2079]/, "a typographic exponent", "type a power with ^, as in x^2"],
  [/\u221e/, "a typographic sign", "type Infinity in its place"],
];

/** The message for a character that starts no token. */
export function describeStray(character: string): string {
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
  const lookalike = LOOKALIKES.find(([pattern]) => pattern.test(character));
  if (lookalike) return `${character} (${code}) is ${lookalike[1]}; ${lookalike[2]}`;
  return /\p{C}/u.test(character) ? `unexpected character ${code}` : `unexpected character ${character} (${code})`;
}
