import { JavaScriptKernels } from "../kernels/javascript.ts";
import type { Kernels } from "../kernels/kernels.ts";
import { withAddress } from "./address.ts";
import { DenseMatrix, paddedLength } from "./dense-matrix.ts";

/** Where a part's constructor takes its vectors and matrices from. They start as zeros. */
export interface Allocator {
  vector(length: number): Float64Array;
  integers(length: number): Int32Array;
  matrix(rows: number, columns: number): DenseMatrix;
}

/** The space, in numbers, that so many 32-bit integers take. */
export function integerSpace(length: number): number {
  return (length + 1) >> 1;
}

/** What every matrix of a dry run has in place of entries. */
let hollow: { kernels: Kernels; data: Float64Array } | undefined;

/** Counts what it is asked for. Its arrays have the right shapes, since a constructor may size one by another. */
export class DryRun implements Allocator {
  /** In numbers. */
  taken = 0;
  /** One for each length, since making an array costs more than the rest of a dry run. */
  private readonly vectors: Record<number, Float64Array> = {};
  private readonly lists: Record<number, Int32Array> = {};

  vector(length: number): Float64Array {
    this.taken += paddedLength(length);
    this.vectors[length] ??= withAddress(new Float64Array(length), 0);
    return this.vectors[length];
  }

  integers(length: number): Int32Array {
    this.taken += paddedLength(integerSpace(length));
    this.lists[length] ??= withAddress(new Int32Array(length), 0);
    return this.lists[length];
  }

  matrix(rows: number, columns: number): DenseMatrix {
    this.taken += rows * paddedLength(columns);
    hollow ??= { kernels: new JavaScriptKernels(new ArrayBuffer(0)), data: withAddress(new Float64Array(0), 0) };
    return new DenseMatrix(hollow.kernels, hollow.data, rows, columns);
  }
}
