// The public functions copy their operands into the pool and their results out of it, so callers never see it.
import type { DenseMatrix } from "../memory/dense-matrix.ts";
import { Workspace } from "../memory/workspace.ts";
import { type Matrix, zeros } from "./matrix.ts";

/** Lends `work` a workspace, and takes it back however that ends. */
export function withWorkspace<T>(capacity: number, work: (workspace: Workspace) => T): T {
  const workspace = new Workspace(capacity);
  try {
    return work(workspace);
  } finally {
    workspace.release();
  }
}

/** A copy in the workspace, with `spareRows` rows of zeros below it. */
export function copyIn(
  workspace: Workspace,
  { shape: [rows, columns], data }: Matrix,
  spareRows: number = 0,
): DenseMatrix {
  const copy = workspace.matrix(rows + spareRows, columns);
  for (let i = 0; i < rows; i++) copy.data.set(data.subarray(i * columns, (i + 1) * columns), i * copy.stride);
  return copy;
}

/** A copy in the workspace. */
export function copyVectorIn(workspace: Workspace, vector: Float64Array): Float64Array {
  const copy = workspace.vector(vector.length);
  copy.set(vector);
  return copy;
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
