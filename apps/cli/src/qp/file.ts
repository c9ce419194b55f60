import type { QpProblem } from "@karush/qp";

/** What a QP file holds: ½xᵀHx + cᵀx + constant, to be minimised or maximised. */
export interface QpFile {
  /** Always a minimisation: when the file maximises, H and c are negated. */
  qp: QpProblem;
  constant: number;
  maximize: boolean;
  variableNames?: readonly string[];
  rowNames?: readonly string[];
}
