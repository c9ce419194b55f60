import type { Problem } from "@karush/problem";
import { isRecord, PREPARE, type Preparable } from "@karush/problem/internal";
import { ModelError, type Notice } from "../errors.ts";
import { CompiledModel, type ModelProblem } from "../graph/problem.ts";
import { parseJson } from "../text/json.ts";
import { type ModAnswer, prepareMod } from "./answer.ts";
import { buildModel } from "./evaluate/build.ts";
import { locate, Mistake } from "./mistake.ts";
import { isJsonName, Reading } from "./reading.ts";
import { parseProgram, type SuppliedData } from "./syntax/program.ts";

/** Options of `readMod`. */
export interface ModOptions {
  /** The text or the bytes of a .dat file, or of JSON. */
  data?: string | Uint8Array;
  /** The problem's name. */
  name?: string;
  /** What errors call the model's file. Nothing is opened. */
  file?: string;
  /** What errors call the data file. */
  dataFile?: string;
  /**
   * Gives the contents of a file that the model names in `model`, `data`, `commands` or `include`, or `undefined` if
   * there is none. The name is the model's own text: check it before you hand it to a file system.
   */
  open?: (name: string) => string | Uint8Array | undefined;
}

/** Options of `readMod`, with data that may come from code. */
export interface ModDataOptions extends Omit<ModOptions, "data"> {
  /**
   * An object or a Map with the value of each set, param or start by its name. A set is an array, and each subscript is
   * a level of arrays, objects or Maps. An array of records is a table.
   */
  data?: object | string;
}

/** A problem from a .mod file. `solve` answers it by name. */
export interface ModProblem extends ModelProblem, Preparable<ModAnswer> {
  /** What was skipped, and could change the answer. */
  notices: Notice[];
}

/**
 * Reads a model in the continuous subset of the AMPL language, from its text or from the bytes of its file.
 * Variables and constraints keep the model's order and names, such as `x[3]` and `demand['north']`.
 *
 * @example
 * const text = "set FOOD; param cost {FOOD}; var buy {FOOD} >= 1; minimize bill: sum {f in FOOD} cost[f] * buy[f];";
 * const data = { FOOD: ["bread", "milk"], cost: { bread: 2, milk: 3 } };
 * solve(readMod(text, { data })).values.buy.bread; // 1
 *
 * @throws ModelError for a mistake, for what is not supported, and for a model beyond the limits.
 */
export function readMod(text: string | Uint8Array, options: ModDataOptions = {}): ModProblem {
  return read(text, options, false);
}

/** As `readMod`, but a lower bound may lie above its upper one: to the command, that is an infeasible model. */
export function readModWithCrossedBounds(text: string | Uint8Array, options: ModDataOptions): ModProblem {
  return read(text, options, true);
}

function read(text: string | Uint8Array, options: ModDataOptions, mayCross: boolean): ModProblem {
  const { data, name, file, dataFile, open } = options;
  if (!isText(text)) throw new TypeError("readMod takes the model as a string or a Uint8Array");
  const reading = new Reading(open);
  const source = reading.add(decodeFile(text, file, reading), file);
  const supplied = data === undefined ? undefined : supply(data, dataFile, reading);
  try {
    const { model, naming, crossed } = buildModel(parseProgram(source, supplied, reading), reading);
    if (crossed && !mayCross) throw crossed;
    if (model.start.length === 0) throw new ModelError("the model has no variables");
    return Object.assign(new CompiledModel({ ...model, name }).problem(), {
      notices: reading.notices(),
      [PREPARE]: (given: object) => prepareMod(model, naming, given as Problem),
    });
  } catch (error) {
    throw error instanceof Mistake ? locate(error, reading.sources) : inFile(error, file);
  }
}

function isText(contents: unknown): contents is string | Uint8Array {
  return typeof contents === "string" || ArrayBuffer.isView(contents);
}

function supply(data: object | string, file: string | undefined, reading: Reading): SuppliedData {
  if (isText(data)) {
    const text = decodeFile(data, file, reading);
    if (!/^\s*[{[]/.test(text) && !isJsonName(file ?? "")) return { source: reading.add(text, file) };
    const json = parseJson(text, file);
    if (!isRecord(json)) throw new ModelError("JSON data must be an object, with a field for each name", { file });
    return supply(json, file, reading);
  }
  if (!isRecord(data) || data instanceof ArrayBuffer || data instanceof Promise) {
    throw new TypeError("readMod takes its data as a string, a Uint8Array, or an object with a field for each name");
  }
  return { source: reading.add("", file), object: data };
}

function decodeFile(contents: string | Uint8Array, file: string | undefined, reading: Reading): string {
  try {
    return reading.decode(contents, file);
  } catch (error) {
    throw inFile(error, file);
  }
}

/** Names the file in an error that is about the whole of it. */
function inFile(error: unknown, file: string | undefined): unknown {
  return error instanceof ModelError ? new ModelError(error.message, { file }) : error;
}
