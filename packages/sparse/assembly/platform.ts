// The twin of src/portable/platform.ts. The heap is a region on loan from linalg's pool: all that is free is zero.

export type Int = i32;

@final
@unmanaged
export class Ints {
  @inline
  @operator("[]")
  get(i: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((i as usize) << 2));
  }

  @inline
  @operator("[]=")
  set(i: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((i as usize) << 2), value);
  }
}

@final
@unmanaged
export class Reals {
  @inline
  @operator("[]")
  get(i: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((i as usize) << 3));
  }

  @inline
  @operator("[]=")
  set(i: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((i as usize) << 3), value);
  }
}

export declare function checkpoint(): void;
/** Throws. */
declare function heapExhausted(): void;

let top: usize = 0;
let end: usize = 0;

export function useHeap(from: usize, to: usize): void {
  top = from;
  end = to;
}

/** Also stands in for the runtime's `__new`, whose second argument is the class. */
export function allocate(bytes: usize, _class: u32 = 0): usize {
  const address = top;
  const padded = (bytes + 15) & ~15;
  if (padded > end - top) heapExhausted();
  top += padded;
  return address;
}

export function newInts(count: Int): Ints {
  return changetype<Ints>(allocate((count as usize) << 2));
}

export function newReals(count: Int): Reals {
  return changetype<Reals>(allocate((count as usize) << 3));
}

export function toInt(x: f64): Int {
  return x as i32;
}

export function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function exponentOf(x: f64): Int {
  return ((reinterpret<u64>(x) >> 52) as i32) - 1023;
}

export function powerOfTwo(exponent: Int): f64 {
  return reinterpret<f64>(((exponent + 1023) as u64) << 52);
}

/** The exponent and the first four bits of the fraction. */
export function logarithm(x: f64): Int {
  return (((reinterpret<u64>(x) << 1) >> 49) as i32) - 16 * 1023;
}

export function heapMark(): Int {
  return top as i32;
}

export function freeSince(mark: Int): void {
  memory.fill(mark, 0, top - mark);
  top = mark;
}
