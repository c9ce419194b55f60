import { type Int, type Ints, newInts } from "./platform.ts";

/** The end of a list, or the parent of a root. */
export const NONE: Int = -1;

export function filledInts(count: Int, value: Int): Ints {
  const array = newInts(count);
  for (let i = 0; i < count; i++) array[i] = value;
  return array;
}

export function copyInts(from: Ints, to: Ints, count: Int): void {
  for (let i = 0; i < count; i++) to[i] = from[i];
}

export function inverseOf(permutation: Ints, count: Int): Ints {
  const inverse = newInts(count);
  for (let k = 0; k < count; k++) inverse[permutation[k]] = k;
  return inverse;
}

/**
 * Turns the sizes of `count` lists into their ends, and stores the total after them. Filling each list from the back,
 * at `--sizes[list]`, then leaves their starts.
 */
export function accumulate(sizes: Ints, count: Int): void {
  let total = 0;
  for (let i = 0; i < count; i++) {
    total += sizes[i];
    sizes[i] = total;
  }
  sizes[count] = total;
}

export function lesser(a: Int, b: Int): Int {
  return a < b ? a : b;
}

export function greater(a: Int, b: Int): Int {
  return a > b ? a : b;
}

/** The entries in a triangle of a matrix, with its diagonal. A double, since it may be vast. */
export function triangle(order: number): number {
  return 0.5 * order * (order + 1);
}
