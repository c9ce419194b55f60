import { isVector, ProblemError, refuse } from "./problem-error.ts";

/** Throws unless `value` is an array of that length. `measure` says where the length comes from. */
export function checkLength(
  field: string,
  value: unknown,
  length: number,
  measure: string,
): asserts value is ArrayLike<unknown> {
  if (!isVector(value)) refuse(field, "an array", value);
  if (value.length !== length) throw new ProblemError(`${field} has ${value.length} entries, but ${measure} ${length}`);
}

/** A checked copy of a vector of finite numbers. */
export function finiteVector(field: string, value: unknown, length: number, measure: string): number[] {
  checkLength(field, value, length, measure);
  const copy: number[] = new Array(length);
  for (let j = 0; j < length; j++) {
    const entry = value[j];
    if (typeof entry !== "number" || !Number.isFinite(entry)) refuse(`${field}[${j}]`, "a finite number", entry);
    copy[j] = entry;
  }
  return copy;
}

/** A plain copy of the first `length` entries. */
export function toArray(vector: Float64Array, length: number = vector.length): number[] {
  const copy: number[] = new Array(length);
  for (let j = 0; j < length; j++) copy[j] = vector[j];
  return copy;
}
