import { count } from "@karush/report/internal";
import { InputError } from "../errors.ts";

const GIB = 2 ** 30;
const LARGEST_WORKSPACE = 2 * GIB;
/** The least that `solveQp` holds beside A: matrices of n × n, and vectors of n + m. */
const SQUARE_MATRICES = 3;
const VECTORS = 16;

/** Refuses a QP that `solveQp` would refuse, before its sparse file is spread into dense matrices. */
export function checkSize(n: number, m: number): void {
  const numbers = n * (SQUARE_MATRICES * n + m) + VECTORS * (n + m);
  if (Float64Array.BYTES_PER_ELEMENT * numbers <= LARGEST_WORKSPACE) return;
  throw new InputError(
    `the problem is too large for a dense workspace: it has at least ${count(n, "variable")} and ` +
      `${count(m, "row")}, and the limit is ${LARGEST_WORKSPACE / GIB} GiB`,
  );
}
