// The twin of src/portable/prelude.ts.

export type Int = i32;

/** A memory serves one call and frees nothing, so a new block is all zeros. Clearing it would touch every page. */
function block(bytes: u64): ArrayBuffer {
  if (bytes > <u64>i32.MAX_VALUE) unreachable();
  return changetype<ArrayBuffer>(__new(<usize>bytes, idof<ArrayBuffer>()));
}

export function ints(length: Int): Int32Array {
  return Int32Array.wrap(block(<u64>length * 4));
}

export function reals(length: Int): Float64Array {
  return Float64Array.wrap(block(<u64>length * 8));
}

export function bytes(length: Int): Uint8Array {
  return Uint8Array.wrap(block(length));
}

export function asReals(words: Int32Array): Float64Array {
  return Float64Array.wrap(words.buffer, words.byteOffset, words.length >> 1);
}

export function smaller(a: Int, b: Int): Int {
  return min(a, b);
}

export function larger(a: Int, b: Int): Int {
  return max(a, b);
}

export function toInt(value: f64): Int {
  return <Int>value;
}

export function mix(hash: Int, word: Int): Int {
  const product = (hash ^ word) * 0x9e3779b1;
  return product ^ (product >>> 15);
}
