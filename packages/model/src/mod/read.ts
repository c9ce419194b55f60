import { ModelError } from "../errors.ts";
import { createProblem, type ModelProblem } from "../graph/problem.ts";
import { decodeText } from "../text/decode.ts";
import { buildModel } from "./evaluate/build.ts";
import { locate, Mistake, type Source } from "./mistake.ts";
import { parseProgram } from "./syntax/program.ts";

/** Options of `readMod`. */
export interface ModOptions {
  /** The text or the bytes of a .dat file. */
  data?: string | Uint8Array;
  /** The problem's name. */
  name?: string;
  /** What errors call the model's file. Nothing is opened. */
  file?: string;
  /** What errors call the data file. */
  dataFile?: string;
}

/**
 * Reads a model in the continuous subset of the AMPL language, from its text or from the bytes of its file.
 * Variables and constraints keep the model's order and names, such as `x[3]` and `demand['north']`.
 *
 * @example
 * const problem = readMod("var x >= 1; var y; minimize cost: x^2 + y^2; subject to line: x + y = 3;");
 * minimize(problem).x; // [1.5, 1.5]
 *
 * @throws ModelError for a mistake, for what is not supported, and for a model beyond the limits.
 */
export function readMod(text: string | Uint8Array, options: ModOptions = {}): ModelProblem {
  const { data, name, file, dataFile } = options;
  const sources = [toSource(text, file, 0)];
  if (data !== undefined) sources.push(toSource(data, dataFile, sources[0].text.length + 1));
  try {
    const model = buildModel(parseProgram(sources[0], sources[1]));
    if (model.variables.length === 0) throw new ModelError("the model has no variables");
    return createProblem({ ...model, name });
  } catch (error) {
    throw error instanceof Mistake ? locate(error, sources) : inFile(error, file);
  }
}

function toSource(content: string | Uint8Array, file: string | undefined, base: number): Source {
  if (typeof content !== "string" && !ArrayBuffer.isView(content)) {
    throw new TypeError("readMod takes the model and its data as a string or a Uint8Array");
  }
  try {
    return { text: decodeText(content), file, base };
  } catch (error) {
    throw inFile(error, file);
  }
}

/** Names the file in an error that is about the whole of it. */
function inFile(error: unknown, file: string | undefined): unknown {
  return error instanceof ModelError ? new ModelError(error.message, { file }) : error;
}
