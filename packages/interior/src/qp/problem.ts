import type { QpInput } from "@karush/qp";

/**
 * A sparse matrix with indices from 0, in plain or typed arrays. As triplets, entry k lies at (`rows[k]`, `cols[k]`).
 * As compressed columns, column j has the entries from `starts[j]` up to `starts[j + 1]`. Entries may come in any order
 * that this allows, and repeated ones add up.
 */
export type SparseQpMatrix = {
  readonly shape: readonly [rows: number, columns: number] | readonly number[];
  readonly rows: ArrayLike<number>;
  readonly values: ArrayLike<number>;
} & ({ readonly cols: ArrayLike<number> } | { readonly starts: ArrayLike<number> });

/** Minimise ½xᵀHx + cᵀx subject to lowerA ≤ Ax ≤ upperA and lower ≤ x ≤ upper, with sparse H and A. */
export interface SparseQpProblem extends Omit<QpInput, "H" | "A"> {
  /** Symmetric and positive semidefinite, with both triangles given. Leave it out for a linear program. */
  H?: SparseQpMatrix;
  /** One row for each constraint. */
  A?: SparseQpMatrix;
}
