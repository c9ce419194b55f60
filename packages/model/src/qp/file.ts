import type { Notice } from "../errors.ts";
import type { Triplets } from "./triplets.ts";

/** What a QP file holds: ½xᵀHx + cᵀx + constant, to be minimised or maximised. */
export interface QpFile {
  /**
   * The argument of `solveSparseQp`. It is always a minimisation: when the file maximises, H and c are negated. So the
   * file's own objective is `(maximize ? -f : f) + constant`. An absent bound is ±Infinity.
   */
  qp: {
    /** Both triangles. A linear program's has no entries. */
    H: Triplets;
    c: Float64Array;
    A: Triplets;
    lowerA: Float64Array;
    upperA: Float64Array;
    lower: Float64Array;
    upper: Float64Array;
  };
  constant: number;
  maximize: boolean;
  name?: string;
  variableNames?: string[];
  rowNames?: string[];
  /** What was skipped, and could change the answer. */
  notices: Notice[];
}
