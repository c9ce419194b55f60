// Portable code is TypeScript that AssemblyScript can compile too: no closures, unions or destructuring, and integers
// typed as `Int`. It takes from here what the two languages spell differently. assembly/prelude.ts is this file's twin.

/** A 32-bit integer. */
export type Int = number;

/** These arrays start as zeros, and their pages cost nothing until they are written. So a generous length is free. */
export function ints(length: Int): Int32Array {
  return new Int32Array(length);
}

export function reals(length: Int): Float64Array {
  return new Float64Array(length);
}

export function bytes(length: Int): Uint8Array {
  return new Uint8Array(length);
}

/** The same memory, as half as many numbers. */
export function asReals(words: Int32Array): Float64Array {
  return new Float64Array(words.buffer, words.byteOffset, words.length >> 1);
}

export function smaller(a: Int, b: Int): Int {
  return a < b ? a : b;
}

export function larger(a: Int, b: Int): Int {
  return a > b ? a : b;
}

/** Rounds towards zero. */
export function toInt(value: number): Int {
  return value | 0;
}

/** One round of a multiplicative hash. The shift brings the well-mixed high bits down to where a mask looks. */
export function mix(hash: Int, word: Int): Int {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}
