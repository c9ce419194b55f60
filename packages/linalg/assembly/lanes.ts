// Loops run over byte offsets, two numbers at a time. They never peel for alignment, so a result does not depend
// on where its operands lie in memory.

/** The bytes of `count` numbers. */
export function bytes(count: i32): usize {
  return (count as usize) << 3;
}

/** The bytes of `count` numbers that fill whole pairs. */
export function pairedBytes(count: i32): usize {
  return ((count & ~1) as usize) << 3;
}

export function low(v: v128): f64 {
  return f64x2.extract_lane(v, 0);
}

export function high(v: v128): f64 {
  return f64x2.extract_lane(v, 1);
}

export function sumLanes(v: v128): f64 {
  return low(v) + high(v);
}

/** sum + a·b */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function firstLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function secondLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** The sum of a's lanes, and the sum of b's. */
export function sumEach(a: v128, b: v128): v128 {
  return f64x2.add(firstLanes(a, b), secondLanes(a, b));
}

/** Of two diagonal entries. A substitution that multiplies by these does not wait for a division at every row. */
export function reciprocals(first: usize, second: usize): v128 {
  return f64x2.div(f64x2.splat(1), f64x2(load<f64>(first), load<f64>(second)));
}
