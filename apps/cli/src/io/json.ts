import { decodeText } from "@karush/model";
import { InputError } from "../errors.ts";
import { TYPOGRAPHIC_MINUS } from "../numbers.ts";
import { readBytes } from "./files.ts";

/** Our formats nest three deep. Millions of open brackets would cost gigabytes to parse. */
const DEEPEST_NESTING = 100;
const TYPOGRAPHIC_QUOTE = /[\u2018-\u201f]/;
/** A string, which is skipped, or something outside strings that needs a look. */
const NOTABLE = /"[^"\\]*(?:\\.[^"\\]*)*"?|[[\]{}]|(?<=\d)[dD](?=[+-]?\d)|Infinity|NaN|[^\0-\x7f]/g;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Reads JSON, and also what numerical programs write in its name: Fortran's 1.0D+3 and Python's Infinity. */
export function readJson(file: string): unknown {
  let text = "";
  const fail = (message: string, position?: number): never => {
    const line = position === undefined ? undefined : text.slice(0, position).split("\n").length;
    throw new InputError(message, { file, line });
  };
  text = decodeText(readBytes(file));
  let depth = 0;
  text = text.replace(NOTABLE, (token, position: number) => {
    if (token.startsWith('"')) return token;
    if (token === "[" || token === "{") depth++;
    if (token === "]" || token === "}") depth--;
    if (depth > DEEPEST_NESTING) fail(`brackets are nested more than ${DEEPEST_NESTING} deep`, position);
    if (token === "NaN") fail("NaN is not allowed; write null for a missing bound", position);
    if (TYPOGRAPHIC_MINUS.test(token)) fail(`${token} is a typographic minus; type - in its place`, position);
    if (TYPOGRAPHIC_QUOTE.test(token)) fail(`${token} is a typographic quote; type " in its place`, position);
    if (token === "Infinity") return "1e999";
    return /d/i.test(token) ? "e" : token.replace(/\s/, " ");
  });
  if (text.trim() === "") fail("the file is empty");
  if (depth > 0) fail("the file is cut off, or a bracket is never closed");
  try {
    return JSON.parse(text);
  } catch (error) {
    const [cause, position] = (error as Error).message.split(/(?: in JSON)? at position (\d+)/);
    return fail(`bad JSON: ${cause}`, position === undefined ? undefined : Number(position));
  }
}
