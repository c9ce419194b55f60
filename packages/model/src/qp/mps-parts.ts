// The rows and columns of an MPS file, and the matrices and bounds that they stand for.
import { createNotice, type Notice } from "../errors.ts";
import { EntryList, type Triplets } from "./triplets.ts";

export interface Row {
  name: string;
  /** Its place in ROWS, where free rows count too. */
  index: number;
  /** N is free, E is =, L is ≤ and G is ≥. */
  kind: string;
  RHS: number | undefined;
  RANGES: number | undefined;
}

export interface Column {
  name: string;
  index: number;
  lower: number | undefined;
  upper: number | undefined;
}

type Interval = [lower: number, upper: number];

/** Divides the entries of COLUMNS between the objective and the constraints. Those of other free rows are dropped. */
export function splitEntries(
  entries: EntryList,
  rows: readonly Row[],
  objective: Row | undefined,
  n: number,
): { A: Triplets; c: Float64Array } {
  let m = 0;
  const placeInA = rows.map(({ kind }) => (kind === "N" ? -1 : m++));
  const [A, c] = [new EntryList(), new Float64Array(n)];
  for (let k = 0; k < entries.length; k++) {
    const row = entries.rows[k];
    if (row === objective?.index) c[entries.cols[k]] = entries.values[k];
    if (placeInA[row] >= 0) A.add(placeInA[row], entries.cols[k], entries.values[k]);
  }
  return { A: A.toTriplets(m, n), c };
}

/** A range reaches from the right-hand side into the open side of the row, and for an equality by its own sign. */
export function sidesOf({ kind, RHS = 0, RANGES }: Row): Interval {
  const width = Math.abs(RANGES ?? (kind === "E" ? 0 : Infinity));
  const reachesUp = kind === "G" || (kind === "E" && (RANGES ?? 0) > 0);
  if (width === Infinity) return reachesUp ? [RHS, Infinity] : [-Infinity, RHS];
  return reachesUp ? [RHS, RHS + width] : [RHS - width, RHS];
}

/** A variable is not negative by default, unless its only bound is a negative upper one. */
export function boundsOf({ upper = Infinity, lower = upper < 0 ? -Infinity : 0 }: Column): Interval {
  return [lower, upper];
}

export function unzip<T>(items: readonly T[], intervalOf: (item: T) => Interval): [Float64Array, Float64Array] {
  const [lower, upper] = [new Float64Array(items.length), new Float64Array(items.length)];
  for (let k = 0; k < items.length; k++) [lower[k], upper[k]] = intervalOf(items[k]);
  return [lower, upper];
}

/** Where other readers of MPS files may choose differently. */
export function interpretations(
  rows: readonly Row[],
  objective: Row | undefined,
  columns: readonly Column[],
): Notice[] {
  const spare = rows.find((row) => row.kind === "N" && row !== objective);
  const negative = columns.find(({ lower, upper = 0 }) => lower === undefined && upper < 0);
  return [
    spare && `the objective is "${objective?.name}"; other N rows, such as "${spare.name}", are dropped`,
    negative && `a variable with only a negative upper bound, such as "${negative.name}", has no lower bound`,
  ].flatMap((message) => (message ? [createNotice(message)] : []));
}
