import { refuse } from "./problem-error.ts";
import { checkLength } from "./vectors.ts";

/** The two sides of each variable, or of each row. A side that does not bind is infinite. */
export interface Bounds {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

/** One side as a number, or NaN if it is none. `absent` is the infinity that does not bind, and `null` means that too. */
export function readBound(value: unknown, absent: number): number {
  if (value === null || value === absent) return absent;
  return Number.isFinite(value) ? (value as number) : NaN;
}

/** Throws the error for a side that `readBound` could not read. */
export function refuseBound(field: string, value: unknown, absent: number): never {
  refuse(field, `a finite number, ${absent} or null`, value);
}

/** A checked copy of one side of `length` bounds. A single number holds for all, and so does a side that is left out. */
export function readBounds(field: string, given: unknown, length: number, measure: string, absent: number): number[] {
  const bounds: number[] = new Array(length);
  const isShared = given === undefined || given === null || typeof given === "number";
  if (!isShared) checkLength(field, given, length, measure);
  for (let j = 0; j < length; j++) {
    const entry = isShared ? (given ?? null) : (given as ArrayLike<unknown>)[j];
    bounds[j] = readBound(entry, absent);
    if (Number.isNaN(bounds[j])) refuseBound(isShared ? field : `${field}[${j}]`, entry, absent);
  }
  return bounds;
}
