// Programs whose answers say why another has none. Each of them always has one.
import { type CompressedColumns, transpose } from "@karush/sparse";
import type { Program } from "./program.ts";
import type { ScaledProgram } from "./scaling.ts";

function joined<T extends Float64Array | Int32Array>(whole: T, head: ArrayLike<number>, tail: ArrayLike<number>): T {
  whole.set(head);
  whole.set(tail, head.length);
  return whole;
}

function concat(head: ArrayLike<number>, tail: ArrayLike<number>): Float64Array {
  return joined(new Float64Array(head.length + tail.length), head, tail);
}

/** [left, right] */
function sideBySide(left: CompressedColumns, right: CompressedColumns): CompressedColumns {
  const columns = left.shape[1] + right.shape[1];
  const starts = right.starts.subarray(1).map((start) => start + left.rows.length);
  return {
    shape: [left.shape[0], columns],
    starts: joined(new Int32Array(columns + 1), left.starts, starts),
    rows: joined(new Int32Array(left.rows.length + right.rows.length), left.rows, right.rows),
    values: concat(left.values, right.values),
  };
}

/** A matrix whose column k has the one entry `values[k]`, in the row `rows[k]`. */
function singletons(height: number, rows: Int32Array, values: Float64Array): CompressedColumns {
  return { shape: [height, rows.length], starts: new Int32Array(rows.length + 1).map((_, k) => k), rows, values };
}

function diagonal(n: number, entry: number): CompressedColumns {
  if (entry === 0)
    return { shape: [n, n], starts: new Int32Array(n + 1), rows: new Int32Array(), values: new Float64Array() };
  return singletons(
    n,
    new Int32Array(n).map((_, j) => j),
    new Float64Array(n).fill(entry),
  );
}

/** The least sum of the rows' violations, plus a `curvature` on x. If positive, its multipliers are Farkas's certificate. */
export function leastViolation({ n, m, A, lower, upper, units }: ScaledProgram, curvature: number): ScaledProgram {
  const rows: number[] = [];
  const signs: number[] = [];
  for (let i = 0; i < m; i++) {
    for (const sign of [1, -1]) {
      if (!Number.isFinite((sign > 0 ? lower : upper)[n + i])) continue;
      rows.push(i);
      signs.push(sign);
    }
  }
  const count = n + rows.length;
  const widened = (bounds: Float64Array, bound: number): Float64Array =>
    concat(concat(bounds.subarray(0, n), new Float64Array(rows.length).fill(bound)), bounds.subarray(n));
  return {
    n: count,
    m,
    H: diagonal(count, curvature),
    A: sideBySide(A, singletons(m, Int32Array.from(rows), Float64Array.from(signs))),
    c: new Float64Array(count).fill(1, n),
    lower: widened(lower, 0),
    upper: widened(upper, Infinity),
    units: widened(units, 1),
    objectiveUnit: 1,
  };
}

/** The direction in the unit box along which f falls fastest, among those that no constraint ends and where H is flat. */
export function steepestRay({ n, m, H, A, c, lower, upper }: Program): Program {
  const cone = (bounds: Float64Array): Float64Array =>
    concat(
      bounds.map((bound, i) => (Number.isFinite(bound) ? 0 : i < n ? Math.sign(bound) : bound)),
      new Float64Array(n),
    );
  return {
    n,
    m: m + n,
    H: diagonal(n, 0),
    A: transpose(sideBySide(transpose(A), H)),
    c,
    lower: cone(lower),
    upper: cone(upper),
  };
}
