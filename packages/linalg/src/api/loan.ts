// The public functions copy their operands into the pool and their results out of it, so callers never see it.
import type { Allocator } from "../memory/allocator.ts";
import type { DenseMatrix } from "../memory/dense-matrix.ts";
import { Workspace } from "../memory/workspace.ts";
import { type Matrix, zeros } from "./matrix.ts";

/** Lends `work` the arrays that `take` asks for, and takes them back however that ends. */
export function withArrays<Arrays, T>(take: (memory: Allocator) => Arrays, work: (arrays: Arrays) => T): T {
  const workspace = new Workspace(Workspace.capacityFor(take));
  try {
    return work(take(workspace));
  } finally {
    workspace.release();
  }
}

/** Fills the first rows of `target`. */
export function copyIn({ shape: [rows, columns], data }: Matrix, target: DenseMatrix): void {
  for (let i = 0; i < rows; i++) target.data.set(data.subarray(i * columns, (i + 1) * columns), i * target.stride);
}

/** The first `columns` columns, or with `lower` only their entries on and below the diagonal. */
export function copyOut({ data, rows, stride }: DenseMatrix, columns: number, part: "all" | "lower"): Matrix {
  const copy = zeros(rows, columns);
  for (let i = 0; i < rows; i++) {
    const count = part === "all" ? columns : Math.min(i + 1, columns);
    copy.data.set(data.subarray(i * stride, i * stride + count), i * columns);
  }
  return copy;
}
