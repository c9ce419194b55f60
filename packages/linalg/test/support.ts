import { beforeAll, describe } from "vitest";
import { useBackend } from "../src/internal.ts";

/** Runs a group of tests once on each backend. */
export function onBothBackends(name: string, tests: () => void): void {
  describe.each(["simd", "javascript"] as const)(`${name} (%s)`, (backend) => {
    beforeAll(() => useBackend(backend));
    tests();
  });
}

/** Seeded numbers in (−1, 1), by Park and Miller's generator. */
export function seeded(seed: number): () => number {
  let state = 1 + ((seed * 7919) % 2147483646);
  const next = () => {
    state = (state * 48271) % 2147483647;
    return state / 2 ** 30 - 1;
  };
  next();
  return next;
}

export const list = <T>(length: number, entry: (i: number) => T): T[] => Array.from({ length }, (_, i) => entry(i));
export const randomRows = (random: () => number, m: number, n: number) => list(m, () => list(n, random));
export const identity = (n: number) => list(n, (i) => list(n, (j) => Number(i === j)));
export const flip = (A: number[][]) => list(A[0].length, (j) => A.map((row) => row[j]));
export const apply = (A: number[][], x: number[]) => A.map((row) => row.reduce((sum, a, j) => sum + a * x[j], 0));

export function times(A: number[][], B: number[][]): number[][] {
  const columns = flip(B);
  return A.map((row) => apply(columns, row));
}

export function distance(A: number[] | number[][], B: number[] | number[][]): number {
  const [a, b] = [A.flat(), B.flat()];
  return a.length === b.length ? a.reduce((most, entry, k) => Math.max(most, Math.abs(entry - b[k])), 0) : Infinity;
}

export function definite(random: () => number, n: number): number[][] {
  const M = randomRows(random, n, n);
  return times(M, flip(M)).map((row, i) => row.map((entry, j) => entry / n + Number(i === j)));
}

/** Every remainder of the kernels' unrolling, and both sides of their thresholds. */
export const SIZES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 15, 16, 17, 23, 33, 50];
