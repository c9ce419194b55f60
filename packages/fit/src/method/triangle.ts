import { type Allocator, type DenseMatrix, reflectRow } from "@karush/linalg/internal";

/** Rows of the Jacobian taken at a time: few enough to stay in the cache, and enough to fill the kernels' loops. */
const BLOCK = 256;

/** L begins as this multiple of I. It is far below rounding, and keeps the reflections from underflowing. */
const SEED = 1e-40;

/**
 * The triangular factor L of a tall matrix B, with LLᵀ = BᵀB, by Householder's method on one block of rows after
 * another. So a million rows cost one pass, and no memory beyond a block.
 */
export class Triangle {
  /** L, and right of it the block being folded in, transposed. */
  private readonly M: DenseMatrix;
  private readonly block: number;

  constructor(memory: Allocator, n: number, m: number) {
    this.block = Math.min(m, Math.max(BLOCK, 2 * n));
    this.M = memory.matrix(n, n + this.block);
  }

  /** The rows of L, for B = diag(rowFactors)·[columns]. `norms` are the lengths of the columns, roughly. */
  factor(columns: readonly Float64Array[], norms: readonly number[], rowFactors?: Float64Array): number[][] {
    const { M, block } = this;
    const { data, stride, rows: n } = M;
    const m = columns[0].length;
    data.fill(0);
    for (let j = 0; j < n; j++) data[j * stride + j] = SEED;
    for (let first = 0; first < m; first += block) {
      const count = Math.min(block, m - first);
      for (let j = 0; j < n; j++) {
        const column = columns[j];
        const unit = norms[j] > 0 ? 1 / norms[j] : 0;
        const at = j * stride + n;
        for (let i = 0; i < count; i++) data[at + i] = unit * column[first + i];
        if (rowFactors) for (let i = 0; i < count; i++) data[at + i] *= rowFactors[first + i];
      }
      triangularize(M);
    }
    return norms.map((length, j) => norms.map((_, k) => length * data[j * stride + k]));
  }
}

/** M ← [L 0], where LLᵀ = MMᵀ. */
export function triangularize(M: DenseMatrix): void {
  for (let k = 0; k < M.rows; k++) {
    reflectRow(M, k);
    M.data.fill(0, k * M.stride + k + 1, (k + 1) * M.stride);
  }
}
