// The loops in this folder are both TypeScript and AssemblyScript, as those of @karush/sparse are. So they take their
// lengths as arguments, and a sum starts as `let sum: number = 0`, since `let k = 0` is an integer in WebAssembly.

/** A 32-bit integer in WebAssembly. */
export type Int = number;
/** In WebAssembly, an address that can be indexed. */
export type Ints = Int32Array;
export type Reals = Float64Array;
