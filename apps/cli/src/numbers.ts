import { InputError } from "./errors.ts";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const INFINITE = /^[+-]?inf(inity)?$/i;
/** The hyphens, dashes and minus sign that word processors and PDFs put for `-`. */
export const TYPOGRAPHIC_MINUS: RegExp = /[\u2010-\u2015\u2212]/;

/** A number as people and Fortran write it. Unlike `Number`, it refuses an empty text and hexadecimal. */
export function parseNumber(text: string): number {
  if (DECIMAL.test(text)) return Number(text.replace(/d/i, "e"));
  if (INFINITE.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  if (TYPOGRAPHIC_MINUS.test(text)) throw new InputError(`"${text}" has a typographic minus; type - in its place`);
  if (/\d,|,\d/.test(text)) {
    throw new InputError(`"${text}" has a comma; write a decimal point, and nothing between thousands`);
  }
  throw new InputError(`"${text}" is not a number`);
}
