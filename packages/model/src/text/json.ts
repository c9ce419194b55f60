import { ModelError } from "../errors.ts";
import { decodeText } from "./decode.ts";
import { lineAt } from "./lines.ts";
import { TYPOGRAPHIC_MINUS } from "./numbers.ts";

/** Checked before parsing, where a file of tiny values or empty arrays would take twenty times its size in memory. */
const MOST_VALUES = 50_000_000;
const MOST_CONTAINERS = 4_000_000;
/** A table with twenty subscripts nests twenty deep. */
const DEEPEST_NESTING = 100;

const TYPOGRAPHIC_QUOTE = /[\u2018-\u201f]/;
const [COMMA, NINE] = [",", "9"].map((character) => character.charCodeAt(0));

type Refuse = (message: string, position?: number) => never;

/** Reads JSON, and also Fortran's 1.0D+3 and Python's Infinity in it. */
export function parseJson(contents: Uint8Array | string, file?: string): unknown {
  let text = decodeText(contents);
  const refuse: Refuse = (message, position) => {
    throw new ModelError(message, { file, line: position === undefined ? undefined : lineAt(text, position).line });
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

/**
 * Respells numbers as JSON wants them. Refuses what is too large, the mistakes that `JSON.parse` words poorly, and a
 * repeated key, of which it would drop the first value in silence.
 */
function standardise(text: string, refuse: Refuse): string {
  /** For each bracket that is open, the keys so far. */
  const open: (Set<string> | undefined)[] = [];
  let containers = 0;
  let values = 0;
  let [stringStart, stringEnd] = [0, 0];
  const pieces: string[] = [];
  let [copied, respelledValue] = [0, -1];
  const respell = (at: number, from: string, to: string, value: number): void => {
    if (respelledValue === value) return; // Once is enough for any number, and so the work has a limit too.
    pieces.push(text.slice(copied, at) + to);
    [copied, respelledValue] = [at + from.length, value];
  };
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === COMMA && ++values > MOST_VALUES) refuse(`the file is too large: it has over ${MOST_VALUES} values`);
    if (code >= COMMA && code <= NINE) continue; // Nearly all of a large file.
    const character = text[at];
    if (character === '"') {
      stringStart = at + 1;
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === "\\") at++;
      stringEnd = at;
    } else if (character === ":" && open.length > 0) {
      const [keys = new Set<string>(), key] = [open.pop(), text.slice(stringStart, stringEnd)];
      if (keys.has(key) && text.slice(stringEnd + 1, at).trim() === "") refuse(`the key "${key}" is given twice`, at);
      if (keys.size === MOST_CONTAINERS)
        refuse(`the file is too large: an object has over ${MOST_CONTAINERS} keys`, at);
      open.push(keys.add(key));
    } else if (character === "[" || character === "{") {
      if (++containers > MOST_CONTAINERS) refuse(`the file is too large: it has over ${MOST_CONTAINERS} arrays`);
      if (open.push(undefined) > DEEPEST_NESTING) refuse(`brackets are nested more than ${DEEPEST_NESTING} deep`, at);
    } else if (character === "]" || character === "}") open.pop();
    else if ((character === "d" || character === "D") && /\d/.test(text[at - 1])) respell(at, character, "e", values);
    else if (character === "I" && text.startsWith("Infinity", at)) respell(at, "Infinity", "1e999", values);
    else if (character === "N" || character > "~") {
      const mistake = describeStranger(text, at);
      if (mistake) refuse(mistake, at);
    }
  }
  if (open.length > 0) refuse("the file is cut off, or a bracket or a quote is never closed");
  return copied === 0 ? text : pieces.join("") + text.slice(copied);
}

function describeStranger(text: string, at: number): string | undefined {
  const character = text[at];
  if (text.startsWith("NaN", at)) return "NaN is not allowed; write null for a missing value";
  if (TYPOGRAPHIC_MINUS.test(character)) return `${character} is a typographic minus; type - in its place`;
  if (TYPOGRAPHIC_QUOTE.test(character)) return `${character} is a typographic quote; type " in its place`;
  if (/\s/.test(character)) return "there is a no-break or other special space; type a plain one in its place";
  return undefined;
}
