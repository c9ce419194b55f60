// As the first release declared it. This file is a record, and never changes.
export function checkGradient(
  f: (x: number[]) => number,
  given: ArrayLike<number>,
  x: ArrayLike<number>,
  options?: Omit<DifferenceOptions, "method">,
): Mismatch[];
export interface DifferenceOptions {
  method?: DifferenceMethod;
  lower?: ArrayLike<number>;
  upper?: ArrayLike<number>;
  scale?: ArrayLike<number>;
  precision?: number;
}
export function gradient(f: (x: number[]) => number, x: ArrayLike<number>, options?: DifferenceOptions): number[];
export function jacobian(
  f: (x: number[]) => ArrayLike<number>,
  x: ArrayLike<number>,
  options?: DifferenceOptions,
): number[][];
export interface Mismatch {
  index: number;
  given: number;
  estimate: number;
}
export type DifferenceMethod = "forward" | "central" | "richardson";
