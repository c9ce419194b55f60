import { contradicts } from "./compare.ts";
import { type DifferenceMethod, isDifferenceMethod, Stencil } from "./stencil.ts";

/** How to take differences. Every field is optional. */
export interface DifferenceOptions {
  /** The default is `central`. */
  method?: DifferenceMethod;
  /** No point outside these bounds is evaluated. */
  lower?: ArrayLike<number>;
  upper?: ArrayLike<number>;
  /** The typical size of each variable; a step is relative to the larger of this and |x|. The default is 1. */
  scale?: ArrayLike<number>;
  /** The relative noise in the function's values. The default is 1e-16. */
  precision?: number;
}

/** A component of a gradient that differences contradict. */
export interface Mismatch {
  index: number;
  given: number;
  estimate: number;
}

type VectorFunction = (x: number[]) => ArrayLike<number>;

const DEFAULT_PRECISION = 1e-16;

function checkArguments(x: ArrayLike<number>, options: DifferenceOptions): void {
  const { method = "central", precision = DEFAULT_PRECISION, lower, upper, scale } = options;
  if (!isDifferenceMethod(method)) throw new RangeError(`method must be forward, central or richardson, not ${method}`);
  if (!(precision > 0 && precision < 1)) throw new RangeError(`precision must lie between 0 and 1, not ${precision}`);
  for (const [name, vector] of Object.entries({ lower, upper, scale })) {
    if (vector && vector.length !== x.length) {
      throw new RangeError(`${name} has ${vector.length} entries, but x has ${x.length}`);
    }
  }
  for (let j = 0; j < x.length; j++) {
    if (!Number.isFinite(x[j])) throw new RangeError(`x[${j}] must be a finite number, not ${x[j]}`);
    if (!(x[j] >= (lower?.[j] ?? -Infinity) && x[j] <= (upper?.[j] ?? Infinity))) {
      throw new RangeError(`x[${j}] = ${x[j]} is outside its bounds`);
    }
    if (scale && !(scale[j] > 0 && scale[j] < Infinity)) throw new RangeError(`scale[${j}] must be positive`);
  }
}

/** A copy of f's values, since f may reuse its array. */
function valuesAt(f: VectorFunction, point: number[]): number[] {
  const values = f(point);
  if (typeof values !== "object" || typeof values?.length !== "number") {
    throw new TypeError(`the function must return an array, but returned a value of type ${typeof values}`);
  }
  return Array.from(values);
}

function asVectorFunction(f: (x: number[]) => number): VectorFunction {
  return (point) => {
    const value = f(point);
    if (typeof value === "number") return [value];
    throw new TypeError(`the function must return a number, but returned a value of type ${typeof value}`);
  };
}

/** The Jacobian, and for each of its entries the error that noise in the values can cause. */
function estimate(
  f: VectorFunction,
  x: ArrayLike<number>,
  options: DifferenceOptions,
): { rows: number[][]; noise: number[][] } {
  checkArguments(x, options);
  const { method = "central", precision = DEFAULT_PRECISION, lower, upper, scale } = options;
  const stencil = new Stencil(method, precision);
  const centre = valuesAt(f, Array.from(x));
  const rows = centre.map((): number[] => new Array(x.length).fill(0));
  const noise = centre.map((): number[] => new Array(x.length).fill(0));
  for (let j = 0; j < x.length; j++) {
    const step = stencil.relativeStep * Math.max(Math.abs(x[j]), scale?.[j] ?? 1);
    stencil.place(x[j], step, lower?.[j] ?? -Infinity, upper?.[j] ?? Infinity);
    if (stencil.count === 0) for (const row of rows) row[j] = NaN;
    for (let k = 0; k < stencil.count; k++) {
      const point = Array.from(x);
      point[j] = stencil.nodes[k];
      const values = valuesAt(f, point);
      if (values.length !== centre.length) {
        throw new RangeError(`the function returned ${centre.length} values at x, but ${values.length} beside it`);
      }
      for (let i = 0; i < rows.length; i++) {
        rows[i][j] += stencil.weights[k] * (values[i] - centre[i]);
        noise[i][j] = Math.max(noise[i][j], precision * stencil.noiseGain * Math.abs(values[i]));
      }
    }
  }
  return { rows, noise };
}

/**
 * The Jacobian of f at x, as an array of rows. The column of a variable with equal bounds is NaN.
 * @example jacobian(([a, b]) => [a * b, a + b], [2, 3]); // ≈ [[3, 2], [1, 1]]
 */
export function jacobian(
  f: (x: number[]) => ArrayLike<number>,
  x: ArrayLike<number>,
  options: DifferenceOptions = {},
): number[][] {
  return estimate(f, x, options).rows;
}

/**
 * The gradient of f at x. The entry of a variable with equal bounds is NaN.
 * @example gradient(([a, b]) => a * Math.exp(b), [2, 0], { lower: [0, 0] }); // ≈ [1, 2]
 */
export function gradient(f: (x: number[]) => number, x: ArrayLike<number>, options: DifferenceOptions = {}): number[] {
  return jacobian(asVectorFunction(f), x, options)[0];
}

/**
 * The components of `given` that are not f's derivatives at x, by more than the differences' own error.
 * @example checkGradient(([a]) => a * a, [3], [3]); // [{ index: 0, given: 3, estimate: ≈ 6 }]
 */
export function checkGradient(
  f: (x: number[]) => number,
  given: ArrayLike<number>,
  x: ArrayLike<number>,
  options: Omit<DifferenceOptions, "method"> = {},
): Mismatch[] {
  if (given.length !== x.length) {
    throw new RangeError(`the gradient has ${given.length} entries, but x has ${x.length}`);
  }
  const [fine] = estimate(asVectorFunction(f), x, { ...options, method: "richardson" }).rows;
  const coarse = estimate(asVectorFunction(f), x, { ...options, method: "central" });
  return fine
    .map((value, index): Mismatch => ({ index, given: given[index], estimate: value }))
    .filter(({ index }) => contradicts(given[index], fine[index], coarse.rows[0][index], coarse.noise[0][index]));
}
