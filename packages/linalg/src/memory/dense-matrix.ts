import type { Kernels } from "../kernels/kernels.ts";
import { addressOf } from "./address.ts";

/** Lengths are rounded up to whole SIMD pairs, so that every vector and row starts on a 16-byte boundary. */
export function paddedLength(length: number): number {
  return length + (length & 1);
}

/** A row-major matrix in a workspace: entry (i, j) is `data[i * stride + j]`. Vectors must be of the same workspace. */
export class DenseMatrix {
  readonly kernels: Kernels;
  readonly data: Float64Array;
  readonly rows: number;
  readonly columns: number;
  readonly stride: number;
  /** For the kernels: where the matrix begins, and the bytes from row to row. */
  readonly address: number;
  readonly pitch: number;

  constructor(kernels: Kernels, data: Float64Array, rows: number, columns: number) {
    this.kernels = kernels;
    this.data = data;
    this.rows = rows;
    this.columns = columns;
    this.stride = paddedLength(columns);
    this.address = addressOf(data);
    this.pitch = 8 * this.stride;
  }

  addressOf(row: number, column: number): number {
    return this.address + row * this.pitch + 8 * column;
  }

  /** y ← Ax, where y starts at entry `first`. */
  multiply(x: Float64Array, y: Float64Array, first: number = 0): void {
    this.kernels.multiply(this.address, this.pitch, this.rows, this.columns, addressOf(x), addressOf(y) + 8 * first);
  }

  /** y[k] ← (row list[k])·x, for k < count. */
  multiplyRows(list: Int32Array, count: number, x: Float64Array, y: Float64Array): void {
    const { kernels, address, pitch, columns } = this;
    kernels.multiplyRows(address, pitch, addressOf(list), count, columns, addressOf(x), addressOf(y));
  }

  /** y ← y + αAᵀx, where x starts at entry `first`. Zeros in x cost nothing. */
  addTransposed(alpha: number, x: Float64Array, y: Float64Array, first: number = 0): void {
    const { kernels, address, pitch, rows, columns } = this;
    kernels.addTransposed(alpha, address, pitch, rows, columns, addressOf(x) + 8 * first, addressOf(y));
  }

  /** y ← Aᵀx. Zeros in x cost nothing. */
  multiplyTransposed(x: Float64Array, y: Float64Array): void {
    this.kernels.multiplyTransposed(this.address, this.pitch, this.rows, this.columns, addressOf(x), addressOf(y));
  }

  /** A ← A + uvᵀ */
  addOuterProduct(u: Float64Array, v: Float64Array): void {
    this.kernels.rankOne(this.address, this.pitch, this.rows, this.columns, addressOf(u), addressOf(v));
  }

  /** A ← αA */
  scale(alpha: number): void {
    this.kernels.scale(alpha, this.address, this.address, this.rows * this.stride);
  }

  /** x ← L⁻¹x, where L is the leading lower triangle of that size. */
  solveLower(size: number, x: Float64Array): void {
    this.kernels.solveLower(this.address, this.pitch, size, addressOf(x));
  }

  /** x ← L⁻ᵀx, where L is the leading lower triangle of that size. */
  solveLowerTransposed(size: number, x: Float64Array): void {
    this.kernels.solveLowerTransposed(this.address, this.pitch, size, addressOf(x));
  }
}

export function swapRows({ data, stride, columns }: DenseMatrix, first: number, second: number): void {
  for (let i = first * stride, j = second * stride, end = i + columns; i < end; i++, j++) {
    const entry = data[i];
    data[i] = data[j];
    data[j] = entry;
  }
}

/** y ← the lengths of the rows of A·diag(x), where y starts at entry `first`. */
export function rowLengths(A: DenseMatrix, x: Float64Array, y: Float64Array, first: number = 0): void {
  A.kernels.rowLengths(A.address, A.pitch, A.rows, A.columns, addressOf(x), addressOf(y) + 8 * first);
}
