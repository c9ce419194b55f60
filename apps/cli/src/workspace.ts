import { count, formatNumber, ROUGH } from "@karush/report/internal";
import { InputError } from "./errors.ts";

const GIB = 2 ** 30;
const LARGEST_WORKSPACE = 2 * GIB;
/** How many n × n and m × n matrices a solve holds at its fullest. */
const SQUARE_MATRICES = 4;
const ROW_MATRICES = 2;

/** Refuses, before any matrix is allocated, a problem that is too large for dense algebra. */
export function checkWorkspace(variables: number, rows: number): void {
  const bytes = Float64Array.BYTES_PER_ELEMENT * variables * (SQUARE_MATRICES * variables + ROW_MATRICES * rows);
  if (bytes <= LARGEST_WORKSPACE) return;
  throw new InputError(
    `the problem is too large: ${count(variables, "variable")} and ${count(rows, "row")} need a dense workspace of ` +
      `${formatNumber(bytes / GIB, ROUGH)} GiB, and the limit is ${LARGEST_WORKSPACE / GIB} GiB`,
  );
}
