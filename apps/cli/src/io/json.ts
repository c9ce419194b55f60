import { decodeText, lineAt, TYPOGRAPHIC_MINUS } from "@karush/model/internal";
import { InputError } from "../errors.ts";
import { readBytes } from "./files.ts";

/** Checked before parsing, where a file of tiny values or empty arrays would take twenty times its size in memory. */
const MOST_VALUES = 10_000_000;
const MOST_CONTAINERS = 1_000_000;
/** Our formats nest three deep. */
const DEEPEST_NESTING = 100;

const TYPOGRAPHIC_QUOTE = /[\u2018-\u201f]/;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Reads JSON, and also Fortran's 1.0D+3 and Python's Infinity in it. */
export function readJson(file: string): unknown {
  let text = decodeText(readBytes(file));
  const refuse = (message: string, position?: number): never => {
    throw new InputError(message, { file, line: position === undefined ? undefined : lineAt(text, position).line });
  };
  if (text.trim() === "") refuse("the file is empty");
  text = standardise(text, refuse);
  try {
    return JSON.parse(text);
  } catch (error) {
    const [cause, position] = (error as Error).message.split(/(?: in JSON)? at position (\d+)/);
    return refuse(`bad JSON: ${cause}`, position === undefined ? undefined : Number(position));
  }
}

/** Respells numbers as JSON wants them. Refuses what is too large, and the mistakes that `JSON.parse` words poorly. */
function standardise(text: string, refuse: (message: string, position?: number) => never): string {
  let [depth, containers, values, inString] = [0, 0, 0, false];
  let [standard, copied, respelledValue] = ["", 0, -1];
  const respell = (at: number, from: string, to: string): void => {
    if (respelledValue === values) return; // Once is enough for any number, and so the work has a limit too.
    standard += text.slice(copied, at) + to;
    [copied, respelledValue] = [at + from.length, values];
  };
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === "\\" ? 1 : 0;
    else if (character === ",") {
      if (++values > MOST_VALUES) refuse(`the file is too large: it has over ${MOST_VALUES} values`);
    } else if (character === "[" || character === "{") {
      if (++containers > MOST_CONTAINERS) refuse(`the file is too large: it has over ${MOST_CONTAINERS} arrays`);
      if (++depth > DEEPEST_NESTING) refuse(`brackets are nested more than ${DEEPEST_NESTING} deep`, at);
    } else if (character === "]" || character === "}") depth--;
    else if ((character === "d" || character === "D") && /\d/.test(text[at - 1])) respell(at, character, "e");
    else if (character === "I" && text.startsWith("Infinity", at)) respell(at, "Infinity", "1e999");
    else if (character === "N" || character > "~") {
      const mistake = describeStranger(text, at);
      if (mistake) refuse(mistake, at);
    }
  }
  if (depth > 0) refuse("the file is cut off, or a bracket or a quote is never closed");
  return standard + text.slice(copied);
}

function describeStranger(text: string, at: number): string | undefined {
  const character = text[at];
  if (text.startsWith("NaN", at)) return "NaN is not allowed; write null for a missing bound";
  if (TYPOGRAPHIC_MINUS.test(character)) return `${character} is a typographic minus; type - in its place`;
  if (TYPOGRAPHIC_QUOTE.test(character)) return `${character} is a typographic quote; type " in its place`;
  if (/\s/.test(character)) return "there is a no-break or other special space; type a plain one in its place";
  return undefined;
}
