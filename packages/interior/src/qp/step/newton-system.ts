import { analyse, type CompressedColumns, SparseLdl } from "@karush/sparse";
import type { Memory } from "../../kernels/memory.ts";
import { diagonalOf, matrixIn, type Program } from "../program/program.ts";
import { lowerTriangle } from "../program/triangle.ts";
import { type Accuracy, type Refined, Refinement } from "./refinement.ts";

/** Eliminating a column joins all its rows, so a longer one is left for the ordering to place. */
const SHORT_COLUMN = 30;
/** Pivots need only be kept from being vanishingly small, since the solutions are refined. */
const PIVOT_TOLERANCE = 1e-6;
/** Pivoting can multiply the work tenfold, which a larger factor cannot afford. */
const MOST_PIVOTED_OPERATIONS = 1e9;
/** The error in a pivot, as a share of the terms that it sums. */
const PIVOT_ROUNDING = 1e-15;
/** What a solve costs, in the multiply-adds of a factorisation: for each entry of the factor, and for each row. */
const SOLVE_COST = { entry: 8, row: 60 };

/**
 * [H + Θ, Aᵀ; A, −Θ⁻¹], with a weight Θ for each variable and each row: infinite for an equality. With proximal terms
 * on its diagonal it is quasi-definite, so its pivots can be chosen once, for sparsity alone (Vanderbei).
 */
export class NewtonSystem {
  /** About how many solves cost as much as one factorisation. */
  readonly solvesPerFactor: number;
  /** Added to H's diagonal, while that must make up for a slightly indefinite H. */
  shifts: Float64Array | undefined;
  private readonly n: number;
  private readonly matrix: CompressedColumns;
  private readonly hessianDiagonal: Float64Array;
  /** The matrix's diagonal without the proximal terms. */
  private readonly diagonal: Float64Array;
  /** The variables that are eliminated before their rows. */
  private readonly first: Uint8Array;
  private readonly refinement: Refinement;
  private readonly ldl: SparseLdl;
  private hasLostPivots = false;

  /** `onProgress` is called now and then during the ordering or a factorisation, and may end it by throwing. */
  constructor({ n, m, H, A }: Program, memory: Memory, onProgress: () => void, wantsPivoting: boolean) {
    this.n = n;
    this.matrix = matrixIn(memory, lowerTriangle(H, A));
    this.hessianDiagonal = diagonalOf(H);
    this.diagonal = memory.vector(n + m);
    this.refinement = new Refinement(this.matrix, this.diagonal, n, (b, solution) => this.solve(b, solution), memory);
    // Variables before their rows give the normal equations, which stay stable however small the proximal terms are.
    const first = new Uint8Array(n + m);
    for (let j = 0; j < n; j++) {
      const isSeparable = H.starts[j + 1] - H.starts[j] === +(this.hessianDiagonal[j] !== 0);
      first[j] = +(isSeparable && A.starts[j + 1] - A.starts[j] <= SHORT_COLUMN);
    }
    this.first = first;
    const analysis = analyse(this.matrix, { first, onProgress });
    const { operations, factorEntries } = analysis;
    this.solvesPerFactor = operations / (SOLVE_COST.entry * factorEntries + SOLVE_COST.row * (n + m));
    const isPivoting = wantsPivoting && operations < MOST_PIVOTED_OPERATIONS;
    const signs = isPivoting ? undefined : new Int8Array(n + m).fill(1).fill(-1, n);
    this.ldl = new SparseLdl(analysis, { signs, pivotTolerance: PIVOT_TOLERANCE, onProgress });
  }

  factor(weights: Float64Array, primalProximal: number, dualProximal: number): void {
    const { n, diagonal, hessianDiagonal, shifts } = this;
    const { starts, values } = this.matrix;
    for (let j = 0; j < n; j++) {
      diagonal[j] = hessianDiagonal[j] + weights[j] + (shifts ? shifts[j] : 0);
      values[starts[j]] = diagonal[j] + primalProximal;
    }
    for (let i = n; i < diagonal.length; i++) {
      diagonal[i] = -1 / weights[i];
      values[starts[i]] = diagonal[i] - dualProximal;
    }
    if (!this.hasLostPivots) {
      this.ldl.factor(values);
      this.hasLostPivots = this.ldl.replacedPivots > 0;
    }
    if (this.hasLostPivots) {
      this.coverRounding();
      this.ldl.factor(values);
    }
  }

  /** With the proximal terms. */
  solve(b: Float64Array, solution: Float64Array): void {
    this.ldl.solve(b, solution);
  }

  /** Takes the effect of the proximal terms, and of rounding, out of a solution. */
  refine(b: Float64Array, solution: Float64Array, accuracy: Accuracy): Refined {
    return this.refinement.improve(b, solution, accuracy);
  }

  release(): void {
    this.ldl.release();
  }

  /** Adds to each row's pivot the rounding error that it will suffer, so that a dependent row's keeps its sign. */
  private coverRounding(): void {
    const { n, first } = this;
    const { starts, rows, values } = this.matrix;
    for (let j = 0; j < n; j++) {
      if (first[j] === 0) continue;
      const share = PIVOT_ROUNDING / values[starts[j]];
      for (let k = starts[j] + 1; k < starts[j + 1]; k++) values[starts[rows[k]]] -= share * values[k] * values[k];
    }
  }
}
