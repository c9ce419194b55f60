import type { QpProblem } from "@karush/qp";
import { InputError } from "../errors.ts";
import { isRecord } from "../io/json.ts";
import type { QpFile } from "./file.ts";
import { checkSize } from "./size.ts";

const FIELDS = ["H", "c", "A", "lowerA", "upperA", "lower", "upper", "constant", "n", "m", "name"];

/** Turns parsed JSON into the argument of `solveQp`, which checks whatever JSON does not write in its own way. */
export function qpFromJson(json: unknown): QpFile {
  if (!isRecord(json)) throw new InputError('the file must hold an object, such as { "H": [[2]], "c": [1] }');
  const stranger = Object.keys(json).find((field) => !FIELDS.includes(field));
  if (stranger !== undefined) throw new InputError(`unknown field "${stranger}"; the fields are ${FIELDS.join(", ")}`);
  const { c, H, A } = json;
  if (!Array.isArray(c)) throw new InputError("c must be an array, with one number for each variable");
  const constant = json.constant ?? 0;
  if (typeof constant !== "number" || !Number.isFinite(constant)) throw new InputError("constant must be a number");

  const n = c.length;
  const m = countRows(json);
  if ((json.n ?? n) !== n) throw new InputError(`n is ${JSON.stringify(json.n)}, but c has ${n} entries`);
  if ((json.m ?? m) !== m) throw new InputError(`m is ${JSON.stringify(json.m)}, but A has ${m} rows`);
  checkSize(n, m);
  const qp = {
    H: matrix("H", H, n, n),
    c,
    A: matrix("A", A, m, n),
    lowerA: json.lowerA ?? undefined,
    upperA: json.upperA ?? undefined,
    lower: json.lower ?? undefined,
    upper: json.upper ?? undefined,
  };
  return { qp: qp as QpProblem, constant, maximize: false };
}

function isSparse(matrix: unknown): matrix is Record<string, unknown> {
  return isRecord(matrix) && !("shape" in matrix);
}

function countRows({ A, m }: Record<string, unknown>): number {
  if (Array.isArray(A)) return A.length;
  if (!isSparse(A)) return Number(Object(A).shape?.[0]) || 0;
  if (typeof m === "number" && Number.isInteger(m) && m >= 0) return m;
  throw new InputError("A is given as triplets, so m must be its number of rows");
}

/** Triplets become a dense matrix, in which entries at the same place add up. */
function matrix(name: string, given: unknown, height: number, width: number): unknown {
  if (!isSparse(given)) return given ?? undefined;
  const isIndexBelow = (size: number) => (index: number) => Number.isInteger(index) && index >= 0 && index < size;
  const list = (field: string, isValid: (entry: number) => boolean, wanted: string): number[] => {
    const entries = given[field];
    if (!Array.isArray(entries)) throw new InputError(`${name}.${field} must be an array`);
    const k = entries.findIndex((entry) => !isValid(entry));
    if (k >= 0) throw new InputError(`${name}.${field}[${k}] must be ${wanted}, not ${JSON.stringify(entries[k])}`);
    return entries;
  };
  const rows = list("rows", isIndexBelow(height), `a whole number from 0 to ${height - 1}`);
  const cols = list("cols", isIndexBelow(width), `a whole number from 0 to ${width - 1}`);
  const values = list("values", Number.isFinite, "a finite number");
  if (rows.length !== values.length || cols.length !== values.length) {
    throw new InputError(`${name} has ${rows.length} rows, ${cols.length} cols and ${values.length} values`);
  }
  const data = new Float64Array(height * width);
  for (const [k, value] of values.entries()) data[rows[k] * width + cols[k]] += value;
  return { shape: [height, width], data };
}
