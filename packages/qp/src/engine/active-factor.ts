import { type Allocator, addressOf, type DenseMatrix } from "@karush/linalg/internal";

/**
 * The factors that Goldfarb and Idnani's method keeps: JJᵀ = H⁻¹ and NJ = [L 0], where the rows of N are the active
 * normals and L is lower triangular. This is the Householder QR of the normals in the metric of H, with Q multiplied into
 * J. The last n − size columns of J span the directions that keep the active constraints. Every change costs O(n²).
 *
 * Constraints are numbered as one list: first the n variables, then the rows of A.
 */
export class ActiveFactor {
  readonly J: DenseMatrix;
  /** Row k is the k-th active normal times J. Row `size` holds the candidate. */
  readonly L: DenseMatrix;
  /** The constraint at each position. */
  readonly members: Int32Array;
  /** The length of each row of L. */
  readonly lengths: Float64Array;
  size = 0;
  private readonly n: number;
  private readonly A: DenseMatrix;
  private readonly rotations: Float64Array;

  constructor(memory: Allocator, A: DenseMatrix, L?: DenseMatrix) {
    const n = A.columns;
    this.n = n;
    this.A = A;
    this.J = memory.matrix(n, n);
    this.L = L ?? memory.matrix(n + 1, n);
    this.members = memory.integers(n + 1);
    this.lengths = memory.vector(n + 1);
    this.rotations = memory.vector(2 * n);
  }

  /** Makes a constraint the candidate, and turns J so that only column `size` is both free and not orthogonal to it. */
  propose(constraint: number): void {
    const { J, L, A, n, size } = this;
    const { kernels } = J;
    const row = L.addressOf(size, 0);
    if (constraint < n) kernels.scale(1, J.addressOf(constraint, 0), row, n);
    else kernels.multiplyTransposed(J.address, J.pitch, n, n, A.addressOf(constraint - n, 0), row);
    this.members[size] = constraint;
    this.lengths[size] = Math.sqrt(kernels.dot(row, row, n));
    if (size < n) kernels.householder(J.address + 8 * size, J.pitch, n, n - size, row + 8 * size);
  }

  /** Whether more than the share `tolerance` of the candidate is independent of the active normals. */
  isIndependent(tolerance: number): boolean {
    const { L, size } = this;
    return size < this.n && Math.abs(L.data[size * L.stride + size]) > tolerance * this.lengths[size];
  }

  /** The coefficients of the candidate's projection on the active normals. */
  expressCandidate(coefficients: Float64Array): void {
    const { L, size } = this;
    L.kernels.scale(1, L.addressOf(size, 0), addressOf(coefficients), size);
    L.solveLowerTransposed(size, coefficients);
  }

  accept(): void {
    const { J, n } = this;
    const constraint = this.members[this.size++];
    // Exact zeros keep a variable exactly on its bound, and let the kernels skip its row.
    if (constraint < n) for (let k = this.size; k < n; k++) J.data[constraint * J.stride + k] = 0;
  }

  /** Drops the constraint at a position. With `keepCandidate`, the candidate stays valid. */
  remove(position: number, keepCandidate: boolean): void {
    const { J, L, n, members, lengths } = this;
    const rows = keepCandidate ? this.size + 1 : this.size;
    const triangle = Math.min(rows, n);
    const count = triangle - 1 - position;
    const rotations = addressOf(this.rotations);
    J.kernels.deleteRow(L.address, L.pitch, triangle, position, rotations);
    J.kernels.rotateColumns(J.addressOf(0, position), J.pitch, n, count, rotations);
    if (rows > triangle) {
      // At a vertex the candidate lies below the square triangle, and needs no rotation of its own.
      J.kernels.scale(1, L.addressOf(n, 0), L.addressOf(n - 1, 0), n);
      J.kernels.rotateColumns(L.addressOf(n - 1, position), L.pitch, 1, count, rotations);
    }
    for (let k = position + 1; k < rows; k++) {
      members[k - 1] = members[k];
      lengths[k - 1] = lengths[k];
    }
    this.size--;
  }

  /** J ← αJ, which divides H by α². */
  scale(alpha: number): void {
    this.J.scale(alpha);
    for (let k = 0; k < this.size; k++) {
      const row = this.L.addressOf(k, 0);
      this.L.kernels.scale(alpha, row, row, k + 1);
      this.lengths[k] *= alpha;
    }
  }
}
