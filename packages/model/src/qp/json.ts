import { isRecord } from "@karush/problem/internal";
import { ModelError } from "../errors.ts";
import { LIMITS, tooMany } from "../limits.ts";
import { decodeWithNotices } from "../text/decode.ts";
import { parseJson } from "../text/json.ts";
import type { QpFile } from "./file.ts";
import { EntryList, type Triplets } from "./triplets.ts";

const FIELDS = ["H", "c", "A", "lowerA", "upperA", "lower", "upper", "constant", "n", "m", "name"];

/**
 * Reads a quadratic program from JSON, with the fields of `solveQp`'s argument and an optional `constant`. A matrix is
 * an array of rows, `{ shape, data }` or triplets, and `null` is an absent bound.
 *
 * @example
 * const { qp, constant } = readQpJson('{ "H": [[2]], "c": [-4], "upper": [1], "constant": 10 }');
 * const f = solveSparseQp(qp).f + constant;
 *
 * @throws ModelError when the file is damaged or too large, or a field has the wrong form.
 */
export function readQpJson(contents: Uint8Array | string): QpFile {
  const { text, notices } = decodeWithNotices(contents);
  const json = parseJson(text);
  if (!isRecord(json)) refuse('the file must hold an object, such as { "H": [[2]], "c": [1] }');
  const stranger = Object.keys(json).find((field) => !FIELDS.includes(field));
  if (stranger !== undefined) refuse(`unknown field "${stranger}"; the fields are ${FIELDS.join(", ")}`);
  if (!Array.isArray(json.c)) refuse("c must be an array, with one number for each variable");
  const constant = json.constant ?? 0;
  if (typeof constant !== "number" || !Number.isFinite(constant)) refuse("constant must be a number");

  const [n, m] = [json.c.length, countRows(json)];
  if ((json.n ?? n) !== n) refuse(`n is ${JSON.stringify(json.n)}, but c has ${n} entries`);
  if ((json.m ?? m) !== m) refuse(`m is ${JSON.stringify(json.m)}, but A has ${m} rows`);
  if (n > LIMITS.variables) refuse(tooMany("variables", LIMITS.variables));
  if (m > LIMITS.rows) refuse(tooMany("rows", LIMITS.rows));
  const qp = {
    H: matrix("H", json.H, n, n),
    c: new Float64Array(finiteNumbers("c", json.c, n)),
    A: matrix("A", json.A, m, n),
    lowerA: bounds("lowerA", json.lowerA, m, -Infinity),
    upperA: bounds("upperA", json.upperA, m, Infinity),
    lower: bounds("lower", json.lower, n, -Infinity),
    upper: bounds("upper", json.upper, n, Infinity),
  };
  return { qp, constant, maximize: false, name: typeof json.name === "string" ? json.name : undefined, notices };
}

function refuse(message: string): never {
  throw new ModelError(message);
}

function countRows({ A, m }: Record<string, unknown>): number {
  if (Array.isArray(A)) return A.length;
  if (!isRecord(A)) return 0;
  const count: unknown = Array.isArray(A.shape) ? A.shape[0] : m;
  if (typeof count === "number" && Number.isInteger(count) && count >= 0) return count;
  return refuse(
    "shape" in A ? "A.shape must be two whole numbers" : "A is given as triplets, so m must be its number of rows",
  );
}

/** An array of `length` entries, each of which is what `wanted` says. */
function checked(
  name: string,
  given: unknown,
  length: number,
  wanted: string,
  isValid: (entry: number) => boolean,
): number[] {
  if (!Array.isArray(given)) refuse(`${name} must be an array`);
  if (given.length !== length) refuse(`${name} has ${given.length} entries, but must have ${length}`);
  for (let k = 0; k < length; k++) {
    if (isValid(given[k])) continue;
    refuse(
      `${name}[${k}] must be ${wanted}, not ${typeof given[k] === "number" ? given[k] : JSON.stringify(given[k])}`,
    );
  }
  return given;
}

function finiteNumbers(name: string, given: unknown, length: number): number[] {
  return checked(name, given, length, "a finite number", Number.isFinite);
}

function bounds(name: string, given: unknown, length: number, absent: number): Float64Array {
  const values = new Float64Array(length).fill(absent);
  if (given === undefined || given === null) return values;
  const entries = checked(
    name,
    given,
    length,
    "a number or null",
    (entry) => entry === null || typeof entry === "number",
  );
  for (let k = 0; k < length; k++) values[k] = entries[k] ?? absent;
  return values;
}

function matrix(name: string, given: unknown, height: number, width: number): Triplets {
  const entries = new EntryList();
  const addNonzero = (i: number, j: number, value: number): void => {
    if (value !== 0) entries.add(i, j, value);
  };
  if (Array.isArray(given)) {
    if (given.length !== height) refuse(`${name} has ${given.length} rows, but must have ${height}`);
    for (const [i, row] of given.entries()) {
      for (const [j, value] of finiteNumbers(`${name}[${i}]`, row, width).entries()) addNonzero(i, j, value);
    }
  } else if (isRecord(given)) {
    const [shape, wanted] = [given.shape, [height, width]].map((sizes) => JSON.stringify(sizes));
    if ("shape" in given && shape !== wanted) refuse(`${name}.shape is ${shape}, but must be ${wanted}`);
    if (!("data" in given)) return triplets(name, given, height, width);
    const data = finiteNumbers(`${name}.data`, given.data, height * width);
    for (const [k, value] of data.entries()) addNonzero(Math.floor(k / width), k % width, value);
  } else if (given !== undefined && given !== null) {
    refuse(`${name} must be an array of rows, { "shape", "data" } or { "rows", "cols", "values" }`);
  }
  return entries.toTriplets(height, width);
}

function triplets(name: string, given: Record<string, unknown>, height: number, width: number): Triplets {
  const count = Array.isArray(given.values) ? given.values.length : 0;
  const values = new Float64Array(finiteNumbers(`${name}.values`, given.values, count));
  const indices = (field: string, size: number): Int32Array => {
    const isIndex = (index: number): boolean => Number.isInteger(index) && index >= 0 && index < size;
    return new Int32Array(
      checked(`${name}.${field}`, given[field], count, `a whole number from 0 to ${size - 1}`, isIndex),
    );
  };
  return { shape: [height, width], rows: indices("rows", height), cols: indices("cols", width), values };
}
