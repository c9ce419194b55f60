import { ModelError } from "../errors.ts";
import type { Model } from "../graph/model.ts";
import { createProblem, type ModelProblem } from "../graph/problem.ts";
import { checkFileSize } from "../limits.ts";
import { decodeText, detectUtf16 } from "../text/decode.ts";
import { HEADER_LINES, type Header, type NlSource, readHeader } from "./header.ts";
import { BinaryScanner, type Scanner } from "./scanner.ts";
import { SegmentReader } from "./segments.ts";
import { TextScanner } from "./text-scanner.ts";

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
}

const BINARY_MARK = "b".charCodeAt(0);
const NEWLINE = "\n".charCodeAt(0);

/**
 * Reads a .nl file, text or binary, as a problem for `minimize` with exact gradients. Of several objectives, the first
 * counts.
 *
 * @example
 * const result = minimize(readNl(readFileSync("tank.nl")));
 *
 * @throws ModelError when the file is damaged or too large, or the model is not a continuous one.
 */
export function readNl(contents: Uint8Array | string, options: NlOptions = {}): NlProblem {
  const { header, scanner } = open(contents);
  const model = new SegmentReader(scanner, header).read();
  model.name = options.name;
  applyNames(model, options);
  return Object.assign(createProblem(model), { source: header.source });
}

function open(contents: Uint8Array | string): { header: Header; scanner: Scanner } {
  if (!ArrayBuffer.isView(contents) || contents[0] !== BINARY_MARK || detectUtf16(contents)) {
    const scanner = new TextScanner(decodeText(contents));
    return { header: readHeader(scanner, "g"), scanner };
  }
  checkFileSize(contents.length);
  let end = 0;
  for (let line = 0; line < HEADER_LINES; line++) end = contents.indexOf(NEWLINE, end) + 1 || contents.length;
  const header = readHeader(new TextScanner(decodeText(contents.subarray(0, end))), "b");
  return { header, scanner: new BinaryScanner(contents, end, header.littleEndian) };
}

function applyNames(model: Model, { columnNames, rowNames }: NlOptions): void {
  const { variables, rows, objective } = model;
  if (columnNames !== undefined) {
    const names = readNames(columnNames, variables.length, ".col", "variables");
    for (const [j, variable] of variables.entries()) variable.name = names[j];
  }
  if (rowNames !== undefined) {
    const names = readNames(rowNames, rows.length, ".row", "constraints");
    for (const [i, row] of rows.entries()) row.name = names[i];
    if (objective) objective.name = names[rows.length];
  }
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
