import type { QpFile } from "@karush/model";
import type { QpMatrix, QpProblem } from "@karush/qp";
import { count } from "@karush/report/internal";
import { InputError } from "../errors.ts";

const GIB = 2 ** 30;
const LARGEST_WORKSPACE = 2 * GIB;
/** The least that `solveQp` holds beside A: matrices of n × n, and vectors of n + m. */
const SQUARE_MATRICES = 3;
const VECTORS = 16;

export function toDense(qp: QpFile["qp"]): QpProblem {
  checkSize(qp.c.length, qp.lowerA.length);
  return { ...qp, H: spread(qp.H), A: spread(qp.A) };
}

function spread({ shape, rows, cols, values }: QpFile["qp"]["A"]): QpMatrix {
  const data = new Float64Array(shape[0] * shape[1]);
  for (let k = 0; k < values.length; k++) data[rows[k] * shape[1] + cols[k]] += values[k];
  return { shape, data };
}

/** Refuses a QP that `solveQp` would refuse, before its sparse file is spread into dense matrices. */
function checkSize(n: number, m: number): void {
  const numbers = n * (SQUARE_MATRICES * n + m) + VECTORS * (n + m);
  if (Float64Array.BYTES_PER_ELEMENT * numbers <= LARGEST_WORKSPACE) return;
  throw new InputError(
    `the problem is too large for a dense workspace: it has ${count(n, "variable")} and ` +
      `${count(m, "row")}, and the limit is ${LARGEST_WORKSPACE / GIB} GiB; --method sparse has no such limit`,
  );
}
