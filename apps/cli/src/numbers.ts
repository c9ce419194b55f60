import { describeNonNumber, numberIn } from "@karush/model/internal";
import { InputError } from "./errors.ts";

/** A number as people and Fortran write it, or an error that names the likely slip. */
export function parseNumber(text: string): number {
  const value = numberIn(text);
  if (Number.isNaN(value)) throw new InputError(describeNonNumber(text));
  return value;
}
