import { dotFour, dots01, dots23, gatherFour } from "./four-rows";
import { bytes, high, low, reciprocals } from "./lanes";
import { axpy, dot } from "./vector";

export function solveLower(l: usize, pitch: usize, size: i32, x: usize): void {
  let i = 0;
  for (; i + 4 <= size; i += 4, l += 4 * pitch) {
    dotFour(l, l + pitch, l + 2 * pitch, l + 3 * pitch, x, i);
    const at = x + bytes(i);
    const l0 = l + bytes(i);
    const l1 = l0 + pitch;
    const l2 = l1 + pitch;
    const l3 = l2 + pitch;
    const r01 = reciprocals(l0, l1 + 8);
    const r23 = reciprocals(l2 + 16, l3 + 24);
    const x0 = (load<f64>(at) - low(dots01)) * low(r01);
    const x1 = (load<f64>(at, 8) - high(dots01) - load<f64>(l1) * x0) * high(r01);
    const x2 = (load<f64>(at, 16) - low(dots23) - load<f64>(l2) * x0 - load<f64>(l2, 8) * x1) * low(r23);
    const known = load<f64>(l3) * x0 + load<f64>(l3, 8) * x1 + load<f64>(l3, 16) * x2;
    v128.store(at, f64x2(x0, x1));
    v128.store(at, f64x2(x2, (load<f64>(at, 24) - high(dots23) - known) * high(r23)), 16);
  }
  for (; i < size; i++, l += pitch) {
    const at = x + bytes(i);
    store<f64>(at, (load<f64>(at) - dot(l, x, i)) / load<f64>(l + bytes(i)));
  }
}

export function solveLowerTransposed(l: usize, pitch: usize, size: i32, x: usize): void {
  for (; size >= 4; size -= 4) {
    const i = size - 4;
    const row = l + pitch * (i as usize);
    const at = x + bytes(i);
    const l0 = row + bytes(i);
    const l1 = l0 + pitch;
    const l2 = l1 + pitch;
    const l3 = l2 + pitch;
    const r01 = reciprocals(l0, l1 + 8);
    const r23 = reciprocals(l2 + 16, l3 + 24);
    const x3 = load<f64>(at, 24) * high(r23);
    const x2 = (load<f64>(at, 16) - load<f64>(l3, 16) * x3) * low(r23);
    const x1 = (load<f64>(at, 8) - load<f64>(l3, 8) * x3 - load<f64>(l2, 8) * x2) * high(r01);
    const x0 = (load<f64>(at) - load<f64>(l3) * x3 - load<f64>(l2) * x2 - load<f64>(l1) * x1) * low(r01);
    v128.store(at, f64x2(x0, x1));
    v128.store(at, f64x2(x2, x3), 16);
    gatherFour(row, pitch, -x0, -x1, -x2, -x3, x, i);
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = l + pitch * (i as usize);
    const value = load<f64>(x + bytes(i)) / load<f64>(row + bytes(i));
    store<f64>(x + bytes(i), value);
    axpy(-value, row, x, i);
  }
}
