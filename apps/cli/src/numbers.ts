import { numberIn, TYPOGRAPHIC_MINUS } from "@karush/model/internal";
import { InputError } from "./errors.ts";

/** A number as people and Fortran write it, or an error that names the likely slip. */
export function parseNumber(text: string): number {
  const value = numberIn(text);
  if (!Number.isNaN(value)) return value;
  if (TYPOGRAPHIC_MINUS.test(text)) throw new InputError(`"${text}" has a typographic minus; type - in its place`);
  if (/\d,|,\d/.test(text)) {
    throw new InputError(`"${text}" has a comma; write a decimal point, and nothing between thousands`);
  }
  throw new InputError(`"${text}" is not a number`);
}
