import { ModelError } from "../errors.ts";
import { LIMITS, tooMany } from "../limits.ts";
import { Counts } from "./segments.ts";
import type { TextScanner } from "./text-scanner.ts";

/** What a .sol file must repeat from the first line of its .nl file. */
export interface NlSource {
  /** The integers after their count: [1, 1, 0] for `g3 1 1 0`. */
  options: number[];
  /** AMPL's `vbtol`, which follows them when the second is 3. */
  boundTolerance?: number;
}

/** What the ten lines at the top of a .nl file declare. */
export interface Header {
  source: NlSource;
  counts: Counts;
  littleEndian: boolean;
}

/** The header is text in both forms of the file. */
export const HEADER_LINES = 10;
/** The values of the header's `arith`, beside 0 for "not stated". */
const LITTLE_ENDIAN = 1;
const BIG_ENDIAN = 2;
/** The format has room for no more. */
const MAX_OPTIONS = 9;
/** No line of the header has more than seven; the rest is room for later writers. */
const MAX_COUNTS = 16;

/** Reads the header, and refuses a model that it shows to be of the wrong kind or too large. */
export function readHeader(scanner: TextScanner, form: "g" | "b"): Header {
  scanner.skipEmptyLines();
  if (scanner.atEnd()) throw scanner.fault("the file is empty");
  const key = String.fromCharCode(scanner.key());
  if (key === "b" && form === "g")
    throw scanner.fault("a binary .nl file must be read as unchanged bytes, not as text");
  if (key !== form) throw scanner.fault('this is not a .nl file: it starts with neither "g" nor "b"');
  const source = readOptions(scanner);
  const limit = (count: number, what: string, most: number): void => {
    if (count > most) throw new ModelError(tooMany(what, most));
  };

  const [variables, rows, objectives, , , logical = 0] = readCounts(scanner, 3);
  limit(variables, "variables", LIMITS.variables);
  limit(rows, "constraints", LIMITS.rows);
  limit(objectives, "objectives", LIMITS.rows);
  const [, , linearPairs = 0, nonlinearPairs = 0] = readCounts(scanner, 2);
  readCounts(scanner, 2); // Network rows are rows like any other.
  readCounts(scanner, 2); // Which variables are nonlinear shows in the expressions.
  const [, imported, arithmetic = 0] = readCounts(scanner, 2);
  if (form === "b" && arithmetic > BIG_ENDIAN) throw scanner.fault("the file's numbers are not in IEEE format");
  const discrete = sum(readCounts(scanner, 2));
  const [rowEntries, objectiveEntries] = readCounts(scanner, 2);
  readCounts(scanner, 2); // The lengths of the longest names.
  const definedVariables = sum(readCounts(scanner, 3));
  limit(definedVariables, "defined variables", LIMITS.rows);
  refuseAny({
    "integer or binary variables": discrete,
    "complementarity constraints": linearPairs + nonlinearPairs,
    "imported functions": imported,
    "logical constraints": logical,
  });
  const declared = { variables, rows, objectives, definedVariables, rowEntries, objectiveEntries };
  return { source, counts: Object.assign(new Counts(), declared), littleEndian: arithmetic <= LITTLE_ENDIAN };
}

/** Names every unsupported feature at once, so that removing one does not just bring up the next. */
function refuseAny(counts: Record<string, number>): void {
  const found = Object.entries(counts).flatMap(([what, count]) => (count > 0 ? `${what} (${count})` : []));
  if (found.length > 0) throw new ModelError(`the model has ${found.join(" and ")}, which are not supported`);
}

function readOptions(scanner: TextScanner): NlSource {
  const count = scanner.atRecordEnd() ? 0 : scanner.integer(4);
  if (count < 0 || count > MAX_OPTIONS) throw scanner.fault(`expected 0 to ${MAX_OPTIONS} options, found ${count}`);
  const source: NlSource = { options: Array.from({ length: count }, () => scanner.integer(4)) };
  if (source.options[1] === 3) source.boundTolerance = scanner.real();
  // Some writers put more here than the count announces.
  while (!scanner.atRecordEnd()) scanner.word();
  scanner.endRecord();
  return source;
}

/** One line of counts. Older writers leave out the later ones. */
function readCounts(scanner: TextScanner, required: number): number[] {
  const counts: number[] = [];
  while (counts.length < required || (counts.length < MAX_COUNTS && !scanner.atRecordEnd())) {
    counts.push(scanner.count());
  }
  scanner.endRecord();
  return counts;
}

function sum(counts: number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}
