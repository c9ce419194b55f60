// Everything under src/portable is both TypeScript and AssemblyScript: it runs as it is on the JavaScript backend, and is
// compiled to WebAssembly for the other. Only this file and dense.ts have twins, in assembly/, which the compiler reads
// in their place. So the rest keeps to what the two languages share: no closures, no destructuring, and no `length`.

/** A 32-bit integer in WebAssembly, where `number` is a double and `let k = 0` an `Int`. */
export type Int = number;
/** In WebAssembly, an address that can be indexed. */
export type Ints = Int32Array;
export type Reals = Float64Array;

/** Zeros. */
export function newInts(count: Int): Ints {
  return new Int32Array(count);
}

/** Zeros. */
export function newReals(count: Int): Reals {
  return new Float64Array(count);
}

/** Rounds towards zero. */
export function toInt(x: number): Int {
  return x | 0;
}

/** The larger of two numbers, neither of them NaN. WebAssembly's own maximum is slow. */
export function larger(a: number, b: number): number {
  return Math.max(a, b);
}

/** ⌊log₂x⌋, for a normal x > 0. */
export function exponentOf(x: number): Int {
  return Math.max(Math.floor(Math.log2(x)), -1023);
}

export function powerOfTwo(exponent: Int): number {
  return 2 ** exponent;
}

/** About 16·log₂|x|. */
export function logarithm(x: number): Int {
  return Math.floor(16 * Math.log2(Math.abs(x) + 1e-300));
}

/** Marks the heap for `freeSince`. */
export function heapMark(): Int {
  return 0;
}

/** Frees all that was allocated after the mark, which here is left to the garbage collector. */
export function freeSince(_mark: Int): void {}

export { checkpoint } from "../checkpoint.ts";
