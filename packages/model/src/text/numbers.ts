const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;
const INFINITE = /^[+-]?inf(?:inity)?$/i;

/** The hyphens, dashes and minus signs that word processors and PDFs put for `-`. */
export const TYPOGRAPHIC_MINUS: RegExp = /[\u2010-\u2015\u2212\ufe63\uff0d]/;

/** A number as people and Fortran write it, or else NaN. Unlike `Number`, it refuses an empty text and hexadecimal. */
export function numberIn(text: string): number {
  if (DECIMAL.test(text)) {
    const value = Number(text);
    return Number.isNaN(value) ? Number(text.replace(/d/i, "e")) : value;
  }
  if (INFINITE.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return Number.NaN;
}

/** Why a text is not a number, with the likely slip. */
export function describeNonNumber(text: string): string {
  if (TYPOGRAPHIC_MINUS.test(text)) return `"${text}" has a typographic minus; type - in its place`;
  if (/\d,|,\d/.test(text)) return `"${text}" has a comma; write a decimal point, and nothing between thousands`;
  return `"${text}" is not a number`;
}
