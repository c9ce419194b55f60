// The portable code that reads a .nl file and lays out derivatives. src/portable/accelerate.ts calls it.

export { readSegments } from "../src/nl/segments";
export { layOutHessian } from "../src/sparse/layout/hessian-layout";
export { layOut } from "../src/sparse/layout/layout";
export { bytes, ints } from "./prelude";

/** Room for a record of so many fields, each of which is an integer or a reference. */
export function record(fields: i32): usize {
  return __new(4 * fields, idof<ArrayBuffer>());
}
