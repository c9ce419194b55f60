import { createNotice, ModelError, type Notice } from "../errors.ts";
import type { FlatModel } from "../graph/flat-model.ts";
import { Nodes } from "../graph/nodes.ts";
import { CompiledModel, type ModelProblem } from "../graph/problem.ts";
import { decodeText } from "../text/decode.ts";
import { readFile } from "./file.ts";
import type { NlSource } from "./header.ts";

/** Options of `readNl`. */
export interface NlOptions {
  /** The problem's name. */
  name?: string;
  /** The contents of the .col file: the name of one variable on each line. */
  columnNames?: Uint8Array | string;
  /** The contents of the .row file: the names of the constraints, and then of the objectives. */
  rowNames?: Uint8Array | string;
}

/** A problem from a .nl file. */
export interface NlProblem extends ModelProblem {
  /** What `formatSol` repeats from the file. */
  source: NlSource;
  /** What was skipped, and could change the answer. */
  notices?: Notice[];
}

/**
 * Reads a .nl file, text or binary, as a problem with exact derivatives. Of several objectives, the first
 * counts.
 *
 * @example
 * const result = minimize(readNl(readFileSync("tank.nl")));
 *
 * @throws ModelError when the file is damaged or too large, or the model is not a continuous one.
 */
export function readNl(contents: Uint8Array | string, options: NlOptions = {}): NlProblem {
  const { name, columnNames, rowNames } = options;
  const { header, model: read } = readFile(contents);
  const { words, sense, ...arrays } = read;
  const { variables, rows, objectives } = header.counts;
  const parameters = new Float64Array(0);
  const model: FlatModel = { ...arrays, name, nodes: new Nodes(words), maximize: sense === 1, parameters };
  if (columnNames !== undefined && variables > 0) {
    model.variableNames = readNames(columnNames, variables, ".col", "variables").slice(0, variables);
  }
  if (rowNames !== undefined) {
    model.bodyNames = readNames(rowNames, rows, ".row", "constraints").slice(0, rows + Math.min(objectives, 1));
  }
  const notices = objectives > 1 ? [createNotice(`of the ${objectives} objectives only the first counts`)] : [];
  return Object.assign(new CompiledModel(model).problem(), { source: header.source, notices });
}

/** At least `count` names, and one more if the file has it: after its own, a file may name other things. */
function readNames(contents: Uint8Array | string, count: number, file: string, what: string): string[] {
  const names: string[] = [];
  for (const [line] of decodeText(contents).matchAll(/\S[^\n]*/g)) {
    if (names.push(line.trimEnd()) > count) break;
  }
  if (names.length < count)
    throw new ModelError(`the ${file} file names ${names.length} of the model's ${count} ${what}`);
  return names;
}
