/** The library's tables lie below this address, and the slots begin at it. */
export const SLOTS: usize = 16384;

/** The number in the slot that the code names at `at`. */
export function operand(at: usize): f64 {
  return load<f64>(load<u32>(at) << 3, SLOTS);
}
