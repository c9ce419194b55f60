// The twin of src/portable/host.ts: what the modules import from JavaScript.

export declare function applyOperator(op: i32, a: f64, b: f64): f64;

declare function numberBetween(start: usize, end: usize): f64;

export function numberAt(text: Uint8Array, start: i32, end: i32): f64 {
  return numberBetween(text.dataStart + start, text.dataStart + end);
}
