import { readBounds } from "../input/bounds.ts";
import { setSides } from "../input/check-problem.ts";
import { CheckedFunction } from "../input/checked-problem.ts";
import { isThenable, isVector, refuse } from "../input/problem-error.ts";
import { checkLength } from "../input/vectors.ts";

/** A row function that returns an array, presented as separate rows which share one call at each point. */
export class ArrayFunction {
  /** Copies, since the caller may reuse its arrays. The points of differences may overlap in time. */
  private readonly values = new WeakMap<number[], unknown[]>();
  private gradients: { point: number[]; rows: unknown[] } | undefined = undefined;

  constructor(
    private readonly fn: CheckedFunction,
    private readonly length: number,
  ) {}

  rows(): CheckedFunction[] {
    const { fn, length } = this;
    const sides = fn.sidesOfEach ?? fn;
    const lower = readBounds(`lower of ${fn.label}`, sides.lower, length, "its function returns", -Infinity);
    const upper = readBounds(`upper of ${fn.label}`, sides.upper, length, "its function returns", Infinity);
    return Array.from({ length }, (_, k) => {
      const row = new CheckedFunction(fn.group, fn.entry);
      row.component = k;
      row.givenName = fn.givenName === undefined ? undefined : `${fn.givenName}[${k}]`;
      row.linear = fn.linear;
      row.isScalar = true;
      row.value = (point) => this.value(point, k);
      if (fn.gradient !== undefined) row.gradient = (point, out) => this.gradient(point, out, k);
      setSides(row, lower[k], upper[k]);
      return row;
    });
  }

  private value(point: number[], k: number): unknown {
    const { fn, length } = this;
    const known = this.values.get(point);
    if (known !== undefined) return known[k];
    return whenSettled(fn.value?.call(fn.owner, point), (returned) => {
      // Outside its domain, one NaN may stand for all.
      const values = typeof returned === "number" && !Number.isFinite(returned) ? Array(length).fill(NaN) : returned;
      checkLength(`what ${fn.label} returns`, values, length, "at the start it had");
      this.values.set(point, Array.from(values));
      return values[k];
    });
  }

  private gradient(point: number[], out: Float64Array, k: number): unknown {
    const { fn } = this;
    if (this.gradients?.point === point) return this.gradients.rows[k];
    return whenSettled(fn.gradient?.call(fn.owner, point, out), (returned) => {
      const field = `the gradient of ${fn.label}`;
      if (!isVector(returned) || !Array.from(returned).every(isVector)) {
        refuse(field, "an array with a gradient for each of its values", returned);
      }
      checkLength(field, returned, this.length, "its function returns");
      this.gradients = { point, rows: Array.from(returned, (row) => Array.from(row as ArrayLike<unknown>)) };
      return this.gradients.rows[k];
    });
  }
}

function whenSettled(returned: unknown, read: (settled: unknown) => unknown): unknown {
  return isThenable(returned) ? Promise.resolve(returned).then(read) : read(returned);
}
