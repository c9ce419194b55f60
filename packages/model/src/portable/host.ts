// What portable code leaves to JavaScript even when it runs as WebAssembly. assembly/host.ts is this file's twin.
import { numberIn } from "../text/numbers.ts";
import type { Int } from "./prelude.ts";

// Constants must fold to the same bits wherever a graph is built.
export { applyOperator } from "../graph/operators.ts";

/** The number that some bytes of text spell, or NaN. */
export function numberAt(text: Uint8Array, start: Int, end: Int): number {
  return numberIn(new TextDecoder().decode(text.subarray(start, end)));
}
