import type { Allocator, DenseMatrix } from "@karush/linalg/internal";
import { RankRevealing, SIGNIFICANT } from "../method/rank.ts";
import { addScaled, dot, norm, zeros } from "../vectors.ts";

/** A normal depends on the others when less than this share of it is left, which its differences may have put there. */
const DEPENDENT = 1e-8;

/** An entry of a unit vector below this is rounding. */
const ROUNDING = 100 * Number.EPSILON;

/**
 * An entry counts from this share of the average, however uncertain it is, so that every direction names a variable.
 */
const DOMINANT = 0.5;

/** The directions in which x may move along the active constraints, split by what the data says of them. */
export interface Directions {
  /** J maps these to orthonormal vectors, so the sum of their outer products is the inverse of JᵀJ. */
  determined: number[][];
  /** J maps these to nothing that can be told from its errors. */
  undetermined: number[][];
  /** For each variable, whether one of those moves it. */
  isUndetermined: boolean[];
}

/** Splits the tangent space of the active constraints, with each variable measured by the error in its column. */
export class DirectionFinder {
  private readonly factors: RankRevealing;
  private readonly basis: DenseMatrix;

  constructor(memory: Allocator, n: number, rows: number) {
    this.factors = new RankRevealing(memory, n, n + rows);
    this.basis = memory.matrix(n, n);
  }

  /** LLᵀ = JᵀJ, `errors` are those of J's columns, and `normals` the gradients of the active constraints. */
  find(L: readonly number[][], errors: readonly number[], normals: readonly number[][]): Directions {
    const { factors } = this;
    const scaled = (v: readonly number[]): number[] => v.map((entry, j) => entry / errors[j]);
    const tangents = this.nullSpace(normals.map(scaled));
    const columns = L.map((_, k) => scaled(L.map((row) => row[k])));
    factors.factor(tangents.map((tangent) => columns.map((column) => dot(column, tangent))));

    const determined: number[][] = [];
    const undetermined: number[][] = [];
    factors.order.forEach((t, k) => {
      const row = factors.row(k);
      const rest = determined.reduce((v, earlier, l) => addScaled(v, -row[l], earlier), tangents[t]);
      if (k < factors.rank) determined.push(rest.map((entry) => entry / row[k]));
      else undetermined.push(rest);
    });
    // Errors of unit size in J tilt an undetermined direction by about the pseudo-inverse.
    const tilts = errors.map((_, j) => SIGNIFICANT * norm(determined.map((v) => v[j])));
    const significant = undetermined.map((v) =>
      v.map((entry, j) =>
        Math.abs(entry) > Math.min(tilts[j] + ROUNDING, (DOMINANT * norm(v)) / Math.sqrt(v.length)) ? entry : 0,
      ),
    );
    return {
      determined: determined.map(scaled),
      undetermined: significant.map(scaled),
      isUndetermined: errors.map((_, j) => significant.some((v) => v[j] !== 0)),
    };
  }

  /** An orthonormal basis of what is orthogonal to the normals, with exact zeros for a variable that they fix. */
  private nullSpace(normals: readonly number[][]): number[][] {
    const { basis, factors } = this;
    const n = basis.rows;
    const units = normals
      .filter((normal) => norm(normal) > 0)
      .map((normal) => addScaled(zeros(n), 1 / norm(normal), normal));
    basis.data.fill(0);
    for (let j = 0; j < n; j++) basis.data[j * basis.stride + j] = 1;
    factors.factor(units, DEPENDENT).multiplyByQ(basis, true);
    const tangents = zeros(n - factors.rank).map((_, k) =>
      zeros(n).map((_, j) => basis.data[(factors.rank + k) * basis.stride + j]),
    );
    const isFixed = zeros(n).map((_, j) => norm(tangents.map((v) => v[j])) <= ROUNDING);
    return tangents.map((v) => v.map((entry, j) => (isFixed[j] ? 0 : entry)));
  }
}
