import { addProduct, bytes, firstLanes, secondLanes } from "./lanes";
import { scale } from "./vector";

/** One entry of each of two rows. */
function loadColumn(at: usize, pitch: usize): v128 {
  return v128.load64_lane(at + pitch, v128.load64_zero(at), 1);
}

function storeColumn(at: usize, pitch: usize, column: v128): void {
  v128.store64_lane(at, column, 0);
  v128.store64_lane(at + pitch, column, 1);
}

function rotateRow(a: usize, count: i32, rotations: usize): void {
  let carried = load<f64>(a);
  for (; count > 0; count--, a += 8, rotations += 16) {
    const cosine = load<f64>(rotations);
    const sine = load<f64>(rotations, 8);
    const next = load<f64>(a, 8);
    store<f64>(a, cosine * carried + sine * next);
    carried = cosine * next - sine * carried;
  }
  store<f64>(a, carried);
}

/** Two rotations on two rows, read and written in whole pairs. Takes and returns the column that is carried along. */
function rotateTwice(a: usize, pitch: usize, carried: v128, rotations: usize): v128 {
  const upper = v128.load(a, 8);
  const lower = v128.load(a + pitch, 8);
  const second = firstLanes(upper, lower);
  const third = secondLanes(upper, lower);
  let cosine = v128.load64_splat(rotations);
  let sine = v128.load64_splat(rotations, 8);
  const left = addProduct(f64x2.mul(cosine, carried), sine, second);
  const middle = f64x2.sub(f64x2.mul(cosine, second), f64x2.mul(sine, carried));
  cosine = v128.load64_splat(rotations, 16);
  sine = v128.load64_splat(rotations, 24);
  const right = addProduct(f64x2.mul(cosine, middle), sine, third);
  v128.store(a, firstLanes(left, right));
  v128.store(a + pitch, secondLanes(left, right));
  return f64x2.sub(f64x2.mul(cosine, third), f64x2.mul(sine, middle));
}

// Along a row each rotation waits for the last, so the lanes hold different rows.
function rotateFourRows(a: usize, pitch: usize, count: i32, rotations: usize): void {
  let b = a + 2 * pitch;
  let carriedA = loadColumn(a, pitch);
  let carriedB = loadColumn(b, pitch);
  for (; count >= 2; count -= 2, a += 16, b += 16, rotations += 32) {
    carriedA = rotateTwice(a, pitch, carriedA, rotations);
    carriedB = rotateTwice(b, pitch, carriedB, rotations);
  }
  for (; count > 0; count--, a += 8, b += 8, rotations += 16) {
    const cosine = v128.load64_splat(rotations);
    const sine = v128.load64_splat(rotations, 8);
    const nextA = loadColumn(a + 8, pitch);
    const nextB = loadColumn(b + 8, pitch);
    storeColumn(a, pitch, addProduct(f64x2.mul(cosine, carriedA), sine, nextA));
    storeColumn(b, pitch, addProduct(f64x2.mul(cosine, carriedB), sine, nextB));
    carriedA = f64x2.sub(f64x2.mul(cosine, nextA), f64x2.mul(sine, carriedA));
    carriedB = f64x2.sub(f64x2.mul(cosine, nextB), f64x2.mul(sine, carriedB));
  }
  storeColumn(a, pitch, carriedA);
  storeColumn(b, pitch, carriedB);
}

export function rotateColumns(a: usize, pitch: usize, rows: i32, count: i32, rotations: usize): void {
  for (; rows >= 4; rows -= 4, a += 4 * pitch) rotateFourRows(a, pitch, count, rotations);
  for (; rows > 0; rows--, a += pitch) rotateRow(a, count, rotations);
}

export function deleteRow(l: usize, pitch: usize, size: i32, position: i32, rotations: usize): void {
  for (let block = position; block < size - 1; block += 4) {
    const rows = min(4, size - 1 - block);
    const first = l + pitch * (block as usize);
    const known = block - position;
    for (let i = 0, row = first; i < rows; i++, row += pitch) scale(1, row + pitch, row, block + i + 2);
    rotateColumns(first + bytes(position), pitch, rows, known, rotations);
    const fresh = rotations + bytes(2 * known);
    for (let i = 0, row = first; i < rows; i++, row += pitch) {
      rotateRow(row + bytes(block), i, fresh);
      const diagonal = row + bytes(block + i);
      const x = load<f64>(diagonal);
      const y = load<f64>(diagonal, 8);
      const length = Math.sqrt(x * x + y * y);
      store<f64>(fresh + bytes(2 * i), length > 0 ? x / length : 1);
      store<f64>(fresh + bytes(2 * i), length > 0 ? y / length : 0, 8);
      store<f64>(diagonal, length);
      store<f64>(diagonal, 0, 8);
    }
  }
}
